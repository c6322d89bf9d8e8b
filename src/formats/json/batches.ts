/** Finds the next batch of a document that is read in pieces. */
import { LIMITS } from "../../value/limits.ts";
import { type Stretch, scan } from "./scan.ts";
import { simdScan } from "./simd-scan.ts";

/** As `scan`, which is left only what the faster way can't settle. */
export function scanBatch(text: string, areRecords: boolean, room: number): Stretch {
  const stretch = simdScan(text, areRecords, room);
  return stretch?.isPlain ? stretch : scan(text, areRecords, room);
}

/** For a caller that parses nothing, and so needn't know whether the text is plain. */
export function endsIn(text: string, areRecords: boolean): number[] {
  return (simdScan(text, areRecords, LIMITS.depth) ?? scan(text, areRecords, LIMITS.depth)).ends;
}

/** A longer text is mostly one string, and not worth a copy. */
const MAX_WIDENED_CHARACTERS = 1024 * 1024;

/**
 * The same text in two bytes a character. From a text of one byte, `JSON.parse` files each short string in V8's table of
 * names. That takes a quarter of its time on records with ids, and only a full collection frees them.
 */
export function widened(text: string): string {
  return text.length > MAX_WIDENED_CHARACTERS ? text : `\u0100${text}`.slice(1);
}

export interface ItemsExtent {
  /** In an array, with the comma after the last item. */
  length: number;
  /** Whether a comma may still follow. */
  endsInContainer: boolean;
}

/** The whole records at the start of a text or, if more items follow them, those of an array. */
export function extentOfItems(text: string, areRecords: boolean): ItemsExtent | undefined {
  const end = endsIn(text, areRecords).at(-1);
  if (end === undefined) return undefined;
  if (areRecords) return { length: end, endsInContainer: "]}".includes(text[end - 1]) };
  return text[end] === "," ? { length: end + 1, endsInContainer: false } : undefined;
}
