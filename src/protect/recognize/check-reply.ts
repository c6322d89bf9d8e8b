import { isInsideCharacter } from "../../value/code-at.ts";
import type { Finding } from "../../value/marked.ts";
import { KIND_NAME } from "../../value/sealed.ts";
import { LITERAL_KIND } from "../vault/pseudonyms.ts";
import { fault } from "./recognizer.ts";

const isOffset = (value: unknown): value is number => Number.isInteger(value);

/** No message repeats a kind or an offset, which a faulty recognizer may have taken from the text. */
function checkFinding(finding: unknown, text: string): Finding {
  const { kind, start, end } = Object(finding) as Record<string, unknown>;
  if (!isOffset(start) || !isOffset(end) || start < 0 || start >= end || end > text.length) {
    throw fault("gave a span that is out of range. It needs whole numbers with 0 ≤ start < end ≤ the text's length.");
  }
  if (typeof kind !== "string" || !KIND_NAME.test(kind)) {
    throw fault("gave a finding without a valid kind. Name a kind in lower case, such as name or employee_id.");
  }
  if (kind === LITERAL_KIND) throw fault(`gave the kind ${LITERAL_KIND}, which tamis keeps for itself.`);
  // Half a character can't be written.
  return {
    kind,
    start: isInsideCharacter(text, start) ? start - 1 : start,
    end: isInsideCharacter(text, end) ? end + 1 : end,
  };
}

/** Copies of the findings in a recognizer's reply, with no other fields than those that it may set. */
export function checkReply(reply: unknown, texts: string[]): Finding[][] {
  const lists: unknown[] = Array.isArray(reply) ? Array.from(reply) : [];
  if (lists.length !== texts.length || !lists.every(Array.isArray)) {
    throw fault(`must give one list of findings for each text, and was shown ${texts.length}.`);
  }
  return lists.map((list, index) => Array.from(list, (finding) => checkFinding(finding, texts[index])));
}
