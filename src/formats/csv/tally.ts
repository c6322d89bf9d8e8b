import { DecimalSpellings } from "../codes.ts";
import { NUMERIC, Shape, shapeOf } from "./cells.ts";

/** What the cells of one column have shown so far. */
export interface Tally {
  shapes: number;
  numbers: number;
  texts: number;
  firstTextLine: number;
  /** The length of every number, or -1 once two differ. */
  length: number;
  /** Whether every number is like `101` or `101,102`, which may be a list. */
  hasOnlyTriples: boolean;
  /** Whether every number is like `22` or `80,443`. No list has a fraction, a sign, or an item such as `050`. */
  mayBeLists: boolean;
  /** The numbers that have a point, and those that have a comma. */
  point?: DecimalSpellings;
  comma?: DecimalSpellings;
  /** Of a tally that is to be added to another: those numbers themselves, since their order counts. */
  decimals: string[] | undefined;
}

const TRIPLES = /^\d{3}(?:,\d{3})*$/;
const LIST = /^\d+(?:,[1-9]\d\d)*$/;

export function newTally(decimals?: string[]): Tally {
  return {
    shapes: 0,
    numbers: 0,
    texts: 0,
    firstTextLine: 0,
    length: 0,
    hasOnlyTriples: true,
    mayBeLists: true,
    decimals,
  };
}

function addDecimal(tally: Tally, cell: string): void {
  const mark = cell.includes(",") && cell.lastIndexOf(",") > cell.lastIndexOf(".") ? "comma" : "point";
  tally[mark] ??= new DecimalSpellings();
  tally[mark].add(cell);
}

function addNumbers(tally: Tally, count: number, length: number): void {
  tally.length = tally.numbers === 0 || tally.length === length ? length : -1;
  tally.numbers += count;
}

function addTexts(tally: Tally, count: number, line: number): void {
  if (tally.texts === 0) tally.firstTextLine = line;
  tally.texts += count;
}

export function addCell(tally: Tally, cell: string, line: number): void {
  const shape = shapeOf(cell);
  tally.shapes |= shape;
  if (shape === Shape.text) addTexts(tally, 1, line);
  if (!(shape & NUMERIC)) return;
  addNumbers(tally, 1, cell.length);
  tally.hasOnlyTriples &&= TRIPLES.test(cell);
  tally.mayBeLists &&= LIST.test(cell);
  if (shape === Shape.integer || tally.texts > 0) return;
  if (tally.decimals) tally.decimals.push(cell);
  else addDecimal(tally, cell);
}

/** The same as adding each cell of `later`, which was made with a list for its decimals. */
export function addTally(tally: Tally, later: Tally): void {
  if (tally.texts === 0) for (const cell of later.decimals ?? []) addDecimal(tally, cell);
  tally.shapes |= later.shapes;
  if (later.texts > 0) addTexts(tally, later.texts, later.firstTextLine);
  if (later.numbers > 0) addNumbers(tally, later.numbers, later.length);
  tally.hasOnlyTriples &&= later.hasOnlyTriples;
  tally.mayBeLists &&= later.mayBeLists;
}
