import type { Fitted } from "../src/budget/fit.ts";
import { isContainer, type Value } from "../src/value/value.ts";

const scalarsIn = (value: Value): string[] =>
  isContainer(value) ? Object.values(value).flatMap(scalarsIn) : [String(value)];

/** Whether a cut document has nothing left to show: it lacks only fields of rows, whose values its marks give. */
export function isComplete(document: Value, { value, cuts }: Fitted): boolean {
  if (!cuts.every(({ kind, path }) => kind === "keys" && path.endsWith("[*]"))) return false;
  const shown = new Set(scalarsIn(value));
  const marks = [...shown].filter((text) => text.startsWith("…")).join("\n");
  const isInMarks = (text: string): boolean => marks.includes(text) || marks.includes(JSON.stringify(text));
  return scalarsIn(document).every((text) => shown.has(text) || isInMarks(text));
}
