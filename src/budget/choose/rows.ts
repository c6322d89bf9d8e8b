/**
 * Chooses the rows of a list, and their fields.
 *
 * 1. If every row fits with the fields that tell rows apart, every row is shown, with as many fields as fit.
 * 2. Otherwise the list gets totals, and narrow rows in this order: pinned, matching the focus, the first and the last,
 *    errors, unusual, and a sample.
 * 3. What is left names the dropped fields, lengthens the cells that were cut, and shows rows more fully: those that
 *    match the focus, and the first as an example.
 */
import type { Step } from "../../value/pointer.ts";
import { estimateKeys, HEADING_TOKENS } from "../estimate.ts";
import { CELL_TOKENS } from "../fields/profile.ts";
import type { Pins } from "../pins.ts";
import { nameOf } from "../survey/column.ts";
import type { List } from "../survey/list.ts";
import { MAX_RUN_ROWS } from "../survey/sample.ts";
import type { Field, Fields } from "./fields.ts";
import { type Layout, layoutFor } from "./layout.ts";
import type { ListRanking } from "./ranking.ts";
import { NO_FLOOR } from "./room.ts";
import { constantTokensOf, RowSet } from "./row-set.ts";
import type { Chooser, Rows } from "./shown.ts";

/** The most that each step takes of a list's room. */
const SHARES = {
  totals: 0.4,
  focus: 0.4,
  unusual: 0.3,
  cells: 0.25,
  example: 0.2,
  constants: 0.15,
  names: 0.1,
  errors: 0.04,
  // A constant is paid for only once, so even an unlikely one is worth more than a minor field in every row.
  minorConstants: 0.02,
};
/** Where rows are cut, those that are shown are about this wide. */
const MAX_SAMPLE_ROW_TOKENS = 72;
/** A shorter list is easily added up. */
const MIN_TOTALLED_ROWS = 10;
/** About what it takes to show the field in which a row is unusual. */
const ODDITY_TOKENS = 20;
/** Enough to name a few of the dropped fields. */
const FIRST_NAMES_TOKENS = 12;
const MAX_EXCESS_SHARE = 0.1;
const MAX_LAYOUTS = 3;

interface Task {
  ranking: ListRanking;
  length: number;
  room: number;
  pins: Map<number, Pins>;
  chooser: Chooser;
  /** What is set aside to show the matches of the focus in full. */
  forFocus: number;
  /** Of the whole first row. */
  exampleTokens: number;
}

const showsAll = (layout: Layout, { all }: Fields): boolean =>
  layout.fields.filter(({ isConstant }) => !isConstant).length === all.length;

function pinsByIndex({ map }: List, pins: Map<Step, Pins> = new Map()): Map<number, Pins> {
  if (!map || pins.size === 0) return pins as Map<number, Pins>;
  return new Map(map.keys.flatMap((key, index) => (pins.has(key) ? [[index, pins.get(key) as Pins]] : [])));
}

/**
 * The layout with which every row fits, if there is one.
 * @param excess By how many tokens an earlier layout was too hopeful.
 */
function layoutForAll(task: Task, excess: number): Layout | undefined {
  const { ranking, length, pins, chooser, forFocus, exampleTokens } = task;
  const room = task.room * chooser.widthShare;
  const { list, fields, oddities } = ranking;
  const arePinned = pins.size === length;
  if (!arePinned && (list.isStreamed || length > list.survey.options.capacity)) return undefined;
  const keyTokens = estimateKeys(list.map?.keys ?? []);
  const errors = oddities.filter(({ isError }) => isError).length;
  const forErrors = Math.min(errors * ODDITY_TOKENS, Math.max(ODDITY_TOKENS, SHARES.errors * room));
  const { constants } = fields;
  const forKeyConstants = Math.max(
    constantTokensOf(constants.named),
    Math.min(constantTokensOf(constants.key), SHARES.constants * room),
    Math.min(constantTokensOf(constants.all), SHARES.minorConstants * room),
  );
  const forOtherConstants = constantTokensOf(constants.all) - forKeyConstants;
  const free = room - excess - keyTokens - forFocus - forErrors - forKeyConstants;
  const within = (tokens: number, needed: Field[], candidates = fields.all): Layout =>
    layoutFor(candidates, needed, tokens / length, chooser.format, false);
  const needed = arePinned ? [] : fields.needed;
  const lacking = length * within(0, needed).tokens + HEADING_TOKENS - free;
  if (lacking > 0 && !arePinned) {
    chooser.noteShortfall(1 + lacking / room);
    return undefined;
  }
  const forHeading = constants.all.length > 0 ? HEADING_TOKENS : 0;
  const widest = within(free - forOtherConstants - forHeading, needed);
  if (showsAll(widest, fields) && !widest.hasExcerpts) return widest;
  // The key fields leave only a little for the last mark. Further fields share the rest with the later steps.
  const forLastMark = HEADING_TOKENS + Math.min(FIRST_NAMES_TOKENS, (SHARES.names * room) / 2);
  const key = within(free - forLastMark, needed, fields.key);
  // The cells of the needed fields are completed before any further field is shown.
  const forWholeCells = length * needed.reduce((sum, { cutTokens }) => sum + cutTokens, 0);
  const quarter = Math.max(0, free - length * key.tokens - forWholeCells) / 4;
  const forLater =
    forWholeCells +
    Math.min(quarter, exampleTokens) +
    Math.min(quarter, 2 * SHARES.names * room + forOtherConstants) +
    (widest.hasExcerpts ? quarter : 0);
  const layout = within(free - forLastMark - forLater, key.fields);
  if (quarter === 0) return layout;
  const whole = (field: Field): Field => (needed.includes(field) ? { ...field, cellTokens: CELL_TOKENS.whole } : field);
  return { ...layout, fields: layout.fields.map(whole) };
}

function showAllRows({ ranking, length, room, pins, chooser, forFocus }: Task, layout: Layout): RowSet {
  const { fields, totals, oddities } = ranking;
  const rows = new RowSet(ranking, layout, room, pins, chooser);
  const leaving = (share: number): number => forFocus + share * Math.max(0, rows.left - forFocus);
  rows.addRows(Array(length).keys(), NO_FLOOR);
  const beforeConstants = rows.left;
  rows.addConstants(fields.constants.named, NO_FLOOR);
  rows.addConstants(fields.constants.key, Math.min(0, rows.left - SHARES.constants * room));
  rows.addConstants(fields.constants.all, beforeConstants - SHARES.minorConstants * room);
  const errors = oddities.filter(({ isError }) => isError);
  rows.addOddities(errors, leaving(0.2));
  rows.addOddities(oddities.filter(({ isError }) => !isError).slice(0, 1), leaving(0.5));
  rows.addConstants(fields.constants.all, leaving(showsAll(layout, fields) ? 0 : 0.7));
  rows.nameDroppedFields(Math.min(SHARES.names * room, rows.left - leaving(0.5)));
  const shown = layout.fields.map(({ path }) => nameOf(path));
  const isShown = (name: string): boolean =>
    shown.some((field) => field === "" || name === field || name.startsWith(`${field}[`));
  const ofDropped =
    length < MIN_TOTALLED_ROWS
      ? []
      : totals.filter(({ column }) => !isShown(nameOf(column.path)) && !rows.givesOnce(column.path));
  rows.addTotals(ofDropped, Math.min(SHARES.names * room, rows.left - leaving(0.5)));
  rows.addOddities(oddities, leaving(0.85));
  return rows;
}

/** A layout goes by a sample. Where it was too hopeful, a narrower one is tried. */
function tryAllRows(task: Task): RowSet | undefined {
  for (let [tries, excess] = [0, 0]; tries < MAX_LAYOUTS; tries++) {
    const layout = layoutForAll(task, excess);
    if (!layout) break;
    const rows = showAllRows(task, layout);
    if (rows.left >= -MAX_EXCESS_SHARE * task.room || task.pins.size === task.length) return rows;
    excess -= rows.left;
  }
  return undefined;
}

function showSomeRows({ ranking, length, room, pins, chooser, forFocus, exampleTokens }: Task): RowSet {
  const { fields, matches, oddities, totals, sample } = ranking;
  const width = Math.min(MAX_SAMPLE_ROW_TOKENS, room / Math.max(4, pins.size + 2));
  const best = pins.size > 0 && width < MAX_SAMPLE_ROW_TOKENS ? [] : fields.needed.slice(0, fields.named.length + 1);
  const needed = [...fields.named, ...best];
  const within = (tokens: number): Layout => layoutFor(fields.all, needed, tokens, chooser.format, true);
  // In a small room, the mark for dropped fields would take more than dropping them saves.
  const wider = within(Math.min(MAX_SAMPLE_ROW_TOKENS, width + HEADING_TOKENS / 2));
  const layout = showsAll(wider, fields) ? wider : within(width);
  const rows = new RowSet(ranking, layout, room, pins, chooser);
  const dropsFields = !showsAll(layout, fields);
  const errors = oddities.filter(({ isError }) => isError);
  // Each of these includes the one before.
  const forNames = dropsFields || fields.constants.all.length > 0 ? HEADING_TOKENS + (SHARES.names * room) / 2 : 0;
  const forMatches = forNames + (dropsFields || layout.hasExcerpts ? forFocus : 0);
  const forExample = forMatches + (dropsFields ? Math.min(exampleTokens, SHARES.example * room) : 0);
  const forCells = forExample + (layout.hasExcerpts ? SHARES.cells * room : 0);

  rows.addRows(pins.keys(), NO_FLOOR);
  rows.addConstants(fields.constants.named, 0);
  rows.addRows(matches.best.slice(0, 1), 0);
  rows.addOddities(errors.slice(0, 1), 0);
  rows.addConstants(
    dropsFields ? fields.constants.key : fields.constants.all,
    Math.max(0, rows.left - SHARES.constants * room),
  );
  const ofVarying = totals.filter(({ column }) => !rows.givesOnce(column.path));
  if (length >= MIN_TOTALLED_ROWS) rows.addTotals(ofVarying, Math.min(rows.left, SHARES.totals * room));
  rows.addRows(matches.best, Math.max(forMatches, rows.left / 4));
  rows.addRows([0], 0);
  rows.addOddities(oddities.filter(({ isError }) => !isError).slice(0, 1), forNames);
  rows.addRows([length - 1], forNames);
  rows.addOddities(oddities, Math.max(forMatches, rows.left - SHARES.unusual * room));
  rows.addOddities(errors, Math.max(forMatches, rows.left / 8));
  rows.addRows(matches.others, Math.max(forCells, rows.left / 2));
  // Neighbours share a mark, so narrow rows come in longer runs.
  rows.addRows(sample(Math.min(MAX_RUN_ROWS, Math.ceil((4 * rows.markTokens) / layout.tokens))), forCells);
  rows.closeGaps();
  rows.nameDroppedFields(SHARES.names * room);
  return rows;
}

function showMoreOfRows({ ranking, forFocus, exampleTokens }: Task, rows: RowSet): void {
  const spare = Math.max(0, rows.left - forFocus);
  const hasExample = !showsAll(rows.layout, ranking.fields);
  rows.lengthenCells(forFocus + (hasExample ? Math.min(exampleTokens, spare / 2) : 0));
  const matching = ranking.matches.best.filter((index) => rows.has(index));
  for (const [done, index] of matching.entries()) {
    rows.showFuller(index, Math.min(rows.left, Math.max(CELL_TOKENS.typical, rows.left / (matching.length - done))));
  }
  // The first row gets all that is left. If it doesn't need that much, so does the next.
  const others = rows.incomplete.filter((index) => !matching.includes(index));
  rows.takeTier(others, 0, (index, tokens) => rows.showFuller(index, tokens));
}

export function chooseRows(
  ranking: ListRanking,
  room: number,
  pins: Map<Step, Pins> | undefined,
  chooser: Chooser,
): Rows {
  const { list, matches } = ranking;
  const tokensOf = (index: number): number => chooser.survey.tokensOf(list.rowAt(index) ?? null);
  const task: Task = {
    ranking,
    length: list.survey.length,
    room,
    pins: pinsByIndex(list, pins),
    chooser,
    forFocus: Math.min(
      SHARES.focus * room,
      matches.best.reduce((sum, index) => sum + tokensOf(index), 0),
    ),
    exampleTokens: tokensOf(0),
  };
  const rows = tryAllRows(task) ?? showSomeRows(task);
  showMoreOfRows(task, rows);
  return rows.finish();
}
