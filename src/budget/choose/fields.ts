/**
 * Ranks the fields of a list's rows by how well they tell rows apart, for what they cost. A field's kind (name, id,
 * state, time, amount…) comes from its key and from a sample of its values. It counts for less if it is deep, often
 * empty, always the same, a repeat of a better field, or not the first of its kind. So of a GitHub issue's fields,
 * `title`, `number` and `state` come early, and `node_id` and `comments_url` late.
 */
import { Column as PathValues } from "../../tokens/column.ts";
import { countsOf } from "../../value/counts.ts";
import { quantityOf } from "../../value/exact-sum.ts";
import type { Step } from "../../value/pointer.ts";
import { getMember, isContainer, isObject, type Value } from "../../value/value.ts";
import { estimateKey } from "../estimate.ts";
import { EACH } from "../survey/column.ts";
import type { Survey } from "../survey/survey.ts";
import {
  isBlank,
  isContentKey,
  isEpoch,
  isLink,
  isPluralKey,
  isTime,
  isTitleKey,
  isUsualKey,
  likelyRoleOf,
  type Role,
  roleOf,
  wordsOf,
} from "../vocabulary.ts";

const WEIGHTS = {
  name: 12,
  id: 9,
  state: 8,
  amount: 7,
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
  /** In lower case and without separators, the first of these, or nothing where that is blank or no scalar. */
  texts: string[];
  /** The share of its values that differ. */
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
  /** Whether it belongs to another thing that the row refers to. */
  isOfSidePart: boolean;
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
/** Values that hardly ever repeat are no states. */
const MAX_STATE_VARIETY = 0.8;
const MAX_STATE_CHARACTERS = 48;
const MIN_VARIED_VALUES = 8;
const MIN_ALIKE_SHARE = 0.8;
/** A field whose values are mostly longer than `typical` starts as an excerpt. Others are whole up to `whole`. */
export const CELL_TOKENS = { typical: 72, excerpt: 32, whole: 200 };
/** By how much a field's score is multiplied for each of these traits. */
const FACTORS = {
  /** For each object around it that is a side part of the row, such as `user`, or a main part, such as `fields`. */
  inSidePart: 0.55,
  inMainPart: 0.8,
  inArray: 0.45,
  /** Of another thing that a row refers to, such as its author, a reader wants only the name. */
  besidesName: 0.5,
  /** A number whose key doesn't say that it is an amount may as well be an id or a code. */
  unnamedAmount: 0.7,
  /** A link stands for a row only where no name does. */
  linkBesideName: 0.3,
  /** For the last of a row's fields. Most lists give their telling fields first. */
  last: 0.85,
  constant: 0.12,
  /** That all are open, or all GET, is still news. */
  constantStatus: 0.7,
  /** `title`, `status` or `number`, as against `label`, `priority` or `node_id`. */
  usualKey: 1.5,
  /** For each word that narrows a key: `original_type`, `max_disk_size_gb`. */
  qualifier: 0.8,
  privateKey: 0.4,
  opaque: 0.6,
  /** A long text that many rows share. */
  boilerplate: 0.4,
  container: 0.7,
  repeat: 0.25,
  focus: 8,
};
/** An object with this share of a row's tokens is a main part of it, as is the first with a name, unless the row has a name of its own. */
const MAIN_PART_SHARE = 0.2;
/** A field of this many tokens counts for half. Of two ids, the shorter is the one that people use. */
const HALVING_TOKENS = { id: 12, other: 60 };
/** The second field of a kind counts for 1 / (1 + this), the third for 1 / (1 + 2 × this). */
const SAME_KIND_PENALTY: Partial<Record<Kind | "otherName", number>> & { other: number } = {
  otherName: 1,
  name: 0.4,
  amount: 0.4,
  category: 0.4,
  other: 0.7,
};
const MAX_COMPARED_CHARACTERS = 300;
const MAX_PREFIX_TOKENS = 4;
const SHORT_FIELD_TOKENS = 6;
const MIN_KEY_SCORE = 1.5;
const MAX_KEY_FIELDS = 10;
const MAX_NEEDED_FIELDS = 3;

/** A hash, a UUID or base64, also in quotes or after one word. */
const isOpaque = (value: Value): boolean =>
  typeof value === "string" &&
  /^(?=.*\d)"?[\w+/=-]{16,}"?$/.test(value) &&
  !/[a-z]{7}|[A-Z]{7}/.test(value.replace(/^[a-z]+[-_](?=[\da-f-]{24})/, ""));

const isInWords = (value: Value): boolean =>
  typeof value === "string" && /[a-z]{4}.{0,40}[a-z]{4}/i.test(value) && !isOpaque(value);

const isStatusKey = (key = ""): boolean => /(?:status|state|\bmethod|\blevel)$/.test(wordsOf(key));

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
  return !areRows || children.fields.values().some((field) => 2 * field.values.length >= filled.length);
}

const holdsName = ({ children }: PathValues): boolean =>
  [...children.fields].some(([key, { values }]) => isTitleKey(key) && typeof values[0] === "string");

/** The places of the fields. Maps, long arrays and arrays of scalars are fields as a whole. */
function placesIn(column: PathValues, place: Place, isSidePart: (values: Value[]) => boolean): Place[] {
  const { fields, items, holdsMaps } = column.children;
  const { path, sideParts } = place;
  if (holdsMaps || path.length === MAX_DEPTH || !areAlike(column, path.length === 0)) return [place];
  if (fields.size > 0) {
    const hasName = holdsName(column);
    const named = path.length === 0 ? fields.values().find(holdsName) : undefined;
    return [...fields].flatMap(([key, inner]) => {
      const isOwnId = path.length === 0 && /^_?id$/i.test(key);
      const isSide = !isOwnId && ((hasName && !isContentKey(key)) || (inner !== named && isSidePart(inner.values)));
      return placesIn(inner, { path: [...path, key], sideParts: [...sideParts, isSide] }, isSidePart);
    });
  }
  const areShort = column.values.every((value) => !Array.isArray(value) || value.length <= MAX_INNER_ITEMS);
  const holdsRecords = path.length > 0 && areShort && items?.values.every(isObject);
  return holdsRecords ? placesIn(items as PathValues, { path: [...path, EACH], sideParts }, isSidePart) : [place];
}

/** The keys that say what a field is: `status.name` is a status, and `price.value` a price. */
function tellingKeys(path: Step[], variety: number): string[] {
  const keys = path.filter((step) => typeof step === "string");
  const outer = roleOf(keys.at(-2));
  if (outer === undefined || (outer === "state" && variety > MAX_STATE_VARIETY)) return keys;
  const isWrapped =
    /^(?:name|value|text|label|display name)$/.test(wordsOf(keys.at(-1) ?? "")) ||
    (outer === "amount" && roleOf(keys.at(-1)) === undefined);
  return isWrapped ? keys.slice(0, -1) : keys;
}

const isCount = (key: string | undefined, values: Value[]): boolean =>
  isPluralKey(key) && values.every((value) => typeof value === "number");

function kindOf(role: Role | undefined, values: Value[], variety: number): Kind {
  const most = (test: (value: Value) => boolean): boolean => values.filter(test).length >= 0.8 * values.length;
  if (values.length === 0) return "other";
  if (most(isLink)) return "link";
  if (most(isTime) || (role !== "id" && most((value) => isEpoch(Number(quantityOf(value)))))) return "time";
  // An id in words that many rows share, such as a rule's, says what kind of row it is.
  if (role === "id") return variety < 0.5 && most(isInWords) ? "state" : "id";
  const areBooleans = most((value) => typeof value === "boolean");
  const areShort = most((value) => typeof value !== "string" || value.length <= MAX_STATE_CHARACTERS);
  if ((role === "state" && !areBooleans && areShort) || role === "outcome" || role === "error") return "state";
  if (areBooleans || values.every((value) => value === 0 || value === 1)) return "flag";
  if (most((value) => quantityOf(value) !== undefined)) {
    const isNamed = role === "amount" || role === "total";
    // An amount may be zero in most rows.
    const others = values.filter((value) => value !== 0);
    const isClass = new Set(others.map(String)).size < MIN_AMOUNT_VARIETY * others.length;
    return role === "code" || (!isNamed && isClass) ? "category" : "amount";
  }
  if (role === "name" && most((value) => typeof value === "string" && /^#\d+$/.test(value))) return "id";
  if (role === "name" || role === "time") return role;
  if (role === "amount" || role === "total") return "amount";
  if (most(isOpaque)) return "other";
  return variety > 0.5 && !most(isContainer) ? "text" : "category";
}

const textOf = (cells: Value[]): string =>
  cells.map((cell) => (isContainer(cell) ? JSON.stringify(cell).slice(0, 200) : String(cell))).join();

/** What a field's place and name say for it. */
function prominenceOf({ path, sideParts }: Place, keys: string[], kind: Kind): number {
  const own = keys.at(-1) ?? "";
  let factor = FACTORS.inArray ** path.filter((step) => step === EACH).length;
  for (let depth = 1; depth < keys.length; depth++)
    factor *= sideParts[depth - 1] ? FACTORS.inSidePart : FACTORS.inMainPart;
  if (kind !== "name" && kind !== "state" && sideParts.slice(0, keys.length - 1).includes(true))
    factor *= FACTORS.besidesName;
  if (isUsualKey(own)) return factor * FACTORS.usualKey;
  if (own.startsWith("_")) return factor * FACTORS.privateKey;
  // The key of a time or an amount needs a word for its unit: `closed_at`, `memory_mb`.
  const qualifiers = wordsOf(own).split(" ").length - (kind === "time" || kind === "amount" ? 2 : 1);
  return factor * FACTORS.qualifier ** Math.max(0, qualifiers);
}

/**
 * What its values say for an amount. Of several counts, the largest is mostly the one that a row is known by: stars
 * before forks, views before downloads. Whole numbers that are all long and all near each other are rather ids.
 */
function amountFactorOf(values: Value[], role: Role | undefined): number {
  const digits = values.map((value) => Math.log10(1 + Math.abs(Number(quantityOf(value) ?? 0))));
  const [least, most] = [Math.min(...digits), Math.max(...digits)];
  const size = 1 + Math.min(6, digits.reduce((sum, each) => sum + each, 0) / digits.length) / 20;
  if (role === "amount" || role === "total") return size;
  const areIds = least >= 4 && most - least < Math.log10(2) && values.every((value) => /^\d+$/.test(String(value)));
  return FACTORS.unnamedAmount * (areIds ? FACTORS.repeat : size);
}

/** A class tells rows apart as far as two of them are likely to differ in it. */
function spreadFactorOf(texts: string[]): number {
  const same = [...countsOf(texts).values()].reduce((sum, count) => sum + (count / texts.length) ** 2, 0);
  return Math.min(1, 1.4 - same);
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
  const written = isBulk ? [] : filled.map((value) => textOf([value]));
  const distinct = isBulk ? filled.length : new Set(written).size;
  const variety = distinct / Math.max(1, filled.length);
  const telling = tellingKeys(path, filled.length < MIN_VARIED_VALUES ? 0 : variety);
  const role = likelyRoleOf(telling.at(-1)) ?? (isCount(telling.at(-1), filled) ? "amount" : undefined);
  const kind = isBulk && role !== "name" ? "bulk" : kindOf(role, filled, variety);

  let score =
    (WEIGHTS[kind] * prominenceOf(place, telling, kind)) /
    (1 + tokens / HALVING_TOKENS[kind === "id" ? "id" : "other"]);
  score *= Math.max(0.02, cells.filter((cell) => cell.some(isFilled)).length / rows.length);
  if (distinct === 1 && rows.length > 1 && !isUnusual)
    score *= isStatusKey(telling.at(-1)) ? FACTORS.constantStatus : FACTORS.constant;
  else if (kind === "name" || kind === "id" || kind === "link" || kind === "text") score *= 0.4 + 0.6 * variety;
  else if (kind === "category") score *= spreadFactorOf(written);
  if (kind === "category" && filled.some(isContainer)) score *= FACTORS.container;
  if (kind === "category" && typeof filled[0] === "number") score *= FACTORS.unnamedAmount;
  if (kind === "amount") score *= amountFactorOf(filled, role);
  if (variety < 0.5 && tokens > CELL_TOKENS.excerpt) score *= FACTORS.boilerplate;
  if (filled.every(isOpaque)) score *= FACTORS.opaque;
  const inFocus = keys.map((key) => Boolean(survey.options.focus?.wordsInKey(key)));
  const matchesFocus = inFocus.includes(true);
  if (matchesFocus) score = Math.max(score, 1) * (inFocus.at(-1) ? FACTORS.focus : FACTORS.focus / 2);
  const keyedTokens = tokens + (keyTokens * values.length) / rows.length;
  const isColumn = !path.includes(EACH) && values.length === rows.length && !values.some(isContainer);
  const cutTokens = costs.reduce((sum, cost) => sum + Math.min(cost, CELL_TOKENS.whole), 0) / rows.length - tokens;
  const texts = cells.map(([cell = null]) =>
    isContainer(cell)
      ? ""
      : String(cell ?? "")
          .slice(0, MAX_COMPARED_CHARACTERS)
          .toLowerCase()
          .replace(/[-_ #@]/g, ""),
  );
  return {
    path,
    kind,
    score,
    cells,
    texts,
    variety,
    cellTokens,
    tokens,
    keyedTokens,
    cutTokens,
    isColumn,
    isOfSidePart: place.sideParts.slice(0, -1).includes(true),
    matchesFocus,
  };
}

/** Whether a field mostly holds the text of another and adds nothing to it, as a link holds an id. */
function repeats(field: Field, other: Field): boolean {
  // An id that starts with its type tells more than the type does.
  if (other.variety < field.variety / 2) return false;
  const rests = field.texts.flatMap((own, row) => {
    const text = other.texts[row];
    if (!own || !text || !own.includes(text)) return [];
    // A short text may stand in a long one by chance.
    return text.length >= 3 || own === text ? [own.replace(text, "")] : [];
  });
  if (rests.length === 0 || rests.length < MIN_ALIKE_SHARE * field.texts.filter(Boolean).length) return false;
  if (field.kind === "link" || (field.kind === "name" && other.kind === "name")) return true;
  return field.tokens < other.tokens + MAX_PREFIX_TOKENS || new Set(rests).size <= rests.length / 2;
}

/** Of two fields, the one that repeats the other: the worse, unless the better is a deeper copy, a number in quotes, or only wraps an id, as a link does. */
function repeaterOf(worse: Field, better: Field): Field | undefined {
  const isNumber = ({ cells }: Field): boolean => typeof cells[0][0] === "number";
  if (repeats(worse, better)) {
    const isPlainer = worse.path.length < better.path.length || (isNumber(worse) && !isNumber(better));
    return isPlainer && worse.kind === better.kind && repeats(better, worse) ? better : worse;
  }
  if (worse.kind === "name" && better.kind === "name") return repeats(better, worse) ? worse : undefined;
  const onlyWraps = better.kind === "link" || better.tokens < worse.tokens + MAX_PREFIX_TOKENS;
  return worse.kind === "id" && worse.variety === 1 && onlyWraps && repeats(better, worse) ? better : undefined;
}

/** A field has to be worth more than the shorter ones that would fit in its place. */
const worthOf = ({ score, keyedTokens }: Field): number => score / Math.max(SHORT_FIELD_TOKENS, keyedTokens) ** 0.6;

const byScore = (a: Field, b: Field): number => b.score - a.score;

/** Words, and no code in which letters and digits mix. */
const isWorded = (text: string): boolean => /\p{L}{2}/u.test(text) && !/[a-z]\d+[a-z]/i.test(text);

const isTitleLike = ({ kind, path, score, cells }: Field): boolean =>
  kind === "text" &&
  !path.includes(EACH) &&
  score >= WEIGHTS.text / 2 &&
  cells.filter((cell) => isWorded(textOf(cell))).length >= MIN_ALIKE_SHARE * cells.length;

/** A prominent link that is more than a wrapping of the row's id. */
const isAddress = (field: Field, all: Field[]): boolean =>
  field.kind === "link" &&
  field.score >= 0.7 * WEIGHTS.link &&
  !all.some((other) => other.kind === "id" && repeats(field, other));

/** The best fields, up to where they tell the rows apart. An id alone does that, but tells nothing. */
function neededOf(ranked: Field[]): Field[] {
  const needed = ranked.filter(({ matchesFocus }) => matchesFocus).slice(0, MAX_NEEDED_FIELDS);
  const own: Field[] = [];
  let [distinct, isTelling] = [0, false];
  for (const field of ranked.filter((each) => !needed.includes(each)).slice(0, MAX_NEEDED_FIELDS)) {
    const rows = field.cells.map((_, row) => [...own, field].map(({ cells }) => textOf(cells[row])).join("\n"));
    const different = new Set(rows).size;
    if (isTelling && (different === distinct || field.path.includes(EACH))) continue;
    own.push(field);
    distinct = different;
    isTelling = own.length > 1 || field.kind === "name" || field.kind === "text";
    if (isTelling && distinct >= 0.9 * rows.length) break;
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
  for (const [at, field] of all.entries()) field.score *= FACTORS.last ** (at / all.length);
  // Where no key says so, the first short text or address that tells the rows apart is their name.
  const isName = ({ kind, score }: Field): boolean => kind === "name" && score >= WEIGHTS.name / 2;
  const title = all.some(isName) ? undefined : (all.find(isTitleLike) ?? all.find((field) => isAddress(field, all)));
  if (title) Object.assign(title, { kind: "name", score: (title.score * WEIGHTS.name) / WEIGHTS[title.kind] });
  // One link is a row's address, and many are navigation.
  const links = all.filter(({ kind }) => kind === "link");
  const hasName = all.some(isName);
  for (const link of links) {
    if (link.path.length > 1 || !isUsualKey(String(link.path[0]))) link.score /= Math.sqrt(links.length);
    if (!link.matchesFocus && hasName) link.score *= FACTORS.linkBesideName;
  }
  const best = all.sort(byScore).slice(0, MAX_KEY_FIELDS);
  const repeaters = all.flatMap((field, rank) =>
    best.slice(0, rank).flatMap((better) => repeaterOf(field, better) ?? []),
  );
  for (const field of new Set(repeaters)) field.score *= FACTORS.repeat;
  const seen = new Map<string, number>();
  for (const field of all.sort(byScore)) {
    // The name of a row's author is no second name of the row.
    const group = field.kind === "name" && field.isOfSidePart ? "otherName" : field.kind;
    const before = seen.get(group) ?? 0;
    seen.set(group, before + 1);
    if (!field.matchesFocus) field.score /= 1 + before * (SAME_KIND_PENALTY[group] ?? SAME_KIND_PENALTY.other);
  }
  const needed = neededOf(all.sort(byScore));
  all.sort((a, b) => worthOf(b) - worthOf(a));
  const key = all.filter(
    (field, rank) => needed.includes(field) || (rank < MAX_KEY_FIELDS && field.score >= MIN_KEY_SCORE),
  );
  return { all, needed, key };
}
