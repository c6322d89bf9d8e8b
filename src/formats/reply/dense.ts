/** Dense text in a reply. Its lines may hold anything, even a fence, so only its parser can tell where it ends. */
import { TamisError } from "../../value/errors.ts";
import type { Value } from "../../value/value.ts";
import { looksDense } from "../dense/decode.ts";
import { decodeDenseReply } from "../dense/reply.ts";
import { type Block, pastMargin } from "./candidate.ts";
import { isBlank, nextFilled, startsAsFence, textOfRows, withoutMargin } from "./lines.ts";

const DEFINITION = /^(?:@[\p{L}\p{N}_-]+(?:\([^()]*\)(?:=|\s*$)|=)|\$\d+=)/u;
/** What follows the definitions, where a decorator in code is followed by a keyword. */
const VALUE_START = /^(?:[[{]|[\p{L}\p{N}_-]+\(.*\)\s*$)/u;

/** Whether a legend, a version or definitions show that dense text starts on this line. */
export function opensDense(lines: readonly string[], row: number, margin: string): boolean {
  const lineAt = (index: number): string => withoutMargin(lines[index] ?? "", margin);
  if (looksDense(lineAt(row))) return !startsAsFence(lineAt(nextFilled(lines, row + 1, margin)));
  if (!DEFINITION.test(lineAt(row))) return false;
  let above = row - 1;
  while (above >= 0 && isBlank(lines[above])) above--;
  // The first of these definitions has been judged already.
  if (DEFINITION.test(lineAt(above))) return false;
  let next = row;
  while (DEFINITION.test(lineAt(next))) next = nextFilled(lines, next + 1, margin);
  return next === lines.length || VALUE_START.test(lineAt(next));
}

function attempt(text: string): { value: Value } | { error: TamisError } {
  try {
    return { value: decodeDenseReply(text) };
  } catch (error) {
    if (error instanceof TamisError && error.code === "input") return { error };
    throw error;
  }
}

/** The dense text that starts on this line. Throws if it is faulty, since its end is then unknown. */
export function denseAt(lines: readonly string[], row: number, margin: string): Block {
  let end = lines.length;
  const whole = attempt(textOfRows(lines, row, end, margin));
  let result = whole;
  if ("error" in whole) {
    // If the text is complete, the parser stumbled over the first line after it.
    end = (whole.error.line ?? 1) - 1;
    if (end > row) result = attempt(textOfRows(lines, row, end, margin));
  }
  if ("error" in result) throw pastMargin((whole as typeof result).error, margin.length);
  const { value } = result;
  return { row, end, isMention: false, read: () => value };
}
