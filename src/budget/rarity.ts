import { typeOf } from "../tokens/describe-types.ts";
import { isContainer, sizeOf, type Value } from "../value/value.ts";

/** Among fewer values than this, nothing is unusual. */
export const FEWEST = 6;
/** A rare value occurs this many times less often than a typical one, and all rare ones this much less than the rest. */
const RARITY = 5;
/** Among more values than this that are about equally common, some are scarce by chance. */
const MOST_COMMON_CLASSES = 100;
const MOST_CLASSES = 1024;
const QUARTILE_SAMPLE = 1000;
/** Tukey's fence for a value that is "far out", in interquartile ranges. */
const FENCE = 3;

/** Sorts values into classes, or gives `undefined` for one that belongs to none. */
export type Classifier = (value: Value) => unknown;

export const byValue: Classifier = (value) => (typeof value === "object" && value !== null ? undefined : value);

export const byType: Classifier = (value) =>
  value === "" || (isContainer(value) && sizeOf(value) === 0) ? "empty" : typeOf(value);

/** Gives how often a value's class occurs if that is rare, and else 0. `undefined` where none is rare. */
export function findRare(values: Value[], classOf: Classifier): ((value: Value) => number) | undefined {
  const counts = new Map<unknown, number>();
  let classified = 0;
  for (const value of values) {
    const name = classOf(value);
    if (name === undefined) continue;
    classified++;
    const seen = counts.get(name) ?? 0;
    if (seen > 0 || counts.size < MOST_CLASSES) counts.set(name, seen + 1);
  }
  const descending = [...counts.values()].sort((a, b) => b - a);
  let common = 0;
  let typical = 0;
  for (const count of descending) {
    if (common <= classified / 2) typical = count;
    else if (count * RARITY <= typical) break;
    common += count;
  }
  const rare = classified - common;
  if (rare === 0 || rare * RARITY > classified || typical < Math.max(RARITY, classified / MOST_COMMON_CLASSES))
    return undefined;
  return (value) => {
    const name = classOf(value);
    const count = name === undefined ? 0 : (counts.get(name) ?? 1);
    return count * RARITY <= typical ? count : 0;
  };
}

/** The numbers that lie far from the rest, each with its rank: 0 for the furthest on either side. */
export function findOutliers(values: Value[], limit: number): Map<Value, number> {
  const numbers = values.filter((value) => typeof value === "number");
  const ranks = new Map<Value, number>();
  if (numbers.length < FEWEST) return ranks;
  const stride = Math.ceil(numbers.length / QUARTILE_SAMPLE);
  const sample = Float64Array.from(numbers.filter((_, index) => index % stride === 0)).sort();
  const quarter = sample.length >> 2;
  const [low, high] = [sample[quarter], sample[sample.length - 1 - quarter]];
  const margin = FENCE * (high - low);
  const below = Float64Array.from(numbers.filter((number) => number < low - margin)).sort();
  const above = Float64Array.from(numbers.filter((number) => number > high + margin)).sort();
  for (const side of [below, above.reverse()]) {
    for (const [rank, number] of side.subarray(0, limit).entries()) if (!ranks.has(number)) ranks.set(number, rank);
  }
  return ranks;
}
