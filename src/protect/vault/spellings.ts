import { kindNamed } from "../kinds/index.ts";
import { plainForm } from "../kinds/normal-forms.ts";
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
