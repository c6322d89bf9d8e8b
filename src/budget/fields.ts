import type { Column } from "../tokens/column.ts";
import { isContainer, type Value } from "../value/value.ts";
import { MARK } from "./marks.ts";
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
/** A field with this share of its record's size is one of the main ones. */
const MAIN_SHARE = 0.2;

const isLink = (value: Value): boolean => typeof value === "string" && /^[a-z]{2,8}:\/\//.test(value);

const isBlank = (value: Value): boolean =>
  value === null || value === "" || (Array.isArray(value) && value.length === 0);

function sampleOf(values: Value[]): Value[] {
  const length = Math.min(SAMPLE, values.length);
  return Array.from({ length }, (_, index) => values[Math.floor((index * values.length) / length)]);
}

function meanTokens(sample: Value[], sizeOf: Sizer): number {
  return sample.reduce<number>((sum, value) => sum + sizeOf(value), 0) / sample.length / CHARACTERS_PER_TOKEN;
}

interface Field {
  key: string;
  sample: Value[];
  /** The mean tokens of one value. */
  tokens: number;
  /** The part of the records that have it. */
  presence: number;
}

/**
 * By how much a field's cost is multiplied when it is ranked: the less it tells, the more.
 * @param links How many of the record's fields are links. One is its address; many are navigation.
 */
function dullness({ key, sample, tokens, presence }: Field, recordTokens: number, links: number): number {
  if (roleOf(key) !== undefined) return 0.2;
  if (tokens * presence > MAIN_SHARE * recordTokens) return 0.4;
  if (sample.every(isLink)) return Math.min(links, 4);
  if (sample.every(isBlank) || (sample.length > 2 && sample.every((value) => value === sample[0]))) return 4;
  return key.startsWith("_") ? 2 : 1;
}

/** Names, totals and the fields that hold most of the data come first; links, blanks and constants last. */
export function orderFields(column: Column, sizeOf: Sizer): FieldOrder {
  const recordTokens = meanTokens(sampleOf(column.values), sizeOf);
  const fields = Array.from(column.children.fields, ([key, { values }]): Field => {
    const sample = sampleOf(values);
    return { key, sample, tokens: meanTokens(sample, sizeOf), presence: values.length / column.values.length };
  });
  const links = fields.filter(({ sample }) => sample.every(isLink)).length;
  const ranked = fields.map((field) => {
    const cost = 1 + field.key.length / CHARACTERS_PER_TOKEN + Math.min(field.tokens, GLIMPSE);
    return { key: field.key, cost: cost * field.presence, rank: cost * dullness(field, recordTokens, links) };
  });
  const total = ranked.reduce((sum, { cost }) => sum + cost, 0);
  const offsets = new Map<string, number>();
  let [spent, offset] = [0, 0];
  for (const { key, cost } of ranked.sort((a, b) => a.rank - b.rank)) {
    // The last few fields come together where a mark would cost as much as they do.
    if (total - spent > MARK.tokens) offset = spent;
    offsets.set(key, offset);
    spent += cost;
  }
  return {
    offsets,
    branches: fields.filter(({ tokens, sample }) => tokens > GLIMPSE && sample.some(isContainer)).length,
  };
}
