/**
 * A reply comes back in the next request's history, and has to reach the provider as the provider wrote it. Protection
 * would miss "Will" or the number 42 in it, and would hide an address that the model found on the web, which breaks the
 * reasoning that is signed with it. So each text of a reply is remembered under the digest of what the program got: after
 * "Hi NAME_1" became "Hi Will", the history's "Hi Will" goes out as "Hi NAME_1". Only an edited text is protected anew.
 */
import { standInsIn } from "../conversation/stand-ins.ts";
import { writeJson } from "../formats/json/write.ts";
import { respelledIn } from "../protect/restore/respelled.ts";
import { spellingOf } from "../protect/vault/pseudonym-syntax.ts";
import { mayHoldPseudonym, type Pseudonyms } from "../protect/vault/pseudonyms.ts";
import { added } from "../value/counts.ts";
import { getMember, isObject, type JsonObject, keysOf, setMember, type Value } from "../value/value.ts";
import type { Imprint, Memory, Original } from "./memory.ts";
import type { Place } from "./shape.ts";

/** Keeps the texts of one kind apart from equal texts of another. A `call` has the strings within its `arguments`. */
export type Origin = "prose" | "field" | "page" | "offset" | `${"arguments" | "call" | "result"} ${string}`;

export function originOf(place: Place): Origin {
  if (place.kind === "arguments") return `arguments ${place.id}`;
  if (place.kind === "result") return `result ${place.callId}`;
  return place.kind === "field" ? "field" : "prose";
}

/** Offsets count code points. */
export const textBefore = (text: string, offset: number): string => [...text].slice(0, offset).join("");

/** A text that is the same for values that differ only in the order of their keys. */
function orderlessText(value: Value): string {
  if (Array.isArray(value)) return `[${value.map(orderlessText).join()}]`;
  if (!isObject(value)) return writeJson(value);
  const members = keysOf(value).map((key) => `${writeJson(key)}:${orderlessText(value[key])}`);
  return `{${members.sort().join()}}`;
}

export class Originals {
  constructor(
    private readonly memory: Memory,
    private readonly pseudonyms: Pseudonyms | undefined,
  ) {}

  /** Each word of a text that looks like a pseudonym or a stand-in, in capitals, as often as it stands there. */
  pseudonymsIn(text: string): string[] {
    if (!this.pseudonyms || !mayHoldPseudonym(text)) return [];
    const syntax = this.pseudonyms.possibleSyntax;
    const found = standInsIn(text);
    for (let match = syntax.next(text, 0); match; match = syntax.next(text, match.index + match[0].length)) {
      found.push(spellingOf(match[0]).toUpperCase());
    }
    return found;
  }

  /** `pseudonymsIn` for what a model wrote, which may have `NAME-1` for `NAME_1`. */
  anySpellingsIn(text: string): string[] {
    return this.pseudonyms ? this.pseudonymsIn(text).concat(respelledIn(this.pseudonyms.vault, text)) : [];
  }

  /** The pseudonyms that protection put into a text. One that the source held too counts only beside its value. */
  issuedFor(source: string, hidden: string): string[] {
    const found = new Set(this.pseudonymsIn(hidden));
    const typed = new Set(found.size > 0 ? this.pseudonymsIn(source) : []);
    return [...found].filter((pseudonym) => {
      if (!typed.has(pseudonym)) return true;
      const json = this.pseudonyms?.vault.jsonOf(pseudonym);
      return json !== undefined && source.includes(json[0] === '"' ? JSON.parse(json) : json);
    });
  }

  remember(origin: Origin, given: Value, text: string, imprint: Imprint): void {
    this.memory.originals.set(this.keyOf(origin, given), { text: text.trim(), imprint });
  }

  /** Remembers what the provider wrote, under what the program got for it. A value counts as its JSON text. */
  rememberRestored(origin: Origin, written: string, restored: Value): void {
    const left = new Set(this.anySpellingsIn(writeJson(restored)));
    const pseudonyms = [...new Set(this.anySpellingsIn(written))].filter((pseudonym) => !left.has(pseudonym));
    this.remember(origin, restored, written, { pseudonyms });
  }

  /** Only the digest is kept. Where an equal text was restored from pseudonyms, that one counts. */
  rememberUnchanged(origin: Origin, given: Value): void {
    this.memory.unchanged.set(this.keyOf(origin, given), true);
  }

  /** An offset is known by the text before it, since a stream gives it before the rest. That text's spaces count. */
  rememberOffset(restoredBefore: string, written: number): void {
    this.remember("offset", [restoredBefore], String(written), { pseudonyms: [] });
  }

  /** An offset into a restored text, as the provider gave it. */
  writtenOffset(text: string, offset: number): number {
    return Number(this.find("offset", [textBefore(text, offset)])?.text ?? offset);
  }

  /** @param source The text that `given` was read from. */
  find(origin: Origin, given: Value, source?: string): Original | undefined {
    const key = this.keyOf(origin, given);
    const original = this.memory.originals.get(key);
    if (!original && source !== undefined && this.memory.unchanged.get(key)) {
      return { text: source, imprint: { pseudonyms: [] } };
    }
    if (!original || typeof given !== "string") return original;
    return { ...original, text: given.replace(given.trim(), () => original.text) };
  }

  /**
   * Puts back the strings that the model wrote in edited arguments, wherever protection has not found all its pseudonyms again.
   * @param hidden `given`, protected.
   * @param used Takes the originals that were put back.
   */
  putBack(origin: Origin, given: Value, hidden: Value, used: Original[]): Value {
    const original = this.find(origin, given);
    if (original) {
      if (this.holdsPseudonymsOf(writeJson(hidden), original.text)) return hidden;
      used.push(original);
      return original.text;
    }
    if (Array.isArray(given) && Array.isArray(hidden) && given.length === hidden.length) {
      return given.map((item, index) => this.putBack(origin, item, hidden[index], used));
    }
    if (!isObject(given) || !isObject(hidden)) return hidden;
    const copy: JsonObject = {};
    for (const key of keysOf(hidden)) {
      const member = getMember(given, key);
      if (member === undefined) setMember(copy, key, hidden[key]);
      else
        setMember(
          copy,
          this.putBack(origin, key, key, used) as string,
          this.putBack(origin, member, hidden[key], used),
        );
    }
    return copy;
  }

  private holdsPseudonymsOf(hidden: string, written: string): boolean {
    return added(this.pseudonymsIn(hidden), this.anySpellingsIn(written)).length === 0;
  }

  /** Clients trim texts, and some keep arguments in maps that have no order. */
  private keyOf(origin: Origin, given: Value): string {
    return this.memory.digests.of(
      `${origin}\n${typeof given === "string" ? `"${given.trim()}` : orderlessText(given)}`,
    );
  }
}
