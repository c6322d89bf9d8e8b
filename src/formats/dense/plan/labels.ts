import type { Table } from "./fields.ts";
import { givenTokens } from "./nesting.ts";
import { sampleOf } from "./prices.ts";
import { type Field, leavesOf } from "./shape.ts";

/** Up to this many values a record needs no labels. A wider one gets one for each run of values, if it can afford to. */
const MAX_UNLABELLED_FIELDS = 12;
const RUN_FIELDS = 7;
/** Labels may cost this share of a record's values, and this share of what its shape gives. */
const MAX_SHARE_OF_VALUES = 0.025;
const MAX_SHARE_OF_GIVEN = 0.15;
/** About what a table's legend costs, which comes out of the first share. */
const LEGEND_TOKENS = 20;

/**
 * The fields that a wide record labels although they stand in their place, so that a reader counts from the nearest
 * label and not from the start. A flat table of short values can afford none, and so costs no more than in TOON.
 */
export function labelledFields(
  byPosition: readonly Field[],
  fields: readonly Field[],
  { prices, total }: Table,
): Set<Field> {
  if (byPosition.length <= MAX_UNLABELLED_FIELDS) return new Set();
  const values = byPosition.reduce((sum, { cells }) => sum + prices.ofCell(cells), 0);
  const given = leavesOf(fields).reduce((sum, field) => sum + givenTokens(field, prices), 0);
  const allowed = Math.max(MAX_SHARE_OF_VALUES * values - LEGEND_TOKENS / total, 0) + MAX_SHARE_OF_GIVEN * given;
  const tokensOf = ({ name }: Field): number => prices.ofText(name);
  for (let runs = Math.round(byPosition.length / RUN_FIELDS); runs > 1; runs = Math.floor(runs * 0.8)) {
    const starts = sampleOf(byPosition.length, runs).slice(1);
    const labelled = starts.map((at) =>
      byPosition.slice(at - 1, at + 2).reduce((a, b) => (tokensOf(b) < tokensOf(a) ? b : a)),
    );
    if (labelled.reduce((sum, field) => sum + tokensOf(field), 0) <= allowed) return new Set(labelled);
  }
  return new Set();
}
