import type { Column, Occurrences } from "./column.ts";
import type { ListSurvey } from "./list.ts";

/** A row that stands out, and the column in which it does. */
export interface Oddity {
  row: number;
  column: Column;
  isError: boolean;
  /** Roughly the bits of surprise. */
  score: number;
}

/** Among fewer values than this, nothing is unusual. */
const MIN_VALUES = 6;
/** A rare value occurs this many times less often than a typical one, and all rare ones this much less than the rest. */
const RARITY = 5;
const ERROR_BONUS_BITS = 8;
/** For errors in free text, where a sentence may only mention one. */
const MENTION_BONUS_BITS = 3;

const countOf = (classes: Occurrences[]): number => classes.reduce((sum, { count }) => sum + count, 0);

/** Of 900 "sent", 95 "open" and 5 "held", the last two are rare. Where all are about as common, none is. */
function rareAmong(classes: Occurrences[]): Occurrences[] {
  const total = countOf(classes);
  const descending = classes.filter(({ count }) => count > 0).sort((a, b) => b.count - a.count);
  let [covered, typical] = [0, 0];
  for (const { count } of descending) {
    if (2 * covered > total) break;
    covered += count;
    typical = count;
  }
  const rare = descending.filter(({ count }) => count * RARITY <= typical);
  return countOf(rare) * RARITY <= total ? rare.reverse() : [];
}

/** The fields that few objects have. Where there are many such, they are the keys of a map or of mixed records. */
function rareFieldsOf({ children, types }: Column): Column[] {
  const objects = types.object.count;
  const rare = [...children.values()].filter(({ step, count }) => typeof step === "string" && count * RARITY < objects);
  return rare.reduce((sum, { count }) => sum + count, 0) <= objects ? rare : [];
}

/** Each further row of one kind counts for less, so that every kind gets its turn. */
function odditiesOf(column: Column, rows: number[], bits: number, isError = false): Oddity[] {
  return rows.map((row, rank) => ({ row, column, isError, score: bits - 2 * Math.log2(1 + rank) }));
}

function odditiesIn(column: Column): Oddity[] {
  const { count, errors, values, numbers, role, types, parent, step } = column;
  const groups: Oddity[][] = [];
  const population = typeof step === "string" ? (parent as Column).types.object.count : count;
  const bitsOf = (alike: number): number => Math.log2(population / alike);
  // Where most rows report an error, one that does is nothing special.
  if (errors.count > 0 && (population < MIN_VALUES || 2 * errors.count <= population)) {
    const isMention = role !== "error" && role !== "state" && !values;
    const bonus = isMention ? MENTION_BONUS_BITS : ERROR_BONUS_BITS;
    groups.push(odditiesOf(column, errors.rows, bitsOf(Math.sqrt(errors.count)) + bonus, true));
  }
  if (count < MIN_VALUES) return groups.flat();
  // Among hashes and codes, some are all digits by chance.
  const onlyLookNumeric = column.numericStrings === types.number.count && types.number.count < types.string.count;
  const kinds = Object.values(types).filter((type) => type !== types.number || !onlyLookNumeric);
  const rare = [...rareAmong(kinds), ...(role === "id" ? [] : rareAmong([...(values?.values() ?? [])]))];
  for (const [rank, { rows, count: alike, isError }] of rare.entries()) {
    const bonus = isError ? ERROR_BONUS_BITS : 0;
    groups.push(odditiesOf(column, rows, bitsOf(alike) + bonus - Math.log2(1 + rank), isError));
  }
  if (numbers && numbers.count >= MIN_VALUES && role !== "id" && !onlyLookNumeric) {
    for (const rows of numbers.outliers())
      groups.push(odditiesOf(column, rows, bitsOf(1 / 2) + 2 - Math.log2(rows.length) / 2));
  }
  for (const field of rareFieldsOf(column)) {
    const rows = Object.values(field.types).flatMap((type) => type.rows);
    groups.push(odditiesOf(field, rows, bitsOf(field.count)));
  }
  return groups.flat();
}

/** Errors, rare values, types and fields, and numbers far from the rest. The most surprising come first. */
export function findOddities({ columns }: ListSurvey): Oddity[] {
  return columns.flatMap(odditiesIn).sort((a, b) => b.score - a.score);
}
