/**
 * Ranks the fields of a list's rows by how likely a reader is to want them first, for what they cost. So of a GitHub
 * issue's fields, `title`, `number` and `state` come early, and `node_id` and `comments_url` late. The chances come from
 * the named features and fitted weights in fields/.
 */
import type { Value } from "../../value/value.ts";
import { companionsAmong } from "../fields/companions.ts";
import { isConstantIn } from "../fields/constants.ts";
import { fieldsIn } from "../fields/named.ts";
import { CELL_TOKENS, type Profile, profilesOf } from "../fields/profile.ts";
import { respellingsAmong } from "../fields/respellings.ts";
import { worthsIn } from "../fields/worth.ts";
import { EACH } from "../survey/column.ts";
import type { List } from "../survey/list.ts";
import type { Survey } from "../survey/survey.ts";

export interface Field extends Profile {
  worth: number;
  /** Those that have to be shown with it. */
  companions: Field[];
  /** Whether it is the same in every row, and so is given once. */
  isConstant: boolean;
}

/** The fields, best first. */
export interface Fields {
  /** Those that rows can show. */
  all: Field[];
  /** Those of them that the focus names. */
  named: Field[];
  /** The fewest with which a row is worth showing: the named ones, and then the best. */
  needed: Field[];
  /** Those that a reader may well look for first, the needed ones among them. */
  key: Field[];
  /** Those that are the same in every row: all, the ones that a reader may well look for, and the named ones. */
  constants: { all: Field[]; key: Field[]; named: Field[] };
}

/** About the chance that a reader wants the field first. */
const WORTH = { keyConstant: 0.02, respelling: 0.05, nearFocus: 0.3, named: 5 };
const MIN_KEY_WORTH_PER_TOKEN = 0.0007;
/** Below 1, so that a likely field is not crowded out by several short and unlikely ones. */
const COST_EXPONENT = 0.7;
const MAX_NEEDED_FIELDS = 3;
/** A longer field is not worth losing rows for, where it would only tell them apart. */
const MAX_DISTINGUISHING_TOKENS = 16;
const MIN_TOLD_APART_SHARE = 0.9;

/** The fields, each with its companions and theirs. A constant one is given once, unless it names an inner item. */
export function withCompanions(fields: Field[]): Field[] {
  const all = new Set(fields);
  for (const { companions } of all)
    for (const companion of companions) if (!companion.isConstant || companion.path.includes(EACH)) all.add(companion);
  return [...all];
}

const byWorth = (a: Field, b: Field): number => b.worth - a.worth;

const worthPerToken = ({ worth, keyedTokens, presence }: Field): number =>
  presence === 0 ? 0 : worth / presence / (keyedTokens / presence) ** COST_EXPONENT;

/** The best fields, up to where they tell the rows apart. An id alone does that, but tells nothing. */
function neededOf(ranked: Field[]): Field[] {
  const needed: Field[] = [];
  let [distinct, isTelling] = [0, false];
  for (const field of ranked.slice(0, MAX_NEEDED_FIELDS)) {
    const rows = field.texts.map((_, row) => [...needed, field].map(({ texts }) => texts[row]).join("\n"));
    const different = new Set(rows).size;
    const isLong = field.tokens > MAX_DISTINGUISHING_TOKENS || field.path.includes(EACH);
    const isBoilerplate = isLong && field.variety < 0.5;
    if (isTelling ? different === distinct || isLong : isBoilerplate) continue;
    needed.push(field);
    distinct = different;
    isTelling = needed.length > 1 || field.topic === "name" || field.appearance === "words";
    if (isTelling && distinct >= MIN_TOLD_APART_SHARE * rows.length) break;
  }
  return needed.length > 0 ? needed : ranked.slice(0, 1);
}

/** @param rows A sample of the list. */
export function rankFields(list: List, rows: Value[], survey: Survey): Fields {
  const profiles = profilesOf(rows, survey);
  const worths = worthsIn(rows, profiles, survey);
  const areConstant = profiles.map((profile) => isConstantIn(list, profile));
  // Rows that are all alike still have to show something.
  const varies = profiles.some(({ presence }, at) => presence > 0 && !areConstant[at]);
  const fields = profiles
    .map(
      (profile, at): Field => ({
        ...profile,
        worth: worths[at],
        companions: [],
        isConstant: varies && areConstant[at],
      }),
    )
    .sort(byWorth);
  for (const field of respellingsAmong(fields)) field.worth = Math.min(field.worth, WORTH.respelling);
  fields.sort(byWorth);
  for (const [field, companions] of companionsAmong(fields)) field.companions = companions;
  const best = neededOf(fields.filter(({ isConstant }) => !isConstant));

  const inFocus = fieldsIn(survey.options.focus, fields);
  for (const field of inFocus.related) field.worth += WORTH.nearFocus * field.presence;
  for (const field of inFocus.named) {
    field.worth += WORTH.named;
    // An excerpt of a list of records is little more than its marks.
    if (field.appearance === "records") showWhole(field);
  }

  fields.sort((a, b) => worthPerToken(b) - worthPerToken(a));
  const all = fields.filter(({ isConstant }) => !isConstant);
  const constants = fields.filter(({ isConstant }) => isConstant);
  const named = withCompanions(inFocus.named).filter(({ isConstant }) => !isConstant);
  const needed = [...new Set([...named, ...best])];
  const key = all.filter(
    (field) => needed.includes(field) || field.worth > MIN_KEY_WORTH_PER_TOKEN * field.keyedTokens,
  );
  const keyConstants = constants.filter(
    (field) => field.worth > WORTH.keyConstant || key.some(({ companions }) => companions.includes(field)),
  );
  const namedConstants = inFocus.named.filter(({ isConstant }) => isConstant);
  return { all, named, needed, key, constants: { all: constants, key: keyConstants, named: namedConstants } };
}

function showWhole(field: Field): void {
  field.cellTokens = CELL_TOKENS.whole;
  field.tokens += field.cutTokens;
  field.keyedTokens += field.cutTokens;
  field.cutTokens = 0;
}
