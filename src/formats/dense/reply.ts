/**
 * Reads dense text that a model wrote. One that imitates a spaced text may leave out the line that announces it, and
 * `{a:1 b:2}` would then be read as one member with the text `1 b:2`.
 */

import { TamisError } from "../../value/errors.ts";
import { errorAt } from "../../value/excerpt.ts";
import { isContainer, type Value } from "../../value/value.ts";
import { decodeDense } from "./decode.ts";
import { SPACED_LINE } from "./syntax.ts";

const QUOTED = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"/g;
const COMMENT = /^#.*/gm;
const COMMA_OR_VERSION = /,|^!dense /m;

function keysIn(value: Value): number {
  if (!isContainer(value)) return 0;
  const members: Value[] = Object.values(value);
  return members.reduce<number>((sum, member) => sum + keysIn(member), Array.isArray(value) ? 0 : members.length);
}

function hasMoreKeysIfSpaced(text: string, value: Value): boolean {
  if (COMMA_OR_VERSION.test(text.replace(COMMENT, "").replace(QUOTED, ""))) return false;
  try {
    return keysIn(decodeDense(`${SPACED_LINE}\n${text}`)) > keysIn(value);
  } catch (error) {
    if (error instanceof TamisError) return false;
    throw error;
  }
}

export function decodeDenseReply(text: string): Value {
  const value = decodeDense(text);
  if (!hasMoreKeysIfSpaced(text, value)) return value;
  const advice = `Start it with the line "${SPACED_LINE}", or put text that holds spaces in quotes.`;
  throw errorAt(`Spaces seem to separate the values of this dense text. ${advice}`, text, text.search(/\S/));
}
