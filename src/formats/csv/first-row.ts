/**
 * Tells a header from a first record. A column whose cells are all of one form, such as numbers or email addresses,
 * speaks for a header if its first cell has another form, and for a record if it has the same. A voice for a header
 * wins against all but an address, since rules and protection go by names: `id,2024` above `7,1.5` is a header, and `6,2.5` is not.
 */
import { NUMERIC, Shape, shapeOf } from "./cells.ts";
import type { SampleRow } from "./rows.ts";

const FORMS: readonly [name: string, pattern: RegExp][] = [
  ["year", /^(?:19|20)\d\d$/],
  ["email", /^[^\s@]+@[^\s@]+\.\p{L}+$/u],
  ["link", /^https?:\/\/\S+$/],
  ["hash", /^(?=.*\d)(?=.*[a-f])[\da-f-]{16,}$/i],
];

/** What heads a column far more often than it stands in one. */
export const USUAL_NAME =
  /^(?:id|key|(?:first|last|full|user)?[ _]?name|e-?mail|phone|address|date|time|type|value|title)$/i;

function formOf(cell: string): string | undefined {
  const named = FORMS.find(([, pattern]) => cell.length < 2000 && pattern.test(cell));
  if (named) return named[0];
  const shape = shapeOf(cell);
  if (shape & (NUMERIC | Shape.code)) return "number";
  if (shape === Shape.boolean) return "boolean";
  // Dates, times, phone numbers, IP addresses and sums of money.
  return /^[+(\p{Sc}]?\d[-+\d/.,:()TZ ]*$/u.test(cell) ? "figures" : undefined;
}

/** `AB-1042` gives `AA-0000`. A short one, such as `Q1`, heads columns too. */
function patternOf(cell: string): string | undefined {
  return /\d\d/.test(cell) ? cell.replace(/\p{L}/gu, "A").replace(/\d/g, "0") : undefined;
}

/** Whether the cell and all below it are identifiers of one pattern. */
function sharesPattern(first: string, below: string[]): boolean {
  const own = patternOf(first);
  return own !== undefined && below.length > 0 && below.every((cell) => patternOf(cell) === own);
}

function voiceOf(first: string, below: string[]): "header" | "record" | undefined {
  if (USUAL_NAME.test(first)) return "header";
  const own = formOf(first);
  const filled = below.filter((cell) => cell !== "");
  const forms = new Set(filled.map(formOf));
  if (own === undefined && sharesPattern(first, filled)) return "record";
  if (own === "email" && (forms.size === 0 || forms.has(own))) return "record";
  if (first === "" || forms.size === 0 || forms.has(undefined)) return undefined;
  // Years head many a column, and any number may look like one.
  if (own === "year") return forms.size === 1 && forms.has(own) ? "record" : "header";
  return forms.has(own) || (own === "number" && forms.has("year")) ? "record" : "header";
}

/** Whether the row ends in numbers that rise or fall, as do the heads of `day,1,2,3` and `size,50,20,10`. */
function endsInScale({ cells }: SampleRow): boolean {
  const start = cells.findLastIndex((cell) => !/^-?\d+(?:\.\d+)?$/.test(cell)) + 1;
  const numbers = cells.slice(start).map(Number);
  const steps = numbers.slice(1).map((number, index) => number - numbers[index]);
  if (steps.length === 1) return steps[0] === 1;
  return steps.length > 1 && (steps.every((step) => step > 0) || steps.every((step) => step < 0));
}

/** Whether one of its texts comes again in any column, other than in a repeated header. */
function recurs(first: SampleRow, below: SampleRow[]): boolean {
  const texts = new Set(first.cells.filter((cell) => cell !== ""));
  return below.some(({ text, cells }) => text !== first.text && cells.some((cell) => texts.has(cell)));
}

const isNoName = (cell: string): boolean => (formOf(cell) ?? "year") !== "year";

export function roleOfFirstRow(first: SampleRow, below: SampleRow[]): "header" | "record" | "unsure" {
  const columnAt = (index: number): string[] => below.map(({ cells }) => cells[index] ?? "");
  const voices = first.cells.map((cell, index) => voiceOf(cell, columnAt(index)));
  if (voices.some((voice, index) => voice === "record" && formOf(first.cells[index]) === "email")) return "record";
  if (voices.includes("header")) return voices.includes("record") ? "unsure" : "header";
  if (!voices.includes("record")) return recurs(first, below) || first.cells.some(isNoName) ? "unsure" : "header";
  const hasOnlyNumbers = voices.every((voice, index) => !voice || /^-?[\d.]+$/.test(first.cells[index]));
  // pandas and R leave an index's head blank, and pandas counts unnamed columns from 0.
  const isFromDataFrame = first.cells[0] === "" || first.cells.slice(0, 3).every((cell, at) => cell === String(at));
  return hasOnlyNumbers && (isFromDataFrame || endsInScale(first)) ? "unsure" : "record";
}
