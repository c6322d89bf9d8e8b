import type { Column } from "../tokens/column.ts";
import type { Step } from "../value/pointer.ts";
import { type Container, isContainer, isObject, keysOf, type Value } from "../value/value.ts";
import { byType, byValue, FEWEST, findOutliers, findRare } from "./rarity.ts";
import { isError, roleOf } from "./vocabulary.ts";

/** A path, linked from its end so that a million places share their beginnings. */
interface Place {
  parent: Place | undefined;
  step: Step;
}

interface Notable extends Place {
  /** Roughly the bits of surprise. */
  score: number;
}

/** Added to the score of an error, and of a sentence that only mentions one. */
const ERROR_BONUS = 8;
const MENTION_BONUS = 3;
const SENTENCE_LENGTH = 30;
/** A field that at most this share of the records have is rare. */
const RARE_FIELD = 0.15;

/** Picks out the notable values of one column. */
class Judge {
  readonly found: Notable[] = [];
  /** How many records or items could have had a value here. */
  private readonly population: number;
  private readonly occurrences: number;
  private readonly role;
  private readonly errors: number;
  private readonly rareValue;
  private readonly rareType;
  private readonly outliers: Map<Value, number>;
  private readonly repeats = new Map<unknown, number>();

  constructor(
    { values, key }: Column,
    records: number,
    private readonly limit: number,
  ) {
    this.occurrences = values.length;
    this.population = key === undefined ? values.length : records;
    this.role = roleOf(key);
    const errors = values.reduce<number>((sum, value) => sum + Number(isError(value, this.role)), 0);
    // Where most rows report an error, one that does is nothing special.
    this.errors = this.population < FEWEST || errors * 2 <= this.population ? errors : 0;
    this.rareValue = values.length < FEWEST ? undefined : findRare(values, byValue);
    this.rareType = values.length < FEWEST ? undefined : findRare(values, byType);
    this.outliers = findOutliers(values, limit);
  }

  /** @param isEntry Whether `step` is the key of a map, which may tell more than the column's name. */
  consider(value: Value, parent: Place | undefined, step: Step, isEntry: boolean): void {
    const role = isEntry ? roleOf(String(step)) : this.role;
    const isTrouble = (this.errors > 0 || role !== this.role) && isError(value, role);
    const sameValue = this.rareValue?.(value) ?? 0;
    const rank = this.outliers.get(value);
    let alike = sameValue || this.rareType?.(value) || Number.POSITIVE_INFINITY;
    if (this.occurrences <= RARE_FIELD * this.population) alike = Math.min(alike, this.occurrences);
    if (isTrouble) alike = Math.min(alike, Math.max(1, this.errors));
    if (rank !== undefined) alike = Math.min(alike, (1 + rank) / 2);
    if (isEntry && role === "total") alike = 1 / 2;
    if (alike === Number.POSITIVE_INFINITY) return;
    const finding = sameValue > 0 || rank !== undefined ? value : isTrouble;
    const times = (this.repeats.get(finding) ?? 0) + 1;
    this.repeats.set(finding, times);
    if (times > this.limit) return;
    const isMention = role !== "error" && typeof value === "string" && value.length > SENTENCE_LENGTH;
    const bonus = isMention ? MENTION_BONUS : ERROR_BONUS;
    this.found.push({ parent, step, score: Math.log2(this.population / alike / times) + (isTrouble ? bonus : 0) });
  }
}

const byScore = (a: Notable, b: Notable): number => b.score - a.score;

function stepsOf(place: Place): Step[] {
  const steps: Step[] = [];
  for (let at: Place | undefined = place; at; at = at.parent) steps.push(at.step);
  return steps.reverse();
}

/** Judges every value below the root, and gives the judge of each column. */
function judgeAll(root: Column, limit: number): Iterable<Judge> {
  const judges = new Map<Column, Judge>();
  const records = new Map<Column, number>();
  const judgeOf = (column: Column, parent: Column): Judge => {
    if (!records.has(parent)) records.set(parent, parent.values.filter(isObject).length);
    const judge = new Judge(column, records.get(parent) as number, limit);
    judges.set(column, judge);
    return judge;
  };
  const visit = (container: Container, parent: Column, place: Place | undefined): void => {
    const isMap = !Array.isArray(container) && parent.children.holdsMaps;
    for (const step of Array.isArray(container) ? container.keys() : keysOf(container)) {
      const value = (container as Record<Step, Value>)[step];
      const column = parent.child(step) as Column;
      (judges.get(column) ?? judgeOf(column, parent)).consider(value, place, step, isMap);
      if (isContainer(value)) visit(value, column, { parent: place, step });
    }
  };
  if (isContainer(root.values[0])) visit(root.values[0], root, undefined);
  return judges.values();
}

/**
 * The paths of errors, rare values, rare fields and numeric outliers, the most notable first.
 * @param limit More than this many could not be shown.
 */
export function findNotable(root: Column, limit: number): Iterable<Step[]> {
  const all: Notable[] = [];
  for (const { found } of judgeAll(root, limit)) {
    // Each further find in one column counts for less, so that every column gets its turn.
    for (const [rank, notable] of found.sort(byScore).slice(0, limit).entries()) {
      notable.score -= Math.log2(1 + rank);
      all.push(notable);
    }
  }
  const best = all.sort(byScore).slice(0, limit);
  return {
    *[Symbol.iterator]() {
      for (const place of best) yield stepsOf(place);
    },
  };
}
