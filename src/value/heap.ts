/**
 * Refuses work that the heap has no room for, since V8 would end the whole process. It only looks at the heap, which
 * belongs to the host. Where the runtime doesn't show it, as in a browser, nothing is refused.
 */

import { TamisError } from "./errors.ts";
import { LIMITS } from "./limits.ts";
import type { Sink } from "./sink.ts";

const MB = 1024 * 1024;

/**
 * V8 collects before the heap is halfway from what survived the last time to its limit. So where this share is in use,
 * at least 80% was no garbage, and that is where V8 starts to give up.
 */
const MAX_SHARE = 0.9;
/** One collection may make all young objects lasting ones, and in a small heap they are more than the share left over. */
const MAX_SHARE_WITH_YOUNG = 0.95;
/** The stated limit includes this much room for young objects, which no call gives. */
const YOUNG_BYTES = 96 * MB;
/** Work that needs less than this is never refused, however full the host's heap is. */
const MIN_CHECKED_BYTES = MB;

export const LARGER_HEAP = "NODE_OPTIONS=--max-old-space-size=8192";

/** What V8 takes for an object or an array, and for each of its members. */
export const CONTAINER_BYTES = 64;
const MEMBER_BYTES = 24;

interface HeapStatistics {
  getHeapStatistics(): { heap_size_limit: number; used_heap_size: number };
  getHeapSpaceStatistics(): { space_name: string; space_used_size: number }[];
}

interface Runtime {
  process?: { getBuiltinModule?(name: string): HeapStatistics | undefined };
}

/** The bytes that lasting objects may take, and those that are left. */
function heapState(): { limit: number; room: number } | undefined {
  const { process } = globalThis as Runtime;
  const v8 = process?.getBuiltinModule?.("node:v8");
  const heap = v8?.getHeapStatistics?.();
  if (!v8 || !heap?.heap_size_limit) return undefined;
  const limit = Math.max(heap.heap_size_limit - YOUNG_BYTES, heap.heap_size_limit / 8);
  const inYoung = v8.getHeapSpaceStatistics().find((space) => space.space_name === "new_space")?.space_used_size ?? 0;
  const ifYoungDie = limit * MAX_SHARE - (heap.used_heap_size - inYoung);
  const ifYoungLast = limit * MAX_SHARE_WITH_YOUNG - heap.used_heap_size;
  return { limit, room: Math.min(ifYoungDie, ifYoungLast) };
}

/** The bytes that lasting objects may take. */
export const heapLimit = (): number => heapState()?.limit ?? Number.POSITIVE_INFINITY;

export function hasRoom(bytes: number): boolean {
  const heap = bytes < MIN_CHECKED_BYTES ? undefined : heapState();
  return !heap || bytes <= heap.room;
}

/** Throws unless the heap can take this many more bytes. */
export function ensureRoom(bytes: number): void {
  if (hasRoom(bytes)) return;
  const limit = Math.round(heapLimit() / MB);
  const advice = `Give it more with ${LARGER_HEAP}, or use only options that stream.`;
  throw new TamisError("limit", `This work needs more than Node's memory limit of ${limit} MB leaves free. ${advice}`);
}

/** Looks at the heap after each megabyte that one piece of work has taken. */
export class HeapWatch {
  private total = 0;
  private nextCheck = MIN_CHECKED_BYTES;

  /** @param reserve The share of all that it has taken that must stay free, for a last step such as joining a text. */
  constructor(private readonly reserve = 0) {}

  add(bytes: number): void {
    this.total += bytes;
    if (this.total < this.nextCheck) return;
    this.nextCheck = this.total + MIN_CHECKED_BYTES;
    ensureRoom(MIN_CHECKED_BYTES + this.total * this.reserve);
  }
}

/** A text is judged by this many stretches of this length. */
const SAMPLE_STRETCHES = 64;
const STRETCH_LENGTH = 256;
/** The text that is read is joined, its strings are copied, and another is written and joined. */
const TEXT_COPIES = 3;
/** How many times as much as JSON's a format's parser holds at its peak. */
const PARSER_SCALES: Partial<Record<string, number>> = { yaml: 30, csv: 2, tsv: 2 };

/** Refuses beforehand a text whose values won't fit, since parsing it in one step can't be watched. */
export class ParseEstimate {
  private bytes = 0;
  private readonly scale: number;

  constructor(format = "json") {
    this.scale = PARSER_SCALES[format] ?? 1;
  }

  add(piece: string): void {
    const step = Math.max(Math.ceil(piece.length / SAMPLE_STRETCHES), STRETCH_LENGTH);
    let sampled = 0;
    for (let start = 0; start < piece.length; start += step) {
      for (let at = start; at < Math.min(start + STRETCH_LENGTH, piece.length); at++) {
        const code = piece.charCodeAt(at);
        if (code === 91 || code === 123 || code === 10) sampled += CONTAINER_BYTES;
        else if (code === 44 || code === 9) sampled += MEMBER_BYTES;
      }
    }
    this.bytes += piece.length * TEXT_COPIES + (this.scale * sampled * step) / STRETCH_LENGTH;
    ensureRoom(this.bytes);
  }
}

/** About what a copy of a value and its text take. It is `NaN` for one that is too deep, or circular. */
function bytesToCopy(value: unknown, depth: number): number {
  if (typeof value === "string") return MEMBER_BYTES + 2 * value.length;
  if (typeof value !== "object" || value === null) return MEMBER_BYTES;
  if (depth > LIMITS.depth) return Number.NaN;
  let bytes = CONTAINER_BYTES;
  for (const member of Array.isArray(value) ? value : Object.values(value)) {
    bytes += bytesToCopy(member, depth + 1);
    if (Number.isNaN(bytes)) break;
  }
  return bytes;
}

/** Throws unless the heap can take a copy of a caller's value, and its text. */
export function ensureRoomToCopy(value: unknown): void {
  ensureRoom(bytesToCopy(value, 0) || 0);
}

/** A batch of more input than this was held by a stage, such as a rule that looks across records. */
const MIN_HELD_BYTES = 4 * MB;

/** Guards a writer, which makes the text of whatever it is given in one step. */
export function withRoomToWrite(writer: Sink): Sink {
  // The text is about half of what a copy and its text take.
  const ensureRoomForText = (value: unknown): void => ensureRoom(bytesToCopy(value, 0) / 2 || 0);
  return {
    whole(value) {
      ensureRoomForText(value);
      writer.whole(value);
    },
    open: (kind, key) => writer.open(kind, key),
    batch(members, size) {
      if (size >= MIN_HELD_BYTES) ensureRoomForText(members);
      writer.batch(members, size);
    },
    close: () => writer.close(),
    sharers: () => writer.sharers?.(),
  };
}
