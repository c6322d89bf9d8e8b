/** What a sample of a list's rows shows of each field. */

import { quantityOf } from "../../value/exact-sum.ts";
import { equal, isBlank, isContainer, isObject, type Value } from "../../value/value.ts";
import { estimateKey } from "../estimate.ts";
import { EACH } from "../survey/column.ts";
import type { Survey } from "../survey/survey.ts";
import { isEpoch, isLink, isTime } from "../vocabulary.ts";
import { cellsAt, type Place, placesIn } from "./places.ts";
import { keyWordsOf, type Topic, topicOf } from "./topics.ts";

/** A field whose values are mostly longer than `typical` starts as an excerpt. Others are whole up to `whole`. */
export const CELL_TOKENS = { typical: 72, excerpt: 32, whole: 200 };
const MAX_COMPARED_CHARACTERS = 300;
/** This many of a field's values tell what they look like. */
const MAX_LOOKED_AT = 12;

/** A hash, a UUID or base64, also in quotes or after a prefix. */
function isOpaque(text: string): boolean {
  const rest = text.replace(/^(?:[a-z]+[-_:])+(?=[\da-f-]{24})/, "");
  return /^(?=.*\d)"?[\w+/=-]{16,}"?$/.test(rest) && !/[a-z]{7}|[A-Z]{7}|[-_][a-z]{4,}[-_]/.test(rest);
}

const WRITTEN_TIME =
  /^\d{1,4}[-/]\w{1,3}[-/]\d{2,4}\b|^\d\d?:\d\d(?::\d\d)?(?: ?[AP]M)?$|^\w{3},? .*\b\d\d:\d\d:\d\d\b/;

/** What a value looks like, whatever its key. */
function appearanceOf(value: Value) {
  if (Array.isArray(value)) return value.some(isContainer) ? "records" : "list";
  if (isObject(value)) return "records";
  const text = String(value).slice(0, MAX_COMPARED_CHARACTERS);
  if (/^(?:true|false)$/i.test(text)) return "flag";
  if (quantityOf(value) !== undefined) return isEpoch(Number(text)) ? "epoch" : "number";
  if (isTime(value) || WRITTEN_TIME.test(text)) return "time";
  if (isLink(value)) return "link";
  if (isOpaque(text)) return "opaque";
  if (/^\S+@\S+\.\w+$/.test(text)) return "email";
  if (/^v?\d+(?:\.\d+)+\S*$/.test(text)) return "dotted";
  if (/\S\s+\S/.test(text)) return "words";
  if (/[/:]/.test(text)) return "path";
  return /\d/.test(text) ? "code" : "word";
}
export type Appearance = ReturnType<typeof appearanceOf> | "blank";

export interface Profile extends Place {
  /** The values in each row. */
  cells: Value[][];
  /** Those that are not blank. */
  filled: Value[];
  /** For each row, the start of its values in lower case and without separators. */
  texts: string[];
  appearance: Appearance;
  /** The words of its key, or of the key before it where its own says nothing, as in `price.value`. */
  words: string[];
  /** Of the last of those words. */
  topic: Topic;
  /** How many keys follow the one that gave the words. */
  wrapping: number;
  /** The share of the rows that have a value. */
  presence: number;
  /** How many values differ, and their share of all. */
  distinct: number;
  variety: number;
  /** A cell is cut to this many tokens, unless there is room to spare. */
  cellTokens: number;
  /** What it adds to an average row, without and with its keys. */
  tokens: number;
  keyedTokens: number;
  /** What it would add to show its cells whole. */
  cutTokens: number;
  /** Whether every row has it, as a scalar, so that it can be a column of a table. */
  isColumn: boolean;
}

export const keysIn = ({ path }: Place): string[] => path.filter((step) => typeof step === "string");

export const textOf = (value: Value): string =>
  (isContainer(value) ? JSON.stringify(value) : String(value)).slice(0, MAX_COMPARED_CHARACTERS);

function commonAppearanceOf(values: Value[]): Appearance {
  const groups = Map.groupBy(values.slice(0, MAX_LOOKED_AT), appearanceOf);
  return [...groups].sort(([, a], [, b]) => b.length - a.length)[0]?.[0] ?? "blank";
}

/** `status.name` is a status, `price.value` a price, and `title.rendered` a title. */
function wrappingOf(place: Place): number {
  const [outer, own] = keysIn(place).slice(-2).map(keyWordsOf);
  if (!own || own.length > 1) return 0;
  const outerTopic = topicOf(outer.at(-1));
  if (place.parts.at(-1) === "wrapper" && topicOf(own[0]) === "unknown") return 1;
  if (own[0] === "value") return Number(outerTopic !== "unknown" && place.path.at(-2) !== EACH);
  return Number(/^(?:name|text|label|display)$/.test(own[0]) && /^(?:status|class|prose)$/.test(outerTopic));
}

/** The keys up to an inner array are written once in a row, and those after it for each item. */
function keyTokensOf({ path }: Place, cells: Value[][]): number {
  const rows = cells.filter((cell) => cell.length > 0).length;
  const values = cells.flat().length;
  return path.reduce<number>((sum, step, at) => {
    if (typeof step !== "string") return sum;
    // The keys of the objects around it may be shared with other fields.
    const share = at === path.length - 1 ? 1 : 2 / 3;
    return sum + share * estimateKey(step) * (at > path.indexOf(EACH) ? values : rows);
  }, 0);
}

function profileOf(place: Place, rows: Value[], survey: Survey): Profile {
  const cells = rows.map((row) => cellsAt(row, place.path));
  const values = cells.flat();
  // What stands in for a streamed list looks empty.
  const isFilled = (value: Value): boolean => !isBlank(value) || survey.tokensOf(value) > 2;
  const filled = values.filter(isFilled);
  const costs = values.map((value) => survey.tokensOf(value));
  const tokensUpTo = (limit: number): number =>
    costs.reduce((sum, cost) => sum + Math.min(cost, limit), 0) / rows.length;
  const isBulk = costs.filter((cost) => cost > CELL_TOKENS.typical).length > 0.5 * filled.length;
  const cellTokens = isBulk ? CELL_TOKENS.excerpt : CELL_TOKENS.whole;
  const tokens = tokensUpTo(cellTokens);
  const keys = keysIn(place);
  const keyTokens = keyTokensOf(place, cells);
  const areLarge = isBulk && filled.some(isContainer);
  const distinct = areLarge ? filled.length : new Set(filled.map(textOf)).size;
  const plainTextOf = (cell: Value[]): string =>
    cell
      .filter(isFilled)
      .map(textOf)
      .join()
      .toLowerCase()
      .replace(/[-_ #@]/g, "");
  const wrapping = wrappingOf(place);
  const words = keyWordsOf(keys.at(-1 - wrapping) ?? "");
  return {
    ...place,
    cells,
    filled,
    texts: cells.map((cell) => (areLarge ? "" : plainTextOf(cell))),
    appearance: commonAppearanceOf(filled),
    words,
    topic: topicOf(words.at(-1)),
    wrapping,
    presence: cells.filter((cell) => cell.some(isFilled)).length / rows.length,
    distinct,
    variety: distinct / Math.max(1, filled.length),
    cellTokens,
    tokens,
    keyedTokens: tokens + keyTokens / rows.length,
    cutTokens: tokensUpTo(CELL_TOKENS.whole) - tokens,
    isColumn: !place.path.includes(EACH) && values.length === rows.length && !values.some(isContainer),
  };
}

/** A link beside a method is what a request asked for. It names the request, where other links only lead elsewhere. */
function isTarget({ appearance, words, path }: Profile, methods: Profile[]): boolean {
  if (appearance !== "link" || !/^ur[il]$/.test(words.at(-1) ?? "") || path.includes(EACH)) return false;
  return methods.some((method) => equal(method.path.slice(0, -1), path.slice(0, -1)));
}

/** An opaque value tells a reader nothing of the place or the class that its key speaks of. */
const isHash = ({ appearance, topic }: Profile): boolean =>
  appearance === "opaque" && /^(?:place|file|class|party|unknown)$/.test(topic);

export function profilesOf(rows: Value[], survey: Survey): Profile[] {
  const profiles = placesIn(rows, survey).map((place) => profileOf(place, rows, survey));
  const methods = profiles.filter(({ words }) => words.at(-1) === "method");
  return profiles.map((profile): Profile => {
    if (isTarget(profile, methods)) return { ...profile, topic: "name", words: ["name"], appearance: "path" };
    return isHash(profile) ? { ...profile, topic: "hash", words: ["hash"] } : profile;
  });
}
