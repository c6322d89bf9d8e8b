/** Finds the next batch of a document that is read in pieces. */
import { LIMITS } from "../../value/limits.ts";
import { type Stretch, scan } from "./scan.ts";
import { simdScan } from "./simd-scan.ts";

/** As `scan`, which is left only what the faster way can't settle. */
export function scanBatch(text: string, areRecords: boolean, room: number): Stretch {
  const stretch = simdScan(text, areRecords, room);
  return stretch?.isPlain ? stretch : scan(text, areRecords, room);
}

export interface ItemsExtent {
  /** In an array, with the comma after the last item. */
  length: number;
  /** Whether a comma may still follow. */
  endsInContainer: boolean;
}

/** The whole records at the start of a text or, if more items follow them, those of an array. */
export function extentOfItems(text: string, areRecords: boolean): ItemsExtent | undefined {
  const end = (simdScan(text, areRecords, LIMITS.depth) ?? scan(text, areRecords, LIMITS.depth)).ends.at(-1);
  if (end === undefined) return undefined;
  if (areRecords) return { length: end, endsInContainer: "]}".includes(text[end - 1]) };
  return text[end] === "," ? { length: end + 1, endsInContainer: false } : undefined;
}
