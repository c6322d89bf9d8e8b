import { escaped, JsonContext } from "../protect/json-context.ts";
import type { ErasedValues } from "../protect/known/erased-values.ts";
import type { KnownValues } from "../protect/known/known-values.ts";
import { REACH } from "../protect/known/reach.ts";
import { CodeReader } from "../protect/restore/code/code-reader.ts";
import { UNKNOWN } from "../protect/restore/code/dialects.ts";
import type { ModelKnowledge } from "../protect/restore/code/placer.ts";
import { Sighting } from "../protect/restore/code/sighting.ts";
import { Scanner } from "../protect/restore/scanner.ts";
import { isPseudonym, partsOf, STAND_IN_SYNTAX, spellingOf } from "../protect/vault/pseudonym-syntax.ts";
import { LITERAL_KIND, mayHoldPseudonym, type Pseudonyms } from "../protect/vault/pseudonyms.ts";
import { detached } from "../value/detached.ts";
import { isContainer, type Value } from "../value/value.ts";
import { LruMap } from "./lru-map.ts";
import type { StandIns } from "./stand-ins.ts";

const MAX_CHARACTERS = 32 * 1024 * 1024;

/** Remembers where a model has seen each pseudonym and stand-in, so that what it writes back is spelled as it was. */
export class Sightings implements ModelKnowledge {
  readonly coined = new Set<string>();
  private readonly byWord = new LruMap<Sighting>(MAX_CHARACTERS);

  constructor(
    private readonly pseudonyms: Pseudonyms,
    private readonly standIns: StandIns | undefined,
    private readonly known: KnownValues,
  ) {}

  /** A transaction that was taken back may have given the word to another value. */
  sightingOf(word: string): Sighting | undefined {
    const sighting = this.byWord.get(word);
    return sighting?.source === this.sourceOf(word) ? sighting : undefined;
  }

  forget(erased: ErasedValues): void {
    this.byWord.deleteWhere(({ source }) => erased.areIn(JSON.stringify(source)));
  }

  noteSpelling(word: string, spelling: string): void {
    const { pseudonyms, known } = this;
    const kind = pseudonyms.kindOf(partsOf(word).label);
    if (pseudonyms.vault.jsonOf(word) === undefined) known.add("secret", spelling, REACH.sure, "mask");
    else if (kind !== LITERAL_KIND) known.addRestored(kind, spelling);
  }

  /** @param isVerbatim Whether each pseudonym stands for its span with the escapes of any JSON round it. */
  note(hidden: Value, isVerbatim: boolean): void {
    if (isContainer(hidden)) for (const member of Object.values(hidden)) this.note(member, isVerbatim);
    else if (typeof hidden === "string" && mayHoldPseudonym(hidden) && !isPseudonym(hidden))
      this.noteText(hidden, isVerbatim);
  }

  contents(): [word: string, Sighting][] {
    return this.byWord.contents().map(([word, sighting]) => [word, sighting]);
  }

  take([word, later]: [word: string, Sighting]): void {
    this.update(word, later.source, (sighting) => sighting.join(later));
  }

  private update(word: string, source: string, change: (sighting: Sighting) => void): void {
    const sighting = this.sightingOf(word) ?? new Sighting(source);
    change(sighting);
    this.byWord.set(word, sighting, sighting.characters);
  }

  private sourceOf(word: string): string | undefined {
    const json = this.pseudonyms.vault.jsonOf(word);
    if (json === undefined) return this.standIns?.sourceOf(word);
    return json[0] === '"' ? JSON.parse(json) : json;
  }

  private noteText(text: string, isVerbatim: boolean): void {
    const reader = new CodeReader(() => ({ dialect: UNKNOWN, use: "text" }));
    const json = isVerbatim ? undefined : new JsonContext();
    const read = (piece: string): void => {
      reader.read(piece);
      json?.read(piece);
    };
    const noteWord = (written: string, after: string, jsonLevels: number): void => {
      const word = detached(spellingOf(written));
      const source = this.sourceOf(word);
      if (source !== undefined) {
        this.update(word, source, (sighting) => sighting.add(reader.levels(), escaped(source, jsonLevels), after));
      }
      read(written);
    };
    const standIns = new Scanner(read, (written, after) => noteWord(written, after, 0));
    const pseudonyms = new Scanner(
      (piece) => standIns.push(STAND_IN_SYNTAX, piece, true),
      (written, after) => noteWord(written, after, json?.levels ?? 0),
    );
    pseudonyms.push(this.pseudonyms.issuedSyntax, text, true);
  }
}
