import { type Field, WIDE } from "./fields.ts";
import type { Node } from "./graph.ts";
import { sampleOf } from "./prices.ts";

/** The most values in a row that a wide record gives without a name among them. */
const LONGEST_RUN = 4;

/** What a column's values look like, as far as that could make a reader take one column for the next. */
function lookOf({ cells }: Field): string {
  const looks = sampleOf(cells.length, 7).map((row) => lookOfCell(cells[row]));
  return looks.sort()[looks.length >> 1];
}

function lookOfCell({ kind, text, isShared }: Node): string {
  if (isShared) return "reference";
  return kind === "string" && /^\d{4}-\d\d/.test(text) ? "time" : kind;
}

/**
 * The fields that a wide record names although they stand in their place, so that a reader counts from the nearest
 * name and not from the start: one amid three that look alike, and enough others to keep every run short.
 */
export function landmarksOf(fields: readonly Field[]): Set<Field> {
  const landmarks = new Set<Field>();
  if (fields.length <= WIDE) return landmarks;
  const looks = fields.map(lookOf);
  let run = 0;
  fields.forEach((field, index) => {
    const look = looks[index];
    const isAmidAlike = look !== "string" && run >= 1 && look === looks[index - 1] && look === looks[index + 1];
    const isNearEnd = fields.length - index <= 2;
    // A nested record carries its own name.
    if (look === "object" && !field.cells.some((cell) => cell.isShared)) run = 0;
    else if (isAmidAlike || (run >= LONGEST_RUN && !isNearEnd)) {
      landmarks.add(field);
      run = 0;
    } else run++;
  });
  return landmarks;
}
