/** Exact figures on all the rows of a list, and on all the lines of a text, as the words of a mark. */
import type { Primitive } from "../value/value.ts";
import { estimateText } from "./estimate.ts";
import { Excerpter } from "./excerpt.ts";
import { labelOf } from "./marks.ts";
import { type Column, EACH, nameOf } from "./survey/column.ts";
import type { ListSurvey } from "./survey/list.ts";
import type { Numbers } from "./survey/numbers.ts";
import type { TextSurvey } from "./survey/text.ts";
import { isEpoch } from "./vocabulary.ts";

/** The figures of one column. */
export interface Total {
  column: Column;
  /** From the fullest to the shortest. */
  wordings: string[];
}

const MAX_VALUE_CHARACTERS = 80;
/** Where there is no room for all of a column's values, the most common are named. */
const TOP_VALUES = [8, 3];
const MAX_FEW_VALUES = 24;
/** A quantity with so few values, such as a rating, is counted by value too. */
const MAX_COUNTED_QUANTITIES = 6;
/** A column of numbers or times may have this share of other values, such as "n/a". */
const MAX_STRAY_SHARE = 0.1;
const MIN_ID_DIGITS = 7;
const MIN_FORM_LINES = 5;
const MAX_FORMS = 12;
const MAX_PATTERN_CHARACTERS = 100;

/** How much a reader wants each kind of figure. Each further one of a kind counts for less. */
const WEIGHTS = { state: 10, quantity: 8, counts: 7, range: 6, manyCounts: 3, constant: 1 };
type Kind = keyof typeof WEIGHTS;
const REPEAT_FACTOR = 0.8;
const DEPTH_FACTOR = 0.75;
const FOCUS_FACTOR = 10;
/** Past this many figures, one that scores less than this is not worth the rows that it displaces. */
const MARGINAL = { rank: 6, score: 1.8 };

/** How many values the column could have had. */
const populationOf = ({ step, parent, count }: Column): number =>
  typeof step === "string" && parent ? parent.types.object.count : count;

/** "north ×2571, south ×429", and shorter wordings of it. */
function countsOf(column: Column): string[] {
  const { values, count } = column;
  if (!values || values.size === 0) return [];
  const sorted = [...values].sort(([, a], [, b]) => b.count - a.count);
  if (2 * values.size > sorted.reduce((sum, [, same]) => sum + same.count, 0)) return [];
  const literals = new Set(sorted.flatMap(([value]) => (typeof value === "string" ? [] : [String(value)])));
  const label = (value: Primitive): string =>
    typeof value === "string" && literals.has(value) ? `"${value}"` : labelOf(value);
  const lengths = [sorted.length, ...TOP_VALUES.filter((top) => top + 1 < sorted.length)];
  return lengths.flatMap((length) => {
    const named = sorted.slice(0, length);
    if (named.some(([value]) => String(value).length > MAX_VALUE_CHARACTERS)) return [];
    const parts = named.map(([value, same]) => `${label(value)} ×${same.count}`);
    const rest = sorted.slice(length).reduce((sum, [, same]) => sum + same.count, 0);
    if (rest > 0) parts.push(`${sorted.length - length} other values in ${rest}`);
    if (populationOf(column) > count) parts.push(`absent in ${populationOf(column) - count}`);
    return parts.join(", ");
  });
}

/** Whether it makes sense to add the numbers up: not if they are ids, codes or times, by their name or by their look. */
function isQuantity({ role }: Column, { least, greatest, areWhole, ascend }: Numbers): boolean {
  if (role === "amount" || role === "total") return true;
  if (role === "id" || role === "code" || role === "state" || role === "name") return false;
  if (isEpoch(least) && isEpoch(greatest)) return false;
  const digits = String(least).length;
  return !areWhole || !(ascend || (digits >= MIN_ID_DIGITS && digits === String(greatest).length));
}

function figuresOf(column: Column): [Kind, string[]] {
  const { numbers, times, values, role, types } = column;
  const counts = countsOf(column);
  const areMost = (count: number): boolean => count >= (1 - MAX_STRAY_SHARE) * (column.count - types.blank.count);
  const among = (count: number): string => (count < populationOf(column) ? ` (${count} values)` : "");
  if (numbers && areMost(numbers.count) && numbers.exact.count === numbers.count) {
    const { sum, least, greatest } = numbers.exact;
    const areFew = counts.length > 0 && (values?.size ?? 0) <= MAX_COUNTED_QUANTITIES;
    if (isQuantity(column, numbers)) {
      const figures = `sum ${sum}, min ${least}, max ${greatest}${among(numbers.count)}`;
      if (least === greatest) return ["constant", [figures]];
      return ["quantity", areFew ? [`${figures}, by value: ${counts[0]}`, figures] : [figures]];
    }
    const isRange = role !== "id" && role !== "state" && role !== "name" && !areFew && least !== greatest;
    if (isRange) return ["range", [`${least} to ${greatest}`]];
  }
  if (times && areMost(times.count) && times.earliest !== times.latest)
    return ["range", [`${times.earliest} to ${times.latest}`]];
  if (role === "state" || role === "outcome" || role === "error")
    return [values?.size === 1 ? "manyCounts" : "state", counts];
  if (values?.size === 1) return ["constant", counts];
  return [(values?.size ?? 0) > MAX_FEW_VALUES ? "manyCounts" : "counts", counts];
}

/** Where some arrays were taken as tuples and others not, no one column has all the values. */
function isComplete({ parent, step }: Column): boolean {
  if (!parent) return true;
  const isSplit = typeof step === "number" && parent.children.has(EACH) && parent.children.has(0);
  return !isSplit && isComplete(parent);
}

/** The figures that a list has to give, the most wanted first. */
export function totalsOf({ columns, length }: ListSurvey): Total[] {
  const scored = columns.filter(isComplete).flatMap((column) => {
    const [kind, wordings] = figuresOf(column);
    const filled = column.count - column.types.blank.count;
    if (wordings.length === 0 || filled === 0) return [];
    const presence = column.role === "error" ? 1 : Math.min(1, filled / length);
    const score = WEIGHTS[kind] * Math.sqrt(presence) * DEPTH_FACTOR ** column.path.length;
    const name = column.path.length === 0 ? "" : `${nameOf(column.path)}: `;
    return {
      column,
      kind,
      wordings: wordings.map((text) => name + text),
      score: column.focusWords ? FOCUS_FACTOR * score : score,
    };
  });
  const seen = new Map<Kind, number>();
  for (const total of scored.sort((a, b) => b.score - a.score)) {
    const before = seen.get(total.kind) ?? 0;
    seen.set(total.kind, before + 1);
    total.score *= REPEAT_FACTOR ** before;
  }
  return scored
    .sort((a, b) => b.score - a.score)
    .filter(({ score }, rank) => rank < MARGINAL.rank || score >= MARGINAL.score);
}

/** As many totals as fit in `room`. Each gets its shortest wording before any gets a fuller one. */
export function totalsWithin(totals: Total[], room: number): string[] {
  let left = room;
  const chosen: { total: Total; text: string }[] = [];
  for (const total of totals) {
    const { wordings } = total;
    const text = estimateText(wordings[0]) <= left / 2 ? wordings[0] : wordings[wordings.length - 1];
    if (estimateText(text) + 1 > left) continue;
    left -= estimateText(text) + 1;
    chosen.push({ total, text });
  }
  return chosen.map(({ total, text }) => {
    const fuller = total.wordings.find((wording) => estimateText(wording) - estimateText(text) <= left) ?? text;
    left -= estimateText(fuller) - estimateText(text);
    return fuller;
  });
}

/** How many lines have each of the most common forms: `"* INFO step * done" ×1499`. */
function formCountsOf({ forms }: TextSurvey): string[] {
  const common = forms.common().filter(({ count }) => count >= MIN_FORM_LINES);
  return common.slice(0, MAX_FORMS).flatMap((form) => {
    const pattern = forms.patternOf(form);
    if (!/\p{L}/u.test(pattern)) return [];
    const end =
      pattern.length > MAX_PATTERN_CHARACTERS ? new Excerpter(pattern).boundary(MAX_PATTERN_CHARACTERS, -1) : undefined;
    return `"${pattern.slice(0, end)}${end === undefined ? "" : "…"}" ×${form.count}`;
  });
}

/** The figures that a text has to give, the most wanted first. Any number of them from the start make a phrase. */
export function lineTotalsOf(text: TextSurvey): string[] {
  const { added, removed } = text.diff;
  if (added + removed > 0) return [`the whole diff adds ${added} and removes ${removed}`];
  const counts = formCountsOf(text);
  return counts.length === 0 ? [] : counts.with(0, `most common in all ${text.length}: ${counts[0]}`);
}
