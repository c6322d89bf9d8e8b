import { numberFrom, plainNumberOf } from "../../value/number.ts";
import type { Value } from "../../value/value.ts";

/** What a cell can be. Each is one bit, so that a column's cells add up to a set. */
export const Shape = {
  empty: 0,
  text: 1,
  /** Digits that a number would change: `01234`, `+12025550147`, `192.168.100.200`. */
  code: 2,
  boolean: 4,
  integer: 8,
  /** `9.5`, `1,234.5`, `1,234,567` */
  point: 16,
  /** `9,5`, `1.234,5`, `1 234,5` */
  comma: 32,
  /** `1.234`, which is a thousand times more where the decimal mark is a comma. */
  pointOrGroup: 64,
  /** `1,234` */
  commaOrGroup: 128,
  /** `1.234.567`, `1 234`: a number only beside other numbers, as phone numbers look the same. */
  groups: 256,
  /** `1E10`: a number only beside other numbers, as codes look the same. */
  power: 512,
} as const;

export const NUMERIC =
  Shape.integer | Shape.point | Shape.comma | Shape.pointOrGroup | Shape.commaOrGroup | Shape.groups | Shape.power;

/** How a column is read. The two kinds of number are named after their decimal mark. */
export type ColumnType = "text" | "boolean" | "point" | "comma";

/** The first that matches holds. An unsigned exponent needs one digit before it, since `12E3` is likelier a code. */
const NUMBER_SHAPES: readonly [RegExp, number][] = [
  [/^[-−]?(?:0|[1-9]\d*)$/, Shape.integer],
  [/^[-−]?[1-9]\d{0,2}\.\d{3}$/, Shape.pointOrGroup],
  [/^[-−]?(?:0|[1-9]\d*)?\.\d+(?:[eE][-+]?\d{1,9})?$/, Shape.point],
  [/^[-−]?(?:0|[1-9]\d*)[eE][-+]\d{1,9}$/, Shape.integer],
  [/^[-−]?\d[eE]\d{1,9}$/, Shape.power],
  [/^[-−]?[1-9]\d{0,2},\d{3}$/, Shape.commaOrGroup],
  [/^[-−]?(?:0|[1-9]\d*),\d+(?:[eE][-+]?\d{1,9})?$/, Shape.comma],
  [/^[-−]?[1-9]\d{0,2}(?:,\d{3}){1,9}(?:\.\d+)?$/, Shape.point],
  [/^[-−]?[1-9]\d{0,2}(?:['’ \u00a0\u202f]\d{3}){1,9}\.\d+$/, Shape.point],
  [/^[-−]?[1-9]\d{0,2}(?:[.'’ \u00a0\u202f]\d{3}){1,9},\d+$/, Shape.comma],
  [/^[12]?\d?\d(?:\.[0-2]\d\d){3}$/, Shape.code],
  [/^[-−]?[1-9]\d{0,2}(?:[.'’ \u00a0\u202f]\d{3}){1,9}$/, Shape.groups],
  [/^[0+]\d+$/, Shape.code],
];

/** Rules out a text, a date or an address in one step. */
const ANY_NUMBER_SHAPE = new RegExp(`^(?:${NUMBER_SHAPES.map(([{ source }]) => source.slice(1)).join("|")})`);
const BOOLEAN = /^(?:true|false)$/i;

/** A number that is spelled as in JSON, by the type of its column. */
const PLAIN_NUMBER = { point: /^-?\d+(?:\.\d+)?$/, comma: /^-?\d+$/ };
/** A double holds every number of this many digits. */
const MAX_SAFE_DIGITS = 15;

const HYPHEN = 45;
const POINT = 46;
const SLASH = 47;
const ZERO = 48;

/** The shape of the commonest cells, such as `12`, `4.50` and `Oslo`, which a loop tells sooner than the patterns. */
function plainShapeOf(cell: string): number | undefined {
  let point = -1;
  for (let at = 0; at < cell.length; at++) {
    const code = cell.charCodeAt(at);
    if (code >= ZERO && code <= 57) continue;
    if (code === POINT && point < 0) point = at;
    // After digits, a hyphen or a slash makes a date. Between two points, a number has three digits.
    else if (code === HYPHEN || code === SLASH) return at > 0 ? Shape.text : undefined;
    else if (code === POINT) return at - point === 4 ? undefined : Shape.text;
    else return code > 57 && code < 128 && (code | 32) !== 101 ? Shape.text : undefined;
  }
  if (cell.charCodeAt(0) === ZERO || point === 0 || point === cell.length - 1) return undefined;
  if (point < 0) return Shape.integer;
  return point <= 3 && cell.length - point === 4 ? Shape.pointOrGroup : Shape.point;
}

export function shapeOf(cell: string): number {
  if (cell === "") return Shape.empty;
  if (cell.length <= 5 && cell.charCodeAt(0) > 57 && BOOLEAN.test(cell)) return Shape.boolean;
  return plainShapeOf(cell) ?? shapeByPatterns(cell);
}

export function shapeByPatterns(cell: string): number {
  if (!ANY_NUMBER_SHAPE.test(cell)) return Shape.text;
  for (const [pattern, shape] of NUMBER_SHAPES) if (pattern.test(cell)) return shape;
  return Shape.text;
}

/** The value of a cell whose shape fits its column's type. */
export function cellValue(cell: string, type: ColumnType): Value {
  if (type === "text") return cell;
  if (cell === "") return null;
  if (type === "boolean") return cell.length === "true".length;
  const plain = plainNumberOf(cell);
  if (plain !== undefined && (type === "point" || !cell.includes("."))) return plain;
  if (PLAIN_NUMBER[type].test(cell)) return cell.length <= MAX_SAFE_DIGITS ? Number(cell) : numberFrom(cell);
  const ungrouped = cell.replace(type === "point" ? /[,'’\s]/g : /[.'’\s]/g, "");
  return numberFrom(
    ungrouped
      .replace("−", "-")
      .replace(",", ".")
      .replace(/(?<!\d)\./, "0."),
  );
}
