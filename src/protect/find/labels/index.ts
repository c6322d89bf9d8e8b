import { CLUE } from "../detectors/clues.ts";
import type { Finding } from "../finding.ts";
import type { KeyReader } from "../keys.ts";
import { findAssignments } from "./assignments.ts";
import { findInCalls } from "./calls.ts";
import { findInCommands, findSpacedSettings } from "./commands.ts";
import { findInElements } from "./elements.ts";
import { findInSections } from "./groups.ts";
import { findProgramArguments } from "./programs.ts";
import { LabelSearch } from "./search.ts";
import { secretStemsIn } from "./secret-words.ts";
import { findInSentences } from "./sentences.ts";
import { findInCopies, findInInserts } from "./sql.ts";
import { findInTables } from "./tables.ts";

/** The shortest text with a label and no separator is like "pin 123". */
const MIN_SENTENCE_CHARS = 7;

const OPTION = / --?[A-Za-z]/;
const OTHER_PLAIN_LABEL = /set |insert|["']/;

/** A quick test for words without a capital, a digit, a hyphen or a separator, where few labels can stand. */
export function mayHaveLabel(text: string): boolean {
  return secretStemsIn(text).length > 0 || OTHER_PLAIN_LABEL.test(text);
}

/** Finds the values that a label gives away, wherever in a text the label stands. */
export function findLabelledValues(text: string, clues: number, keys: KeyReader, findings: Finding[]): void {
  if (!(clues & (CLUE.setting | CLUE.space))) return;
  const search = new LabelSearch(text, keys, findings);
  if (clues & CLUE.setting || text.includes("<- ")) findAssignments(search);
  if (clues & CLUE.markup) findInElements(search);
  if (clues & CLUE.lines || text[0] === "|") findInTables(search);
  if (!(clues & CLUE.space) || text.length < MIN_SENTENCE_CHARS) return;
  if (clues & CLUE.lines && text.includes("]")) findInSections(search);
  if (text.includes("(")) {
    findInInserts(search);
    findInCopies(search);
    findInCalls(search);
  }
  findInCommands(search);
  if (!keys.readsSecrets) return;
  const stems = secretStemsIn(text);
  if (stems.length > 0 || (clues & CLUE.phrase && OPTION.test(text))) findProgramArguments(search);
  findSpacedSettings(search, stems);
  findInSentences(search, stems);
}
