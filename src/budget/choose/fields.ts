/**
 * Ranks the fields of a list's rows by how well they tell rows apart, for what they cost. A field's kind (name, id,
 * state, time, amount…) comes from its key and from a sample of its values. It counts for less if it is deep, often
 * empty, always the same, a repeat of a better field, or not the first of its kind. So of a GitHub issue's fields,
 * `title`, `number` and `state` come early, and `node_id` and `comments_url` late.
 */
import { Column as PathValues } from "../../tokens/column.ts";
import { quantityOf } from "../../value/exact-sum.ts";
import type { Step } from "../../value/pointer.ts";
import { getMember, isContainer, isObject, type Value } from "../../value/value.ts";
import { estimateKey } from "../estimate.ts";
import { EACH } from "../survey/column.ts";
import type { Survey } from "../survey/survey.ts";
import { isBlank, isEpoch, isLink, isTime, isUsualKey, type Role, roleOf, wordsOf } from "../vocabulary.ts";

const WEIGHTS = {
  name: 12,
  id: 9,
  state: 8,
  amount: 6,
  time: 6,
  link: 8,
  text: 4.5,
  category: 5,
  bulk: 5,
  flag: 2.5,
  other: 1.5,
};
type Kind = keyof typeof WEIGHTS;

export interface Field {
  path: Step[];
  kind: Kind;
  score: number;
  /** The values in each row of the sample. */
  cells: Value[][];
  /** A cell is cut to this many tokens, unless there is room to spare. */
  cellTokens: number;
  /** What it adds to an average row, without and with its keys. */
  tokens: number;
  keyedTokens: number;
  /** Whether every row has it, as a scalar, so that it can be a column of a table. */
  isColumn: boolean;
  matchesFocus: boolean;
}

/** The fields, best first. */
export interface Fields {
  all: Field[];
  /** The fewest with which a row is worth showing. */
  needed: Field[];
  /** Those that a reader looks for first: the needed ones, and the best of each kind. */
  key: Field[];
}

/** Fields are chosen within the items of arrays up to this length. A longer one is a cell. */
export const MAX_INNER_ITEMS = 8;
const MAX_DEPTH = 8;
/** Numbers that take fewer values than this share are more likely classes than amounts. */
const MIN_AMOUNT_VARIETY = 0.25;
const MIN_ALIKE_SHARE = 0.8;
/** A field whose values are mostly longer than `typical` starts as an excerpt. Others are whole up to `whole`. */
export const CELL_TOKENS = { typical: 72, excerpt: 32, whole: 200 };
/** By how much a field's score is multiplied for each of these traits. */
const FACTORS = {
  /** For each object around it that is a side part of the row, such as `user`, or a main part, such as `fields`. */
  inSidePart: 0.55,
  inMainPart: 0.8,
  inArray: 0.6,
  constant: 0.12,
  /** That all are open, or all GET, is still news. */
  constantStatus: 0.7,
  /** `title`, `status` or `number`, as against `label`, `priority` or `node_id`. */
  usualKey: 1.5,
  compoundKey: 0.8,
  privateKey: 0.4,
  opaque: 0.6,
  repeat: 0.25,
  focus: 8,
};
/** An object with this share of a row's tokens is a main part of it. */
const MAIN_PART_SHARE = 0.2;
/** A field of this many tokens counts for half. Of two ids, the shorter is the one that people use. */
const HALVING_TOKENS = { id: 12, other: 60 };
/** The second field of a kind counts for 1 / (1 + this), the third for 1 / (1 + 2 × this). */
const SAME_KIND_PENALTY = 0.7;
const MIN_KEY_SCORE = 1.5;
const MAX_KEY_FIELDS = 10;
const MAX_NEEDED_FIELDS = 3;

/** A hash, a UUID or base64. */
const isOpaque = (value: Value): boolean =>
  typeof value === "string" && /^(?=.*\d)[\w+/=-]{16,}$/.test(value) && !/[a-z]{7}|[A-Z]{7}/.test(value);

const isStatusKey = (key = ""): boolean => /\b(?:status|state|method|level)$/.test(wordsOf(key));

/** The values at a path. Where the path can't be followed further, the value that stands in its way. */
export function cellsAt(value: Value, path: Step[], depth = 0): Value[] {
  if (depth === path.length) return [value];
  const step = path[depth];
  if (step === EACH)
    return Array.isArray(value) && value.length <= MAX_INNER_ITEMS
      ? value.flatMap((item) => cellsAt(item, path, depth + 1))
      : [];
  const member = isObject(value) ? getMember(value, step as string) : undefined;
  return member === undefined ? [] : cellsAt(member, path, depth + 1);
}

interface Place {
  path: Step[];
  /** For each key of the path, whether what it leads to is only a side part of the row. */
  sideParts: boolean[];
}

/** Whether the values are mostly records or mostly arrays, and, if they are rows, mostly have some key in common. */
function areAlike({ values, children }: PathValues, areRows: boolean): boolean {
  const filled = values.filter((value) => !isBlank(value));
  const areMost = (count: number): boolean => count >= MIN_ALIKE_SHARE * filled.length;
  if (!areMost(filled.filter(isObject).length)) return areMost(filled.filter(Array.isArray).length);
  return !areRows || [...children.fields.values()].some((field) => 2 * field.values.length >= filled.length);
}

/** The places of the fields. Maps, long arrays and arrays of scalars are fields as a whole. */
function placesIn(column: PathValues, place: Place, isSidePart: (values: Value[]) => boolean): Place[] {
  const { fields, items, holdsMaps } = column.children;
  const { path, sideParts } = place;
  if (holdsMaps || path.length === MAX_DEPTH || !areAlike(column, path.length === 0)) return [place];
  if (fields.size > 0) {
    return [...fields].flatMap(([key, inner]) =>
      placesIn(inner, { path: [...path, key], sideParts: [...sideParts, isSidePart(inner.values)] }, isSidePart),
    );
  }
  const areShort = column.values.every((value) => !Array.isArray(value) || value.length <= MAX_INNER_ITEMS);
  const holdsRecords = path.length > 0 && areShort && items?.values.every(isObject);
  return holdsRecords ? placesIn(items as PathValues, { path: [...path, EACH], sideParts }, isSidePart) : [place];
}

/** The keys that say what a field is: `status.name` is a status, and `price.value` a price. */
function tellingKeys(path: Step[]): string[] {
  const keys = path.filter((step) => typeof step === "string");
  const isWrapped = /^(?:name|value|text|label|display name)$/.test(wordsOf(keys.at(-1) ?? ""));
  return isWrapped && roleOf(keys.at(-2)) !== undefined ? keys.slice(0, -1) : keys;
}

function kindOf(role: Role | undefined, values: Value[], variety: number): Kind {
  const most = (test: (value: Value) => boolean): boolean => values.filter(test).length >= 0.8 * values.length;
  if (values.length === 0) return "other";
  if (most(isLink)) return "link";
  if (most(isTime) || (role !== "id" && most((value) => isEpoch(Number(quantityOf(value)))))) return "time";
  if (role === "id") return "id";
  if (role === "state" || role === "outcome" || role === "error") return "state";
  if (most((value) => typeof value === "boolean" || value === 0 || value === 1)) return "flag";
  if (most((value) => quantityOf(value) !== undefined)) {
    const isNamed = role === "amount" || role === "total";
    return role === "code" || (!isNamed && variety < MIN_AMOUNT_VARIETY) ? "category" : "amount";
  }
  if (role === "name" || role === "time") return role;
  if (role === "amount" || role === "total") return "amount";
  if (most(isOpaque)) return "other";
  return variety > 0.5 && !most(isContainer) ? "text" : "category";
}

const textOf = (cells: Value[]): string =>
  cells.map((cell) => (isContainer(cell) ? JSON.stringify(cell).slice(0, 200) : String(cell))).join();

/** What a field's place and name say for it. */
function prominenceOf({ path, sideParts }: Place): number {
  const keys = tellingKeys(path);
  const own = keys.at(-1) ?? "";
  let factor = FACTORS.inArray ** path.filter((step) => step === EACH).length;
  for (let depth = 1; depth < keys.length; depth++)
    factor *= sideParts[depth - 1] ? FACTORS.inSidePart : FACTORS.inMainPart;
  if (isUsualKey(own)) return factor * FACTORS.usualKey;
  if (own.startsWith("_")) return factor * FACTORS.privateKey;
  return wordsOf(own).includes(" ") && roleOf(own) !== "time" ? factor * FACTORS.compoundKey : factor;
}

function fieldAt(place: Place, rows: Value[], survey: Survey, isUnusual: boolean): Field {
  const { path } = place;
  const cells = rows.map((row) => cellsAt(row, path));
  const values = cells.flat();
  // What stands in for a streamed list looks empty.
  const isFilled = (value: Value): boolean => !isBlank(value) || survey.tokensOf(value) > 2;
  const filled = values.filter(isFilled);
  const costs = values.map((value) => survey.tokensOf(value));
  const isBulk = costs.filter((cost) => cost > CELL_TOKENS.typical).length > 0.5 * filled.length;
  const cellTokens = isBulk ? CELL_TOKENS.excerpt : CELL_TOKENS.whole;
  const tokens = costs.reduce((sum, cost) => sum + Math.min(cost, cellTokens), 0) / rows.length;
  const keys = path.filter((step) => typeof step === "string");
  // The keys of the objects around it may be shared with other fields.
  const keyTokens = keys.reduce((sum, key, at) => sum + estimateKey(key) / (at === keys.length - 1 ? 1 : 1.5), 0);
  const distinct = isBulk ? filled.length : new Set(filled.map((value) => textOf([value]))).size;
  const variety = distinct / Math.max(1, filled.length);
  const role = roleOf(tellingKeys(path).at(-1));
  const kind = isBulk && role !== "name" ? "bulk" : kindOf(role, filled, variety);

  let score = (WEIGHTS[kind] * prominenceOf(place)) / (1 + tokens / HALVING_TOKENS[kind === "id" ? "id" : "other"]);
  score *= Math.max(0.02, cells.filter((cell) => cell.some(isFilled)).length / rows.length);
  if (distinct === 1 && rows.length > 1 && !isUnusual)
    score *= isStatusKey(tellingKeys(path).at(-1)) ? FACTORS.constantStatus : FACTORS.constant;
  else if (kind === "name" || kind === "id" || kind === "link") score *= 0.4 + 0.6 * variety;
  if (filled.every(isOpaque)) score *= FACTORS.opaque;
  const inFocus = keys.map((key) => Boolean(survey.options.focus?.wordsInKey(key)));
  const matchesFocus = inFocus.includes(true);
  if (matchesFocus) score = Math.max(score, 1) * (inFocus.at(-1) ? FACTORS.focus : FACTORS.focus / 2);
  const keyedTokens = tokens + (keyTokens * values.length) / rows.length;
  const isColumn = !path.includes(EACH) && values.length === rows.length && !values.some(isContainer);
  return { path, kind, score, cells, cellTokens, tokens, keyedTokens, isColumn, matchesFocus };
}

/** Whether a field mostly holds the text of another, as a link holds an id. */
function repeats(field: Field, better: Field): boolean {
  const holding = field.cells.filter((cell, row) => {
    const [own, other] = [cell[0], better.cells[row][0]];
    if (own === undefined || isContainer(own) || isContainer(other) || other === undefined || isBlank(other))
      return false;
    return own === other || (typeof own === "string" && String(other).length >= 3 && own.includes(String(other)));
  });
  return holding.length >= 0.8 * field.cells.length;
}

const byScore = (a: Field, b: Field): number => b.score - a.score;

/** The best fields, up to where they tell the rows apart. An id alone does that, but tells nothing. */
function neededOf(ranked: Field[]): Field[] {
  const needed = ranked.filter(({ matchesFocus }) => matchesFocus).slice(0, MAX_NEEDED_FIELDS);
  const own: Field[] = [];
  for (const field of ranked.filter((each) => !needed.includes(each)).slice(0, MAX_NEEDED_FIELDS)) {
    own.push(field);
    const rows = field.cells.map((_, row) => own.map(({ cells }) => textOf(cells[row])).join("\n"));
    const isTelling = own.length > 1 || field.kind === "name" || field.kind === "text";
    if (isTelling && new Set(rows).size >= 0.9 * rows.length) break;
  }
  return [...needed, ...own];
}

/**
 * @param rows A sample of the list.
 * @param isUnusual Whether some row of the whole list stands out in a field.
 */
export function rankFields(rows: Value[], survey: Survey, isUnusual: (path: Step[]) => boolean): Fields {
  const tokensOf = (values: Value[]): number => values.reduce<number>((sum, value) => sum + survey.tokensOf(value), 0);
  const mainTokens = MAIN_PART_SHARE * tokensOf(rows);
  const places = placesIn(new PathValues(rows), { path: [], sideParts: [] }, (values) => tokensOf(values) < mainTokens);
  const all = places.map((place) => fieldAt(place, rows, survey, isUnusual(place.path)));
  // One link is a row's address, and many are navigation.
  const links = all.filter(({ kind }) => kind === "link");
  for (const link of links) {
    if (link.path.length > 1 || !isUsualKey(String(link.path[0]))) link.score /= Math.sqrt(links.length);
  }
  const best = all.sort(byScore).slice(0, MAX_KEY_FIELDS);
  for (const [rank, field] of all.entries()) {
    if (best.slice(0, rank).some((better) => repeats(field, better))) field.score *= FACTORS.repeat;
  }
  const seen = new Map<Kind, number>();
  for (const field of all.sort(byScore)) {
    const before = seen.get(field.kind) ?? 0;
    seen.set(field.kind, before + 1);
    if (!field.matchesFocus) field.score /= 1 + before * SAME_KIND_PENALTY;
  }
  const needed = neededOf(all.sort(byScore));
  const key = all.filter(
    (field, rank) => needed.includes(field) || (rank < MAX_KEY_FIELDS && field.score >= MIN_KEY_SCORE),
  );
  return { all, needed, key };
}
