/**
 * Columns repeat, so most of what the detectors are shown they have read before. This remembers what they found in
 * recent strings. It never changes a result, and leaves alone a column whose strings have all been new for a while.
 */

import { detached } from "../../value/detached.ts";
import type { Finding } from "../../value/marked.ts";
import { NO_FINDINGS } from "../find/finding.ts";
import type { Role } from "../find/keys.ts";
import type { Column } from "../find/structure/columns/column.ts";

/** All is forgotten once there are so many strings or characters. */
const MAX_STRINGS = 16_384;
const MAX_CHARACTERS = 1024 * 1024;
const MAX_STRING_CHARACTERS = 2000;
/** After so many new strings, less those that repeats have paid for, a column's next strings are not looked up. */
const MAX_MISSES = 512;
const SKIPPED_STRINGS = 16_384;
/** Reading this many characters again takes about as long as remembering a string in vain. */
const CHARACTERS_PER_MISS = 4;

/** Gives the same findings whenever it is given the same text and role. */
type Detect = (text: string, role: Role | undefined) => readonly Finding[];

interface Reading {
  /** Of its column. With `given`, it decides the role. */
  state: number;
  given: Role | undefined;
  /** `null` for a role that was made for this string alone, and would keep its column's cells alive. */
  role: Role | undefined | null;
  findings: readonly Finding[];
}

export class RecentStrings {
  private readonly readings = new Map<string, Reading>();
  private characters = 0;

  constructor(private readonly detect: Detect) {}

  /** What is found in a cell of a column. @param given What its place in its own record says. */
  findingsIn(text: string, given: Role | undefined, column: Column): readonly Finding[] {
    if (column.misses >= MAX_MISSES || text.length > MAX_STRING_CHARACTERS) {
      if (++column.misses >= MAX_MISSES + SKIPPED_STRINGS) column.misses = 0;
      return this.detect(text, column.roleOf(text, given));
    }
    const { state } = column;
    const last = this.readings.get(text);
    if (last?.state === state && last.given === given) return repeated(text, last, column);
    const role = column.roleOf(text, given);
    const isRepeat = last !== undefined && last.role === role;
    if (!isRepeat) column.misses++;
    const findings = isRepeat ? repeated(text, last, column) : this.detect(text, role);
    const reading = last ?? this.newReading(text);
    reading.state = state;
    reading.given = given;
    reading.role = role?.catalogue ? null : role;
    reading.findings = findings;
    return findings;
  }

  private newReading(text: string): Reading {
    const { readings } = this;
    if (readings.size >= MAX_STRINGS || this.characters >= MAX_CHARACTERS) {
      readings.clear();
      this.characters = 0;
    }
    this.characters += text.length;
    return readings.getOrInsert(detached(text), { state: -1, given: undefined, role: null, findings: NO_FINDINGS });
  }
}

function repeated(text: string, { findings }: Reading, column: Column): readonly Finding[] {
  column.misses = Math.max(0, column.misses - Math.ceil(text.length / CHARACTERS_PER_MISS));
  return findings;
}
