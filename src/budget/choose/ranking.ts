import type { Value } from "../../value/value.ts";
import type { Ranking } from "../focus.ts";
import { nameOf } from "../survey/column.ts";
import type { List } from "../survey/list.ts";
import { runStarts, sampleOrder } from "../survey/sample.ts";
import type { Survey } from "../survey/survey.ts";
import { findOddities, type Oddity } from "../survey/unusual.ts";
import { type Total, totalsOf } from "../totals.ts";
import { isError, roleOf } from "../vocabulary.ts";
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
const MAX_NAMED_ENTRIES = 8;

/** The entries of a map whose key says that they are no ordinary entry: a total, or an error. */
function namedEntries({ map, survey }: List): Oddity[] {
  const found: Oddity[] = [];
  for (const [row, key] of map?.keys.entries() ?? []) {
    const role = /total|count|sum|err|fail|ok|success/i.test(key) ? roleOf(key) : undefined;
    const isNamed = role === "total" || (role !== undefined && isError(map?.object[key] ?? null, role));
    if (isNamed && found.push({ row, column: survey.root, isError: true, score: 0 }) === MAX_NAMED_ENTRIES) break;
  }
  return found;
}

export function rankList(list: List, survey: Survey): ListRanking {
  const { length, matches, options } = list.survey;
  const starts = runStarts(length, options.capacity);
  const sample = (runRows: number): Iterable<number> => sampleOrder(length, options.capacity, starts, runRows);
  const rows = new Map<number, Value>();
  for (const index of sample(2)) {
    const row = list.rowAt(index);
    if (row !== undefined && rows.set(index, row).size === MAX_SAMPLE_ROWS) break;
  }
  const oddities = [...namedEntries(list), ...findOddities(list.survey)];
  const unusual = new Set([...new Set(oddities.map(({ column }) => column))].map(({ path }) => nameOf(path)));
  return {
    list,
    fields: rankFields([...rows.values()], survey, (path) => unusual.has(nameOf(path))),
    totals: totalsOf(list.survey),
    matches: matches.rank(length),
    oddities,
    sample,
  };
}
