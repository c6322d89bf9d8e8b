/**
 * Where a page starts. A unit that is too large for a page is paged in turn, and the hint's id says which: with
 * `ab12.9f.3.0`, the offset counts within member 0 of unit 3. `9f…` checks that the call still asks the same, since a
 * model may take that id for another question.
 */
import { hmacSha256, toHex } from "#crypto";
import type { MoreRequest } from "./request.ts";

export interface Position {
  /** The indices that lead from the selection to the value that is paged. */
  within: number[];
  offset: number;
}

const CHECK_KEY = new TextEncoder().encode("tamis position 1");

const checkOf = ({ path, query }: MoreRequest): string =>
  toHex(hmacSha256(CHECK_KEY, JSON.stringify([path, query])).subarray(0, 2));

/** The id of the stored result. */
export const resultIdOf = (id: string): string => id.split(".")[0];

export function positionOf(request: MoreRequest): Position {
  const [, check, ...indices] = request.id.split(".");
  return { within: check === checkOf(request) ? indices.map(Number) : [], offset: request.offset };
}

/** The arguments that ask for the page at a position. */
export function callAt(request: MoreRequest, { within, offset }: Position): string {
  const { path, query } = request;
  const id = [resultIdOf(request.id), ...(within.length > 0 ? [checkOf(request), ...within] : [])].join(".");
  return JSON.stringify({ id, path, ...query, offset });
}
