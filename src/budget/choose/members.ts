/**
 * Shares the room of a record among its members. Room for every row of its main lists is set aside first. Small members
 * are shown whole, the most telling first. The large ones share the rest by the square root of their size, so that none
 * crowds out the others.
 */

import { quantityOf } from "../../value/exact-sum.ts";
import { isBlank, isContainer, isObject, type JsonObject, keysOf, type Value } from "../../value/value.ts";
import { estimateKeys, MARK_TOKENS } from "../estimate.ts";
import { isUnitKey } from "../fields/topics.ts";
import { type Pins, WHOLE } from "../pins.ts";
import type { Survey } from "../survey/survey.ts";
import { isError, isLink, roleOf } from "../vocabulary.ts";
import { OVERVIEW_SHARE, reserveOverviews } from "./overview.ts";
import { type Chooser, type Members, type Shown, tokensIn } from "./shown.ts";

export const MAX_SMALL_TOKENS = 48;
/** What small members may take while large ones want more. */
const SMALL_SHARE = 0.4;
/** What lists leave to members that report an error. */
const ERROR_SHARE = 0.1;
/** A large member gets at least this much, or nothing. */
const MIN_LARGE_TOKENS = 28;
/** Beyond this many times the room, a greater size earns no greater share. */
const MAX_SIZE_FACTOR = 16;
const MUCH_LEFT_SHARE = 0.15;
/** Estimates are fractions, so that a sum less one of its terms may fall just short of the other. */
const ROUNDING = 1e-6;
const MIN_PARALLEL_ITEMS = 6;
const MAX_ERROR_DEPTH = 4;

/** By how much a member's claim to room is multiplied. */
const WEIGHTS = { focus: 16, error: 8, named: 4, plain: 1, dull: 0.25 };

/** The keys in groups: lists of one length together, and any other member by itself. */
export function groupsOf(object: JsonObject, keys: string[], survey: Survey): string[][] {
  const groups: string[][] = [];
  const byLength = new Map<number, string[]>();
  for (const key of keys) {
    const value = object[key];
    const length = Array.isArray(value) ? value.length : 0;
    // Wide records have fields to choose among, and so are a list of their own.
    const isColumn = length >= MIN_PARALLEL_ITEMS && !isWideRecord((value as Value[])[0], survey);
    const parallel = isColumn ? byLength.get(length) : undefined;
    if (parallel) parallel.push(key);
    else groups.push([key]);
    if (isColumn && !parallel) byLength.set(length, groups[groups.length - 1]);
  }
  return groups;
}

const isWideRecord = (value: Value, survey: Survey): boolean =>
  isObject(value) && survey.tokensOf(value) > MAX_SMALL_TOKENS;

function holdsError(key: string, value: Value, depth: number): boolean {
  if (isError(value, roleOf(key))) return true;
  return isObject(value) && depth > 0 && Object.keys(value).some((inner) => holdsError(inner, value[inner], depth - 1));
}

function weightOf(key: string, value: Value, survey: Survey): number {
  if (survey.options.focus?.wordsInKey(key) || survey.matchesFocus(value)) return WEIGHTS.focus;
  if (holdsError(key, value, MAX_ERROR_DEPTH)) return WEIGHTS.error;
  if (isLink(value) || (isBlank(value) && survey.tokensOf(value) < MARK_TOKENS)) return WEIGHTS.dull;
  if (roleOf(key) !== undefined && !isContainer(value)) return WEIGHTS.named;
  return key.startsWith("_") ? 2 * WEIGHTS.dull : WEIGHTS.plain;
}

/** The units that are shown though none of the numbers beside them is. */
function bareUnitsAmong(object: JsonObject, shown: Map<string, Shown>): string[] {
  const numbers = Object.keys(object).filter((key) => quantityOf(object[key]) !== undefined);
  return numbers.length === 0 || numbers.some((key) => shown.has(key)) ? [] : [...shown.keys()].filter(isUnitKey);
}

interface Group {
  keys: string[];
  keyTokens: number;
  /** With the keys. */
  tokens: number;
  weight: number;
  isPinned: boolean;
}

/** The room that is set aside for lists. Where some members match the focus, the others get none. */
function reservesOf(object: JsonObject, large: Group[], room: number, chooser: Chooser): Map<Group, number> {
  const inFocus = large.filter(({ weight }) => weight === WEIGHTS.focus);
  const single = (inFocus.length > 0 ? inFocus : large).filter(({ keys }) => keys.length === 1);
  const tokens = reserveOverviews(
    single.map(({ keys }) => object[keys[0]]),
    room,
    chooser,
  );
  return new Map(single.flatMap((group, at) => (tokens[at] > 0 ? [[group, Math.min(group.tokens, tokens[at])]] : [])));
}

export function chooseMembers(
  object: JsonObject,
  room: number,
  pins: Map<unknown, Pins> | undefined,
  chooser: Chooser,
): Members {
  const { survey } = chooser;
  const members = new Map<string, Shown>();
  const allKeys = keysOf(object);
  for (const key of allKeys) if (pins?.get(key) === WHOLE) members.set(key, chooser.choose(object[key], 0, WHOLE));
  const groups = groupsOf(
    object,
    allKeys.filter((key) => !members.has(key)),
    survey,
  ).map((keys): Group => {
    const keyTokens = estimateKeys(keys);
    return {
      keys,
      keyTokens,
      tokens: keys.reduce((sum, key) => sum + survey.tokensOf(object[key]), keyTokens),
      weight: keys.reduce((most, key) => Math.max(most, weightOf(key, object[key], survey)), 0),
      isPinned: keys.some((key) => pins?.has(key)),
    };
  });
  const leastTokens = groups.reduce((sum, { tokens }) => sum + Math.min(tokens, MAX_SMALL_TOKENS), 0);
  const forMark = leastTokens > room ? MARK_TOKENS : 0;
  let left = room - 1 - forMark;
  const show = ({ keys, keyTokens, isPinned }: Group, share: number): void => {
    const shown = chooser.chooseGroup(object, keys, Math.max(0, share - keyTokens + ROUNDING), pins);
    const tokens = keyTokens + tokensIn(shown);
    // Estimates are rough, so a member that was cut to a fair share stays even if it came out larger.
    const hasShrunk = share - keyTokens >= MIN_LARGE_TOKENS && shown.every(({ kind }) => kind !== "whole");
    if (!isPinned && !hasShrunk && tokens > left + MARK_TOKENS) return;
    for (const [at, key] of keys.entries()) members.set(key, shown[at]);
    left -= tokens;
  };
  const isSmall = ({ tokens, isPinned }: Group): boolean =>
    !isPinned && tokens <= Math.min(MAX_SMALL_TOKENS, Math.max(2 * MARK_TOKENS, room / 2));
  const small = groups.filter(isSmall).sort((a, b) => b.weight / Math.sqrt(b.tokens) - a.weight / Math.sqrt(a.tokens));
  const showSmall = (floor: number): void => {
    for (const group of small)
      if (!members.has(group.keys[0]) && group.tokens <= left - floor) show(group, group.tokens);
  };
  const large = groups.filter((group) => !isSmall(group));
  const forErrors = Math.min(ERROR_SHARE * left, tokensIn(groups.filter(({ weight }) => weight === WEIGHTS.error)));
  const reserved = reservesOf(object, large, OVERVIEW_SHARE * left - forErrors, chooser);
  let forLists = [...reserved.values()].reduce((sum, tokens) => sum + tokens, 0);
  showSmall(Math.min(tokensIn(large), Math.max(forLists, (1 - SMALL_SHARE) * left)));

  const claimOf = ({ tokens, weight }: Group): number =>
    Math.sqrt(weight * Math.min(tokens, MAX_SIZE_FACTOR * room + 1));
  const places = left < MARK_TOKENS ? 0 : Math.max(1, reserved.size + Math.floor((left - forLists) / MIN_LARGE_TOKENS));
  const sharing = large
    .filter(({ keyTokens, isPinned }) => isPinned || keyTokens < left)
    .sort((a, b) => Number(reserved.has(b)) - Number(reserved.has(a)) || claimOf(b) - claimOf(a))
    .filter(({ isPinned }, rank) => isPinned || rank < places)
    .reverse();
  // The smallest go first, and leave to the others what they don't need.
  let claims = sharing.reduce((sum, group) => sum + claimOf(group), 0);
  for (const [done, group] of sharing.entries()) {
    const free = left - forLists;
    const equal = free / (sharing.length - done);
    const own = reserved.get(group) ?? 0;
    show(group, own + Math.max((free * claimOf(group)) / claims, equal / 3, Math.min(equal, MIN_LARGE_TOKENS)));
    claims -= claimOf(group);
    forLists -= own;
  }
  for (const group of sharing) {
    const used = group.keys.reduce((sum, key) => sum + (members.get(key)?.tokens ?? Number.NaN), group.keyTokens);
    // What the largest left over goes back to one that it completes or, if it is much, to any that was cut.
    const isMuch = left > MUCH_LEFT_SHARE * room && group !== sharing.at(-1);
    if (!(used < group.tokens && (isMuch || group.tokens <= used + left))) continue;
    left += used;
    show(group, Math.min(left, group.tokens));
  }
  showSmall(0);
  for (const key of bareUnitsAmong(object, members)) if (!pins?.has(key)) members.delete(key);
  const tokens = room - left - forMark + (members.size < allKeys.length ? MARK_TOKENS : 0);
  return { kind: "members", tokens, object, members, isRow: false };
}
