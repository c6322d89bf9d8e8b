import type { Span } from "../../value/marked.ts";
import type { ExactNumber } from "../../value/number.ts";
import type { Engine } from "../engine.ts";
import { merged, NO_FINDINGS } from "../find/finding.ts";
import type { KeyReader, Role } from "../find/keys.ts";
import { isFoundAnywhere, isIdentifying } from "../known/distinctive.ts";
import type { KnownValues } from "../known/known-values.ts";
import { plainFormOf, searchValues, type ValueSource } from "../known/search.ts";

/** The spans of both lists, sorted and without overlaps. Where two are the same, the first list names the kind. */
export function joined(first: readonly Span[], second: readonly Span[]): readonly Span[] {
  if (second.length === 0) return first;
  if (first.length === 0 && second.length === 1) return second;
  return merged([...first, ...second].map((span) => ({ ...span })));
}

/** The stretch of input within which a value that is found once is hidden everywhere. */
export class Scope {
  readonly keys: KeyReader;
  private sources: ValueSource[] | undefined;

  /**
   * @param known Where findings are kept.
   * @param usesVault Whether what the vault holds is known too.
   */
  constructor(
    private readonly engine: Engine,
    readonly known: KnownValues,
    private readonly usesVault: boolean,
  ) {
    this.keys = engine.finder.keys;
  }

  get knowsAny(): boolean {
    return this.currentSources().some((source) => !source.isEmpty);
  }

  /** What the detectors and the user's list find in a string. It is known from then on. */
  find(text: string, role: Role | undefined, keyName: string): readonly Span[] {
    const spans = this.detect(text, role);
    for (const span of spans) this.add(text, span, keyName);
    return spans;
  }

  /** `find`, which adds nothing to the known values. */
  detect(text: string, role: Role | undefined): readonly Span[] {
    const { finder, listed } = this.engine;
    const found = finder.inString(text, role);
    return listed.length === 0 ? found : joined(found, this.searchIn(listed, text, false));
  }

  findInNumber(number: number | ExactNumber, role: Role | undefined, keyName: string): readonly Span[] {
    const { finder, listed } = this.engine;
    let kind = finder.kindOfNumber(number, role);
    if (kind === undefined && listed.length === 0) return NO_FINDINGS;
    const text = String(number);
    kind ??= this.searchIn(listed, text, false).find(({ start, end }) => end - start === text.length)?.kind;
    if (kind === undefined) return NO_FINDINGS;
    const span = { kind, start: 0, end: text.length };
    this.add(text, span, keyName);
    return [span];
  }

  add(text: string, { kind, start, end }: Span, keyName: string): void {
    const written = text.slice(start, end);
    if (isFoundAnywhere(kind, written)) return;
    const value = plainFormOf(written);
    if (!isIdentifying(kind, value, keyName)) return;
    this.known.add(kind, value);
    // What looks like an escape in a password may be none.
    if (kind === "secret" && value !== written) this.known.add(kind, written);
  }

  /** Where known values stand in a string. */
  search(text: string, isKey: boolean): readonly Span[] {
    return this.searchIn(this.currentSources(), text, isKey);
  }

  /** The vault is read when the first data comes, by when a vault file has been brought up to date. */
  private currentSources(): ValueSource[] {
    const { vaultValues } = this.engine;
    this.sources ??= this.usesVault && vaultValues ? [vaultValues.current(), this.known] : [this.known];
    return this.sources;
  }

  private searchIn(sources: readonly ValueSource[], text: string, isKey: boolean): readonly Span[] {
    const spans = searchValues(sources, text, isKey);
    if (spans.length === 0) return spans;
    const { ignoredValues } = this.engine;
    if (ignoredValues.has(text.toLowerCase())) return NO_FINDINGS;
    return merged(spans.slice()).filter(({ start, end }) => !ignoredValues.has(text.slice(start, end).toLowerCase()));
  }
}
