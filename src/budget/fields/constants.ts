import { equal, isContainer, type Value } from "../../value/value.ts";
import { EACH } from "../survey/column.ts";
import type { List } from "../survey/list.ts";
import { cellsAt } from "./places.ts";
import { CELL_TOKENS, type Profile } from "./profile.ts";

/** In a shorter list, the words that say so take more than the repeats. */
const MIN_ROWS = 4;

/**
 * Whether a field has one value in every row of the whole list, and not only in those of the sample. A field of an
 * inner array's items has to have the same values in the same order, and one for each item.
 */
export function isConstantIn(list: List, { path, cells, tokens, cutTokens }: Profile): boolean {
  const { length, options, root } = list.survey;
  const [first] = cells;
  if (length < MIN_ROWS || path.length === 0 || tokens + cutTokens >= CELL_TOKENS.whole) return false;
  if (first.length === 0 || !cells.every((cell) => equal(cell, first))) return false;
  const holder = path.slice(0, path.lastIndexOf(EACH) + 1);
  const isSame = (row: Value | undefined): boolean =>
    row !== undefined && equal(cellsAt(row, path), first) && cellsAt(row, holder).length === first.length;
  // The survey has seen every row, and wide rows are unpacked only when they are asked for.
  const isCounted = !isContainer(first[0]) && !path.includes(EACH);
  const column = path.reduce<typeof root | undefined>((parent, step) => parent?.children.get(step), root);
  const counts = [...(column?.values?.values() ?? [])];
  if (isCounted && column) return counts.length === 1 && counts[0].count === length;
  if (length > options.capacity) return false;
  for (let index = 0; index < length; index++) if (!isSame(list.rowAt(index))) return false;
  return true;
}
