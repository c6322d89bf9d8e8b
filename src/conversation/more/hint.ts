import type { Cut } from "../../budget/fit.ts";
import type { PartWriter, Written } from "../part.ts";

export const MORE = "tamis_more";

/** What a hint may spend on the path of a cut. */
const MAX_PATH_TOKENS = 12;

export const callOf = (call: { id: string; path: string; offset?: number }): string => JSON.stringify(call);

const hintText = (id: string, path: string): string => `For the cut parts, call ${MORE} ${callOf({ id, path })}`;

/** The most tokens that `hintFor` takes. */
export const hintRoom = (id: string, writer: PartWriter): number => writer.count(hintText(id, "$")) + MAX_PATH_TOKENS;

/** Says how to get all that was cut from the stored result. */
export function hintFor(id: string, cuts: Cut[], writer: PartWriter): Written {
  const hint = writer.text(hintText(id, cuts.length === 1 ? cuts[0].path : "$"));
  return hint.tokens() <= hintRoom(id, writer) ? hint : writer.text(hintText(id, "$"));
}
