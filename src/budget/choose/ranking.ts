import type { Value } from "../../value/value.ts";
import type { Ranking } from "../focus.ts";
import { EACH } from "../survey/column.ts";
import type { List } from "../survey/list.ts";
import { runStarts, sampleOrder } from "../survey/sample.ts";
import type { Survey } from "../survey/survey.ts";
import { findOddities, type Oddity } from "../survey/unusual.ts";
import { type Total, totalsOf } from "../totals.ts";
import { isError, type Role, roleOf } from "../vocabulary.ts";
import { type Fields, rankFields } from "./fields.ts";

/** What a list has to show, whatever the room. */
export interface ListRanking {
  list: List;
  fields: Fields;
  totals: Total[];
  matches: Ranking;
  oddities: Oddity[];
  /** The ordinary rows in the order in which they are shown, in runs of so many. */
  sample(runRows: number): Iterable<number>;
}

/** Fields are ranked on this many rows. */
const MAX_SAMPLE_ROWS = 48;
const MAX_KINDS = 24;
const MAX_NAMED_ENTRIES = 8;

/** The maps in the rows of a wide table share one list of keys. */
const ROLES_OF_KEYS = new WeakMap<string[], [index: number, role: Role][]>();

function rolesAmong(keys: string[]): [index: number, role: Role][] {
  const roles: [number, Role][] = [];
  for (const [index, key] of keys.entries()) {
    const role = /total|count|sum|err|fail|ok|success/i.test(key) ? roleOf(key) : undefined;
    if (role !== undefined) roles.push([index, role]);
  }
  return roles;
}

/** The entries of a map whose key says that they are no ordinary entry: a total, or an error. */
function namedEntries(list: List): Oddity[] {
  const { map, survey } = list;
  const found: Oddity[] = [];
  for (const [row, role] of map ? ROLES_OF_KEYS.getOrInsertComputed(map.keys, rolesAmong) : []) {
    const isNamed = role === "total" || isError(list.rowAt(row) ?? null, role);
    if (isNamed && found.push({ row, column: survey.root, isError: true, score: 0 }) === MAX_NAMED_ENTRIES) break;
  }
  return found;
}

const orderOf = ({ survey: { length, options } }: List): ListRanking["sample"] => {
  const starts = runStarts(length, options.capacity);
  return (runRows) => sampleOrder(length, options.capacity, starts, runRows);
};

/** A sample may miss a rare kind of row, such as the one patient in a patient's record, and so miss its fields. */
function firstOfEachKind({ survey }: List): number[] {
  // A longer list may have been streamed, and then has only the rows that it kept.
  if (survey.length > survey.options.capacity) return [];
  const type = survey.columns.find(
    ({ step, path, count }) => /(?:type|kind)$/i.test(String(step)) && count === survey.length && !path.includes(EACH),
  );
  const kinds = [...(type?.values?.values() ?? [])];
  return kinds.length > MAX_KINDS ? [] : kinds.map(({ rows }) => rows[0]);
}

/**
 * The rows on which fields are ranked: some from all over, one for each key that holds a word of the focus, and one of
 * each kind.
 */
export function sampleOf(list: List): Value[] {
  const indices = new Set<number>();
  for (const index of orderOf(list)(2))
    if (list.rowAt(index) !== undefined && indices.add(index).size === MAX_SAMPLE_ROWS) break;
  for (const { types } of list.survey.columns.filter(({ focusWords }) => focusWords !== 0)) {
    const firsts = Object.values(types).flatMap(({ rows }) => rows.slice(0, 1));
    for (const index of firsts) if (list.rowAt(index) !== undefined) indices.add(index);
  }
  for (const index of firstOfEachKind(list)) indices.add(index);
  return Array.from(indices, (index) => list.rowAt(index) as Value);
}

export function rankList(list: List, survey: Survey): ListRanking {
  const { length, matches } = list.survey;
  return {
    list,
    fields: rankFields(list, sampleOf(list), survey),
    totals: totalsOf(list.survey),
    matches: matches.rank(length),
    oddities: [...namedEntries(list), ...findOddities(list.survey)],
    sample: orderOf(list),
  };
}
