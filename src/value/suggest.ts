import { TamisError } from "./errors.ts";

/** Edit distance, in which swapping two neighbours is one edit. */
function distance(a: string, b: string): number {
  let beforeLast: number[] = [];
  let last = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(last[j] + 1, row[j - 1] + 1, last[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        row[j] = Math.min(row[j], beforeLast[j - 2] + 1);
      }
    }
    [beforeLast, last] = [last, row];
  }
  return last[b.length];
}

const simplified = (word: string): string => word.toLowerCase().replace(/[-_ ]/g, "");

/** The candidate that `word` is most likely a slip for, if any is close. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  const wanted = simplified(word);
  let best: string | undefined;
  let least = wanted.length <= 2 ? 1 : wanted.length <= 5 ? 2 : 3;
  for (const candidate of candidates) {
    const simple = simplified(candidate);
    if (Math.abs(simple.length - wanted.length) >= least) continue;
    const edits = distance(wanted, simple);
    if (edits < least) [best, least] = [candidate, edits];
  }
  return best;
}

/** ` Did you mean "x"?`, or nothing. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  const near = nearest(word, candidates);
  return near === undefined ? "" : ` Did you mean ${JSON.stringify(near)}?`;
}

/** Gives `value` if it is one of `choices`, and else throws an error that lists them. */
export function oneOf<T extends string | number>(name: string, value: unknown, choices: readonly T[]): T {
  if (choices.includes(value as T)) return value as T;
  const list = choices.map((choice) => JSON.stringify(choice)).join(", ");
  const hint = typeof value === "string" ? didYouMean(value, choices.map(String)) : "";
  throw new TamisError("option", `${name} is ${JSON.stringify(String(value))}, but must be one of ${list}.${hint}`);
}

/** Refuses an option that doesn't exist: a misspelt `protector` must not pass in silence. */
export function refuseUnknown(what: string, options: object, known: readonly string[]): void {
  if (typeof options !== "object" || options === null) throw new TamisError("option", `${what} must be an object.`);
  for (const key of Object.keys(options)) {
    if (!known.includes(key)) {
      throw new TamisError("option", `${what} has no field ${JSON.stringify(key)}.${didYouMean(key, known)}`);
    }
  }
}
