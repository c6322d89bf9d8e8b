import { CLUE } from "../clues.ts";
import { findAssignments } from "./assignments.ts";
import { findInCalls } from "./calls.ts";
import { findInCommands } from "./commands.ts";
import { findInElements } from "./elements.ts";
import { findInSections } from "./groups.ts";
import type { LabelSearch } from "./search.ts";
import { findInSql } from "./sql.ts";
import { findInTables } from "./tables.ts";

/** The shortest text with a label and no separator is like "pin 123". */
export const MIN_SENTENCE_CHARS = 7;

const MAY_HAVE_ROWS = /values?[\s,]{0,200}(?:row)?\(|from stdin/i;

/** A quick test for words without a capital, a digit, a hyphen or a separator, where few labels can stand. */
export const mayHaveLabel = (text: string): boolean => /set |insert|["']/.test(text);

/** Finds the values of a vocabulary's labels, in whatever syntax a text gives them. */
export function scanLabels(search: LabelSearch, clues: number): void {
  const { text } = search;
  if (clues & CLUE.setting || text.includes("<- ")) findAssignments(search);
  if (clues & CLUE.markup) findInElements(search);
  if (clues & CLUE.lines || text[0] === "|") findInTables(search);
  if (text.includes("(")) findInCalls(search);
  if (!(clues & CLUE.space) || text.length < MIN_SENTENCE_CHARS) return;
  if (clues & CLUE.lines && text.includes("]")) findInSections(search);
  if (MAY_HAVE_ROWS.test(text)) findInSql(search);
  findInCommands(search);
}
