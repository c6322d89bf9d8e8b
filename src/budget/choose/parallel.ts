/** Cuts lists of one length, such as `Timestamps` and `Values`, at the same indices. */
import type { Value } from "../../value/value.ts";
import { estimateText, HEADING_TOKENS, MARK_TOKENS } from "../estimate.ts";
import { CELL_TOKENS } from "../fields/profile.ts";
import type { Pins } from "../pins.ts";
import { MAX_RUN_ROWS } from "../survey/sample.ts";
import { totalsWithin } from "../totals.ts";
import type { ListRanking } from "./ranking.ts";
import { NO_FLOOR, Room } from "./room.ts";
import { addedGaps, type Chooser, plainRows, type Rows, tokensIn } from "./shown.ts";

const SHARES = { totals: 0.35, unusual: 0.3 };

/** The order is that of any list's rows, and an index is unusual if it is in any of the lists. */
export function chooseParallel(
  rankings: ListRanking[],
  room: number,
  pins: (Pins | undefined)[],
  chooser: Chooser,
): Rows[] {
  const { length } = rankings[0].list.survey;
  const share = room / rankings.length;
  const lists = rankings.map(({ totals }) => {
    const texts = totalsWithin(totals, SHARES.totals * share - HEADING_TOKENS);
    const tokens = MARK_TOKENS + (texts.length > 0 ? HEADING_TOKENS + estimateText(texts.join("; ")) : 0);
    return plainRows(length, new Map(), tokens, texts);
  });
  const pinsAt = pins.map((each) => (each instanceof Map ? each : undefined));
  // Long items share the room that the short ones leave.
  const cellTokens = Math.max(Math.min(CELL_TOKENS.typical, share / 2), room / length / 2);
  const free = new Room(room - tokensIn(lists));
  const add = (index: number, floor: number): boolean => {
    if (lists[0].rows.has(index)) return true;
    const items = rankings.map(({ list }, at) =>
      chooser.choose(list.rowAt(index) as Value, cellTokens, pinsAt[at]?.get(index)),
    );
    const marks = MARK_TOKENS * addedGaps(lists[0].rows, index, length);
    if (!free.spend(tokensIn(items) + marks * lists.length, floor)) return false;
    for (const [at, shown] of lists.entries()) {
      shown.rows.set(index, items[at]);
      shown.tokens += items[at].tokens + marks;
    }
    return true;
  };
  const addAll = (indices: Iterable<number>, floor: number): void =>
    free.takeTier(indices, floor, (index) => add(index, floor));
  const oddities = rankings.flatMap((ranking) => ranking.oddities).sort((a, b) => b.score - a.score);
  addAll(pinsAt.flatMap((each) => [...(each?.keys() ?? [])]) as number[], NO_FLOOR);
  addAll(
    rankings.flatMap(({ matches }) => matches.best),
    room / 4,
  );
  addAll([0, ...oddities.slice(0, 1).map(({ row }) => row), length - 1], 0);
  addAll(
    oddities.map(({ row }) => row),
    Math.max(0, free.left - SHARES.unusual * room),
  );
  addAll(rankings[0].sample(MAX_RUN_ROWS), 0);
  return lists;
}
