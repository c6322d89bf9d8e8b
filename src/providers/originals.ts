/**
 * A restored reply comes back in the next request's history. Protection would find most of its values again, but not
 * "Will" or the number 42. So each text that held pseudonyms is remembered as the model wrote it, under the digest of
 * what the program got: after "Hi NAME_1" became "Hi Will", the history's "Hi Will" goes out as "Hi NAME_1".
 */
import { standInsIn } from "../conversation/stand-ins.ts";
import { writeJson } from "../formats/json/write.ts";
import { respelledIn } from "../protect/restore/respelled.ts";
import { spellingOf } from "../protect/vault/pseudonym-syntax.ts";
import { mayHoldPseudonym, type Pseudonyms } from "../protect/vault/pseudonyms.ts";
import { added } from "../value/counts.ts";
import { getMember, isObject, type JsonObject, keysOf, setMember, type Value } from "../value/value.ts";
import type { Imprint, Memory, Original } from "./memory.ts";

/** Keeps the texts of one kind apart from equal texts of another: prose, a call's arguments, pages of a result. */
export type Origin = "prose" | "page" | `call ${string}`;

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

  find(origin: Origin, given: Value): Original | undefined {
    const original = this.memory.originals.get(this.keyOf(origin, given));
    if (!original || typeof given !== "string") return original;
    return { ...original, text: given.replace(given.trim(), () => original.text) };
  }

  /**
   * Puts back what the model wrote, wherever protection has not found all its pseudonyms again.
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

  /** Clients trim texts. */
  private keyOf(origin: Origin, given: Value): string {
    return this.memory.digests.of(`${origin}\n${typeof given === "string" ? `"${given.trim()}` : writeJson(given)}`);
  }
}
