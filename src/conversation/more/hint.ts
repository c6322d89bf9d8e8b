import type { Cut } from "../../budget/fit.ts";
import type { PartWriter, Written } from "../part.ts";

export const MORE = "tamis_more";

/** What a hint may spend on the path of a cut. */
const MAX_PATH_TOKENS = 12;

/** A step to one member. A slice and a wildcard are none. */
const STEPS = /\.\w+|\[(?:\d+|"(?:[^"\\]|\\.)*")\]/gy;

const hintText = (id: string, path: string): string =>
  `For the cut parts, call ${MORE} ${JSON.stringify({ id, path })}`;

/** The most tokens that `hintFor` takes. */
export const hintRoom = (id: string, writer: PartWriter): number => writer.count(hintText(id, "$")) + MAX_PATH_TOKENS;

/** The innermost value that holds all the cuts. It is never a slice, so a count or a sum over it is one of all rows. */
function commonPath(cuts: Cut[]): string {
  const [first, ...others] = cuts.map(({ path }) => path.slice(1).match(STEPS) ?? []);
  const differing = first.findIndex((step, index) => others.some((steps) => steps[index] !== step));
  return `$${first.slice(0, differing < 0 ? undefined : differing).join("")}`;
}

/** Says how to get all that was cut from the stored result. */
export function hintFor(id: string, cuts: Cut[], writer: PartWriter): Written {
  const hint = writer.text(hintText(id, commonPath(cuts)));
  return hint.tokens() <= hintRoom(id, writer) ? hint : writer.text(hintText(id, "$"));
}
