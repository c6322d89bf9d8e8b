/**
 * Sets room aside for the main lists of a record, before its other members get any. Each, the largest first, gets what
 * it takes to show all its rows at all. Then each gets what it takes to show them with their key fields.
 */
import { isContainer, isObject, sizeOf, type Value } from "../../value/value.ts";
import { estimateKeys, HEADING_TOKENS } from "../estimate.ts";
import type { FormatTraits } from "../format.ts";
import type { List } from "../survey/list.ts";
import type { Field } from "./fields.ts";
import { layoutFor } from "./layout.ts";
import type { ListRanking } from "./ranking.ts";
import type { Chooser } from "./shown.ts";

/** The most of a record's room that is set aside. The rest is for its counts and an outline. */
export const OVERVIEW_SHARE = 0.93;
/** The main members share this part of it by their size, so that none goes without, though its rows don't fit. */
const FLOOR_SHARE = 0.6;
/** A member with this share of the largest one's tokens is a main one too. */
const MIN_MAIN_SHARE = 0.15;
const MAX_MAIN_MEMBERS = 4;
const MAX_DEPTH = 3;
const MIN_ROWS = 4;
const MIN_ROW_TOKENS = 4;
/** A list also pays for its marks, and for the rows that are unusual. */
const MARGIN = 1.2;

/** The room in which a list shows every row: with the needed fields, and with the key fields. */
interface Overview {
  least: number;
  full: number;
}

const NONE: Overview = { least: 0, full: 0 };

function overviewOf({ list, fields }: ListRanking, format: FormatTraits): Overview {
  const keyTokens = estimateKeys(list.map?.keys ?? []);
  const roomFor = (shown: Field[]): number =>
    MARGIN * (HEADING_TOKENS + keyTokens + list.survey.length * layoutFor([], shown, 0, format, false).tokens);
  return { least: roomFor(fields.needed), full: roomFor(fields.key) };
}

function mainOf(values: Value[], { survey }: Chooser): Value[] {
  const largest = values.reduce<number>((most, value) => Math.max(most, survey.tokensOf(value)), 0);
  return values
    .filter((value) => survey.tokensOf(value) >= MIN_MAIN_SHARE * largest)
    .sort((a, b) => survey.tokensOf(b) - survey.tokensOf(a))
    .slice(0, MAX_MAIN_MEMBERS);
}

/** Of the value if it is a list, or else of the main lists inside it. Lists that can't fit `room` don't count. */
function overviewIn(value: Value, room: number, chooser: Chooser, depth = 0): Overview {
  if (!isContainer(value)) return NONE;
  const { survey, format } = chooser;
  if (Array.isArray(value) && value.length === 1 && depth < MAX_DEPTH)
    return overviewIn(value[0], room, chooser, depth + 1);
  if (isObject(value) && !survey.listOf(value)) {
    const members = depth < MAX_DEPTH ? mainOf(Object.values(value), chooser) : [];
    return members.reduce<Overview>(({ least, full }, member) => {
      const inner = overviewIn(member, room - least, chooser, depth + 1);
      return { least: least + inner.least, full: full + inner.full };
    }, NONE);
  }
  if (sizeOf(value) < MIN_ROWS || sizeOf(value) * MIN_ROW_TOKENS > room) return NONE;
  const overview = overviewOf(chooser.rankingOf(survey.listOf(value) as List), format);
  return overview.least <= room ? overview : NONE;
}

/** The tokens that are set aside for each of a record's large members, out of `room`. Most get none. */
export function reserveOverviews(members: Value[], room: number, chooser: Chooser): number[] {
  const main = mainOf(members, chooser);
  // By the square, a member of like size gets a like share, and a much smaller one next to none.
  const claims = members.map((member) => (main.includes(member) ? chooser.survey.tokensOf(member) ** 2 : 0));
  const allClaims = claims.reduce((sum, claim) => sum + claim, 0);
  const reserved = claims.map((claim) => (FLOOR_SHARE * room * claim) / allClaims);
  let left = (1 - FLOOR_SHARE) * room;
  const raise = (member: Value, tokens: number): void => {
    const at = members.indexOf(member);
    const added = Math.min(left, Math.max(0, tokens - reserved[at]));
    reserved[at] += added;
    left -= added;
  };
  const overviews = main.map((member) => {
    const overview = overviewIn(member, reserved[members.indexOf(member)] + left, chooser);
    raise(member, overview.least);
    return overview;
  });
  for (const [at, member] of main.entries()) raise(member, overviews[at].full);
  return overviews.some(({ least }) => least > 0) ? reserved : members.map(() => 0);
}
