import { type Part, partAround } from "../../formats/lines/overwritten.ts";
import { estimateText, MARK_TOKENS } from "../estimate.ts";
import type { Excerpter } from "../excerpt.ts";
import type { Survey } from "../survey/survey.ts";
import { Room } from "./room.ts";
import type { Characters } from "./shown.ts";

/** The start of a string and, given room, its end. A match of the focus between them gets half of the room. */
function boundsOfEnds(excerpter: Excerpter, room: number, match: number | undefined): number[] {
  const { text } = excerpter;
  const length = Math.min(
    text.length - 1,
    Math.floor((Math.max(0, room - MARK_TOKENS) * text.length) / estimateText(text)),
  );
  let { head, tail } = excerpter.ends(length);
  let middle: number[] = [];
  if (length > 0 && match !== undefined && match > head - length / 8 && match < tail) {
    ({ head, tail } = excerpter.ends(Math.floor(length / 2)));
    const start = excerpter.boundary(Math.max(0, Math.floor(match - length / 6)), 1);
    const end = excerpter.boundary(Math.min(text.length, Math.floor(match + length / 3)), -1);
    if (head < start && start < end && end < tail) middle = [start, end];
    else if (start <= head && end < tail) head = Math.max(head, end);
    else if (head < start) tail = Math.min(tail, start);
  }
  return [0, head, ...middle, tail, text.length];
}

/** Whole parts of a line that carriage returns divide, or `undefined` if it has none or the first doesn't fit. */
function boundsOfParts({ text, parts }: Excerpter, tokens: number, match: number | undefined): number[] | undefined {
  if (!parts) return undefined;
  const wanted = match === undefined ? parts : [partAround(text, match), ...parts];
  const room = new Room(tokens - MARK_TOKENS);
  const chosen = new Map<number, number>();
  room.takeTier(wanted, 0, ([from, to]: Part) => {
    const fits = chosen.has(from) || room.spend(estimateText(text.slice(from, to)) + MARK_TOKENS, 0);
    if (fits) chosen.set(from, to);
    return fits;
  });
  if (!chosen.has(wanted[0][0])) return undefined;
  const bounds = [0, 0];
  for (const [from, to] of [...chosen, [text.length, text.length]].sort(([a], [b]) => a - b)) {
    const isAdjacent = from - bounds[bounds.length - 1] <= 1;
    if (isAdjacent) bounds[bounds.length - 1] = to;
    else bounds.push(from, to);
  }
  return bounds;
}

export function chooseCharacters(text: string, room: number, survey: Survey): Characters {
  const excerpter = survey.excerpterOf(text);
  const match = survey.options.focus?.placeIn(text);
  const bounds = boundsOfParts(excerpter, room, match) ?? boundsOfEnds(excerpter, room, match);
  const pieces: string[] = [];
  const missing: number[] = [];
  for (let at = 0; at < bounds.length; at += 2) {
    pieces.push(text.slice(bounds[at], bounds[at + 1]));
    if (at > 0) missing.push(excerpter.missing({ head: bounds[at - 1], tail: bounds[at] }));
  }
  return { kind: "characters", tokens: estimateText(pieces.join("")) + MARK_TOKENS * missing.length, pieces, missing };
}
