import { CLUE } from "../detectors/clues.ts";
import type { Finding } from "../finding.ts";
import type { KeyReader } from "../keys.ts";
import { findAssignments } from "./assignments.ts";
import { findInCommands } from "./commands.ts";
import { findInElements } from "./elements.ts";
import { LabelSearch } from "./search.ts";
import { findInSentences } from "./sentences.ts";
import { findInTables } from "./tables.ts";

/** Finds the values that a label gives away, wherever in a text the label stands. */
export function findLabelledValues(text: string, clues: number, keys: KeyReader, findings: Finding[]): void {
  if (!(clues & (CLUE.setting | CLUE.space))) return;
  const search = new LabelSearch(text, keys, findings);
  if (clues & CLUE.setting) findAssignments(search);
  if (clues & CLUE.markup) findInElements(search);
  if (clues & CLUE.space) {
    findInTables(search, (clues & CLUE.lines) !== 0);
    findInCommands(search);
    findInSentences(search);
  }
}
