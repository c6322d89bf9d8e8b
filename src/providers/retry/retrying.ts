import { isObject, type JsonObject, keysOf, setMember, type Value, withMembers } from "../../value/value.ts";
import type { RetriedTurn, StoppedCall } from "../memory.ts";
import type { Shape } from "../shape.ts";

/**
 * What has to be known of an API to let its model try again. An attempt is one whole reply of the provider, as the model
 * wrote it. No method changes an argument, but `putBack`.
 */
export interface Retrying {
  /** The shape of what `callsIn` gives. */
  call: Shape;
  /** All that an attempt leaves to the program. None if it broke off, or can't be answered with text. */
  callsIn(attempt: JsonObject, request: JsonObject): JsonObject[];
  /** An attempt and the results of its stopped calls, as they stand in a history. */
  entriesOf(attempt: JsonObject, stopped: StoppedCall[], request: JsonObject): JsonObject[];
  /** The request that continues after those entries. */
  followUp(request: JsonObject, attempt: JsonObject, entries: JsonObject[]): JsonObject;
  withoutCalls(attempt: JsonObject): JsonObject;
  /** One reply with the content and the usage of both. */
  join(earlier: JsonObject, later: JsonObject): JsonObject;

  /** What a client keeps of a reply for its history: blocks, items or a message. */
  partsOf(reply: JsonObject): JsonObject[];
  /** The ids and signatures by which a part is known when it comes back. */
  keysOf(part: JsonObject): string[];
  /** Changes a protected request, so that each joined reply in it is again the attempts that the provider saw. */
  putBack(request: JsonObject, find: (part: JsonObject) => RetriedPart | undefined): void;

  opensCall(event: JsonObject): boolean;
  isLast(event: JsonObject): boolean;
  /** The attempt that a stream's events make. */
  collect(events: JsonObject[]): JsonObject;
  /** The events from an attempt's first call on, without those of its calls and of its end. */
  withoutCallEvents(events: JsonObject[]): JsonObject[];
  /** Gives what turns the events of an attempt into more events of the reply so far. */
  continuing(earlier: JsonObject): (event: JsonObject) => JsonObject[];
  /** Gives an event its position in the joined stream, where events have one. */
  numbered?(event: JsonObject, position: number): JsonObject;
}

/** A part of a last attempt that has come back in a history. */
export interface RetriedPart {
  turn: RetriedTurn;
  /** Among `turn.lastParts`. */
  index: number;
}

/**
 * Where the parts of the stopped attempts stand in a history. A client may have dropped some, and then fewer are named.
 * @param position Of the part that was found.
 * @param first The first position that can belong to the same reply.
 */
export function stoppedRange({ turn, index }: RetriedPart, position: number, first: number): [number, number] {
  const end = Math.max(first, position - index);
  return [Math.max(first, end - turn.earlierParts), end];
}

/** Two reports of usage as one. Numbers are added at every depth, and lists are joined. */
export function totalUsage(earlier: Value | undefined, later: Value | undefined): Value | undefined {
  if (typeof earlier === "number" && typeof later === "number") return earlier + later;
  if (Array.isArray(earlier) && Array.isArray(later)) return [...earlier, ...later];
  if (!isObject(earlier) || !isObject(later)) return later ?? earlier;
  const total = withMembers(earlier, {});
  for (const key of keysOf(later)) setMember(total, key, totalUsage(earlier[key], later[key]) ?? null);
  return total;
}

/**
 * Events without those at some positions of the reply, with the gaps closed.
 * @param key The member that holds an event's position.
 */
export function withoutPositions(events: JsonObject[], key: string, positions: Value[]): JsonObject[] {
  const removed = [...new Set(positions)].map(Number);
  return events.flatMap((event): JsonObject[] => {
    const position = event[key];
    if (typeof position !== "number") return [event];
    if (removed.includes(position)) return [];
    return [movedBy(event, key, -removed.filter((other) => other < position).length)];
  });
}

export function movedBy(object: JsonObject, key: string, distance: number): JsonObject {
  const position = object[key];
  return typeof position === "number" && distance !== 0 ? withMembers(object, { [key]: position + distance }) : object;
}
