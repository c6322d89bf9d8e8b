import { isText } from "./node.ts";
import type { Field } from "./shape.ts";

/** The keys under which data says which thing a record is, the likeliest last. */
const ID_KEYS = [
  /^(?:name|login|title|slug|code|sku|sha)$/i,
  /[a-z](?:Id|ID|_id)$/,
  /^[_@$]?(?:id|uuid|guid|key|number)$/i,
];

const MAX_CHECKED_ROWS = 200;

/** From 1 up for a key that may identify its record, and else 0. */
export const idKeyRank = (key: string): number => ID_KEYS.findLastIndex((pattern) => pattern.test(key.slice(-40))) + 1;

function isDistinct({ cells }: Field): boolean {
  const values = cells.slice(0, MAX_CHECKED_ROWS);
  return values.every(isText) && new Set(values).size >= 0.9 * values.length;
}

/**
 * The column that identifies each row: the outermost with the likeliest key, of those whose values differ. Where none
 * does, as in a log of events, it is one that is plainly called an id.
 */
export function idOf(fields: readonly Field[]): Field | undefined {
  const outermostFirst = [...fields];
  for (const { inner = [] } of outermostFirst) for (const field of inner) outermostFirst.push(field);
  const ranked = outermostFirst
    .map((field) => ({ field, rank: field.role === "position" ? idKeyRank(field.key) : 0 }))
    .filter(({ rank }) => rank > 0)
    .sort((a, b) => b.rank - a.rank);
  return (ranked.find(({ field }) => isDistinct(field)) ?? ranked.find(({ rank }) => rank === ID_KEYS.length))?.field;
}
