import type { BatchSharer, SharedWork } from "../value/shared-work.ts";
import type { Sink } from "../value/sink.ts";

/** A reader's next whole items of an open array. An `Extent` is all that it needs to pass over them. */
export interface NextItems<Extent> {
  /** Says where they start, and all else on which their reading depends. */
  place: string;
  /** Reads on as usual. Gives the extent if that passed on one batch of items, and did nothing else. */
  read(): Extent | undefined;
  /** Finds the extent without reading. A wrong guess only leaves this thread at a place where no other is. */
  measure(): Extent | undefined;
  skip(extent: Extent): void;
}

/** What the items are passed on to. */
export type Sharing = Pick<Sink, "sharers">;

interface ItemsResult<Extent> {
  extent: Extent;
  effects: unknown[];
}

const stateOf = (sharers: BatchSharer[] | undefined): string | undefined =>
  sharers?.map(({ state }) => state).join("\n");

function readForMain<Extent>(work: SharedWork, sink: Sharing, sharers: BatchSharer[], items: NextItems<Extent>): void {
  const { warnings } = work;
  const captures = sharers.map((sharer) => sharer.capture());
  const extent = items.read();
  const effects = captures.map((finish) => finish());
  const state = stateOf(sharers);
  if (extent === undefined || work.warnings > warnings || stateOf(sink.sharers?.()) !== state) return;
  work.results.set(`${items.place}\n${state}`, { extent, effects } satisfies ItemsResult<Extent>);
}

/** Gets a reader past its next items: it reads them, or passes over them because another thread does. */
export function readOrSkip<Extent>(work: SharedWork | undefined, sink: Sharing, items: NextItems<Extent>): void {
  const sharers = work && sink.sharers?.();
  let extent: Extent | undefined;
  if (sharers && !work.isWorker) {
    const result = work.take<ItemsResult<Extent>>(`${items.place}\n${stateOf(sharers)}`);
    result?.effects.forEach((effect, index) => void sharers[index].add(effect));
    extent = result?.extent;
  } else if (sharers && work.isOwnTurn) {
    readForMain(work, sink, sharers, items);
    return;
  } else if (sharers) extent = items.measure();
  if (extent === undefined) items.read();
  else items.skip(extent);
}
