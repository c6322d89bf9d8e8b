import { type Part, tellingParts } from "../formats/lines/overwritten.ts";
import { isInsideCharacter } from "../value/code-at.ts";

/** What is kept of a string: all before `head`, and all from `tail` on. */
export interface Ends {
  head: number;
  tail: number;
}

/** Up to this length an excerpt is all head. A quarter of the rest goes to the tail, where logs have their outcome. */
const HEAD_ONLY = 120;
/** How far a cut moves to spare an ordinary word or number. */
const WORD_REACH = 20;
/** How far it moves to spare a word with an underscore, which may be a pseudonym. */
const PSEUDONYM_REACH = 128;

const ENCRYPTED = /ENCRYPTED\|[\w|]*/g;
const WORD_CHARACTER = /\w/;
/** Where a pseudonym starts, in a run of them with nothing but underscores, or nothing at all, between. */
const PSEUDONYM_START = /(?<=[a-z\d]_?)[A-Z]{2,64}_/y;

const splitsWord = (text: string, at: number): boolean =>
  WORD_CHARACTER.test(text.charAt(at - 1)) && WORD_CHARACTER.test(text.charAt(at));

function startsPseudonym(text: string, at: number): boolean {
  PSEUDONYM_START.lastIndex = at;
  return PSEUDONYM_START.test(text);
}

/** Chooses where to cut one long string: never inside a character, a pseudonym or an encrypted value. */
export class Excerpter {
  private readonly encrypted: [start: number, end: number][];
  private hasPairs: boolean | undefined;
  /** Where carriage returns divide the text: the parts that tell the most. */
  readonly parts: Part[] | undefined;

  constructor(readonly text: string) {
    this.encrypted = Array.from(text.matchAll(ENCRYPTED), (match) => [match.index, match.index + match[0].length]);
    this.parts = tellingParts(text);
  }

  /** Ends that together keep at most `length` code units. */
  ends(length: number): Ends {
    const tail = Math.floor(Math.max(0, length - HEAD_ONLY) / 4);
    return { head: this.boundary(length - tail, -1), tail: this.boundary(this.text.length - tail, 1) };
  }

  /** How many characters (code points) lie between the ends. */
  missing({ head, tail }: Ends): number {
    this.hasPairs ??= /[\ud800-\udbff]/.test(this.text);
    let characters = tail - head;
    if (this.hasPairs) for (let at = head + 1; at < tail; at++) if (isInsideCharacter(this.text, at)) characters--;
    return characters;
  }

  /** The nearest place for a cut, looking from `wanted` in one direction. */
  boundary(wanted: number, direction: -1 | 1): number {
    const at = this.outsideWord(wanted, direction);
    const span = this.encrypted.find(([start, end]) => start < at && at < end);
    if (span) return this.outsideWord(span[direction < 0 ? 0 : 1], direction);
    return isInsideCharacter(this.text, at) ? at + direction : at;
  }

  private outsideWord(wanted: number, direction: -1 | 1): number {
    const { text } = this;
    const near = text.slice(Math.max(0, wanted - PSEUDONYM_REACH / 2), wanted + PSEUDONYM_REACH / 2);
    const reach = /[A-Z]_/.test(near) ? PSEUDONYM_REACH : WORD_REACH;
    for (let distance = 0; distance <= reach; distance++) {
      const at = wanted + direction * distance;
      if (!splitsWord(text, at) || (distance > WORD_REACH && startsPseudonym(text, at))) return at;
    }
    return wanted;
  }
}
