/** The named features of a field: first its own, and then those that it has beside better fields. */
import { countsOf } from "../../value/counts.ts";
import { EACH } from "../survey/column.ts";
import { CELL_TOKENS, keysIn, type Profile, textOf } from "./profile.ts";
import { demandFor, isStatusValue, keyWordsOf, topicOf } from "./topics.ts";

/** Each name, with how strongly the field has it. A flag that is false counts as 0. */
export type Features = Record<string, number | boolean>;

/** A field is compared with this many better ones. */
const MAX_RIVALS = 10;
const MIN_REPEATED_SHARE = 0.8;

/** Appearances that do the same job. */
function formOf({ appearance }: Profile): string {
  if (appearance === "epoch") return "time";
  return /^(?:words?|code|path|email|dotted)$/.test(appearance) ? "text" : appearance;
}

/** What a field does for a reader, who seldom wants two that do the same. */
function jobOf(field: Profile): string {
  const form = formOf(field);
  if (form === "number") return field.topic === "id" ? "id" : "number";
  return form === "text" ? field.topic : form;
}

function spreadOf({ distinct, variety, filled }: Profile): string {
  if (distinct <= 1) return filled.length > 1 ? "constant" : "lone";
  if (variety > 0.9) return "unique";
  return variety > 0.4 ? "varied" : "few values";
}

function keyFeatures(field: Profile): Features {
  const { words, topic, wrapping } = field;
  const form = formOf(field);
  const keys = keysIn(field);
  const demand = demandFor(words.at(-1));
  const features: Features = {
    [`about ${topic}`]: 1,
    [`about ${topic}, ${form}`]: 1,
    [`about ${topic}, ${spreadOf(field)}`]: 1,
    [`about ${topic}, in one word`]: words.length === 1,
    [`ends in "${words.at(-1)}"`]: 1,
    // Twice as strong, since few lists share a whole key and those that do mostly mean the same by it.
    [`is "${words.join(" ")}"`]: Math.min(2, words.length),
    [`ends in a word that is ${demand}`]: 1,
    [`is a word that is ${demand}`]: words.length === 1,
    [`about ${topic}, ${demand}`]: 1,
    [`${form}, ${demand}`]: 1,
    "words in key": Math.log(Math.max(1, words.length)),
    "digit in key": /\d/.test(keys.at(-1) ?? ""),
    "private key": keys.some((key) => /^[_$@]/.test(key)),
    wrapped: wrapping,
  };
  for (const word of words.slice(0, -1)) {
    features[`narrowed by ${topicOf(word)}`] = 1;
    features[`narrowed by "${word}"`] = 1;
    features[`narrowed by a word that is ${demandFor(word)}`] = 1;
  }
  // `created_at` and `creationTime` say the same.
  if (form === "time") for (const word of words) features[`time of ${topicOf(word)}`] = 1;
  for (const key of keys.slice(0, -1 - wrapping)) {
    const word = keyWordsOf(key).at(-1);
    const outer = topicOf(word);
    features[`within a word that is ${demandFor(word)}`] = 1;
    features[`within ${outer}`] = 1;
    features[`about ${topic}, within ${outer}`] = 1;
  }
  return features;
}

function valueFeatures(field: Profile): Features {
  const { appearance, filled, presence, tokens, texts } = field;
  const form = formOf(field);
  const commonest = Math.max(...countsOf(texts).values()) / texts.length;
  const features: Features = {
    [`looks like ${appearance}`]: 1,
    [spreadOf(field)]: 1,
    [`${spreadOf(field)}, ${form}`]: 1,
    absence: 1 - presence,
    "mostly absent": presence < 0.5,
    "share of commonest value": commonest,
    [`length, ${form}`]: Math.log(1 + tokens / Math.max(presence, 0.02)) / 2,
    "long text": field.cellTokens === CELL_TOKENS.excerpt,
  };
  const shareOf = (pattern: RegExp): number =>
    filled.filter((value) => pattern.test(textOf(value))).length / filled.length;
  if (form === "number") {
    features["zero or less"] = shareOf(/^(?:0(?:\.0*)?|-1)$/);
    features.fractions = shareOf(/\.\d*[1-9]/);
    features["one digit"] = shareOf(/^\d$/);
  } else if (form === "text") {
    features.capitalized = shareOf(/^\p{Lu}\p{Ll}/u);
    features["holds words"] = shareOf(/\p{L}{4}/u);
    features["holds statuses"] = filled.filter((value) => isStatusValue(textOf(value))).length / filled.length;
    features["holds markup"] = shareOf(/^[<{[]/);
  }
  return features;
}

function placeFeatures(field: Profile, at: number, areKeysSorted: boolean): Features {
  const { parts, path, wrapping } = field;
  const around = parts.slice(0, parts.length - wrapping);
  const sideParts = around.filter((part) => part === "side").length;
  return {
    "side parts around": sideParts,
    "main parts around": around.filter((part) => part === "main").length,
    "wrappers around": around.filter((part) => part === "wrapper").length,
    "arrays around": path.filter((step) => step === EACH).length,
    [`in an array, ${jobOf(field)}`]: path.includes(EACH),
    [`in a side part, ${jobOf(field)}`]: sideParts > 0,
    // Most lists give their telling fields first, unless they give them by the alphabet.
    "fields before": areKeysSorted ? 0 : Math.log(1 + at),
    [`first field, ${formOf(field)}`]: !areKeysSorted && at === 0,
  };
}

function areSorted(fields: Profile[]): boolean {
  const keys = [...new Set(fields.map(({ path }) => String(path[0]).toLowerCase()))];
  return keys.filter((key, at) => at > 0 && key < keys[at - 1]).length < keys.length / 6;
}

/** For each field of a list, what its key, its values and its place say. */
export function ownFeatures(fields: Profile[]): Features[] {
  const areKeysSorted = areSorted(fields);
  const firstWorded = fields.find(({ appearance, distinct }) => appearance === "words" && distinct > 1);
  const byJob = Map.groupBy(fields, jobOf);
  const haveName = byJob.get("name")?.some(({ path, distinct }) => distinct > 1 && !path.includes(EACH));
  const byFirstWord = countsOf(fields.map(({ words }) => words[0]));
  const keys = new Set(fields.map(({ words }) => words.join(" ")));
  const stems = new Set(fields.flatMap(({ words }) => [words.slice(0, -1).join(" "), words.slice(1).join(" ")]));
  return fields.map((field, at) => {
    const { words } = field;
    const alike = byJob.get(jobOf(field)) as Profile[];
    return {
      ...keyFeatures(field),
      ...valueFeatures(field),
      ...placeFeatures(field, at, areKeysSorted),
      "fields with its job": Math.log(alike.length),
      [`rows have no name, ${jobOf(field)}`]: !haveName,
      "first worded field": field === firstWorded,
      "first with its job": !areKeysSorted && alike[0] === field,
      "extends another key":
        words.length > 1 && (keys.has(words.slice(0, -1).join(" ")) || keys.has(words.slice(1).join(" "))),
      "another key extends it": stems.has(words.join(" ")),
      "keys that start alike": Math.log(byFirstWord.get(words[0]) as number),
    };
  });
}

/** Whether a field mostly holds the text of another, as a link holds an id. */
function holds(field: Profile, other: Profile): boolean {
  if (other.distinct < Math.max(2, field.distinct / 2)) return false;
  const holding = field.texts.filter((own, row) => {
    const text = other.texts[row];
    // A short text may stand in a long one by chance.
    return text !== "" && (text.length >= 3 ? own.includes(text) : own === text);
  });
  return holding.length > 0 && holding.length >= MIN_REPEATED_SHARE * field.texts.filter(Boolean).length;
}

/**
 * For each field, how it stands among the others.
 * @param scores What their own features add up to.
 */
export function rivalFeatures(fields: Profile[], scores: number[]): Features[] {
  const order = [...fields.keys()].sort((a, b) => scores[b] - scores[a]);
  const top = scores[order[0]];
  const logTotal = top + Math.log(scores.reduce((sum, score) => sum + Math.exp(score - top), 0));
  const rivals: Profile[] = [];
  const jobs = new Map<string, number>();
  const features: Features[] = [];
  for (const at of order) {
    const field = fields[at];
    const job = jobOf(field);
    const better = jobs.get(job) ?? 0;
    const isConstant = field.distinct <= 1;
    features[at] = {
      base: 1,
      "own score": scores[at] - logTotal,
      "better fields with its job": Math.log(1 + better),
      [`best for its job, ${job}`]: better === 0 && !isConstant,
      [`job ${job}`]: 1,
      constant: isConstant,
      "holds a better field": rivals.some((rival) => holds(field, rival)),
      "within a better field": rivals.some((rival) => holds(rival, field)),
    };
    if (isConstant) continue;
    jobs.set(job, better + 1);
    if (rivals.length < MAX_RIVALS) rivals.push(field);
  }
  return features;
}

export type Weights = Record<string, number>;

export function scoreOf(features: Features, weights: Weights): number {
  let score = 0;
  for (const [name, value] of Object.entries(features)) score += Number(value) * (weights[name] ?? 0);
  return score;
}

/** For each field, how likely a reader is to want it first. */
export function chancesOf(fields: Profile[], weights: { own: Weights; rival: Weights }): number[] {
  const scores = ownFeatures(fields).map((features) => scoreOf(features, weights.own));
  return rivalFeatures(fields, scores).map((features) => 1 / (1 + Math.exp(-scoreOf(features, weights.rival))));
}
