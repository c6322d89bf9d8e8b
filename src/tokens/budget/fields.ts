import { isContainer, type Value } from "../../value/value.ts";
import type { Column } from "../column.ts";
import { CHARACTERS_PER_TOKEN, type Sizer } from "./size.ts";
import { roleOf } from "./vocabulary.ts";

/** The order in which the fields of a column's records are shown. It is the same in each, so that they stay a table. */
export interface FieldOrder {
  /** For each key, about how many tokens the fields that come before it take. */
  offsets: Map<string, number>;
  /** How many of the fields are containers that compete for room. */
  branches: number;
}

const SAMPLE = 32;
/** About what the first sight of a long string or a container costs. */
const GLIMPSE = 16;

const isLink = (value: Value): boolean => typeof value === "string" && /^[a-z]{2,8}:\/\//.test(value);

function sampleOf(values: Value[]): Value[] {
  const length = Math.min(SAMPLE, values.length);
  return Array.from({ length }, (_, index) => values[Math.floor((index * values.length) / length)]);
}

function meanTokens(sample: Value[], sizeOf: Sizer): number {
  return sample.reduce<number>((sum, value) => sum + sizeOf(value), 0) / sample.length / CHARACTERS_PER_TOKEN;
}

/** By how much a field's cost is multiplied when it is ranked: the less it tells, the more. */
function dullness(key: string, sample: Value[], isBulk: boolean): number {
  if (isBulk || roleOf(key) !== undefined) return 0.2;
  if (sample.every(isLink)) return 4;
  if (sample.length > 2 && sample.every((value) => value === sample[0])) return 4;
  return sample.some(isContainer) ? 1.5 : 1;
}

/** Names, totals and the field that holds most of the data come first; links and constants last. */
export function orderFields(column: Column, sizeOf: Sizer): FieldOrder {
  const whole = meanTokens(sampleOf(column.values), sizeOf);
  let branches = 0;
  const fields = Array.from(column.children.fields, ([key, { values }]) => {
    const sample = sampleOf(values);
    const tokens = meanTokens(sample, sizeOf);
    if (tokens > GLIMPSE && sample.some(isContainer)) branches++;
    const share = values.length / column.values.length;
    const cost = 1 + key.length / CHARACTERS_PER_TOKEN + Math.min(tokens, GLIMPSE);
    return { key, cost: cost * share, rank: cost * dullness(key, sample, tokens * share > whole / 2) };
  });
  const offsets = new Map<string, number>();
  let offset = 0;
  for (const { key, cost } of fields.sort((a, b) => a.rank - b.rank)) {
    offsets.set(key, offset);
    offset += cost;
  }
  return { offsets, branches };
}
