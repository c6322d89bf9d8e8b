import { kindNamed } from "../kinds/index.ts";
import { plainForm } from "../kinds/normal-forms.ts";
import { formsOf, isFoundAnywhere } from "../known/distinctive.ts";
import type { Reach } from "../known/reach.ts";
import { EntryFollower } from "./entry-follower.ts";
import { isKeyed, partsOf } from "./pseudonym-syntax.ts";
import type { MemoryVault } from "./vault.ts";
import { type Entry, scalarTextOf } from "./vault-data.ts";

/** What all spellings of a value share, with its label. Only a string or a number has several. */
export function unifiedForm(label: string, json: string): string {
  const text = label === "LITERAL" ? undefined : scalarTextOf(json);
  const { normalForm = plainForm } = kindNamed(label.toLowerCase());
  return `${label} unified ${text === undefined ? json : JSON.stringify(normalForm(text))}`;
}

/** Whether a process that knows only a value's first spelling could miss a later one. Both are JSON texts. */
export function isSoughtApart(kind: string, first: string, later: string, reach: Reach | undefined): boolean {
  if (first === later || first.toLowerCase() === later.toLowerCase()) return false;
  const text = scalarTextOf(later) ?? "";
  if (isFoundAnywhere(kind, text)) return false;
  const soughtForms = (value: string): Set<string> =>
    new Set(formsOf(kind, value, reach).map(([form]) => form.toLowerCase()));
  return !soughtForms(text).isSubsetOf(soughtForms(scalarTextOf(first) ?? ""));
}

/** The first spelling that a user's vault has of each value with a numbered pseudonym. */
export class FirstSpellings {
  private readonly byForm = new Map<string, string>();
  private readonly follower: EntryFollower<string | undefined>;

  constructor(vault: MemoryVault) {
    const remove = (form: string | undefined): void => void (form !== undefined && this.byForm.delete(form));
    this.follower = new EntryFollower(vault, (entry) => this.add(entry), remove);
    vault.addForgetter(this.follower);
  }

  /** Takes and gives JSON text. */
  of(label: string, json: string): string {
    this.follower.catchUp();
    return this.byForm.get(unifiedForm(label, json)) ?? json;
  }

  private add({ word, json }: Entry): string | undefined {
    if (json === undefined || isKeyed(word)) return undefined;
    const form = unifiedForm(partsOf(word).label, json);
    if (this.byForm.has(form)) return undefined;
    this.byForm.set(form, json);
    return form;
  }
}
