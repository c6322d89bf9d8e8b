import { estimateText, MARK_TOKENS } from "../estimate.ts";
import type { Survey } from "../survey/survey.ts";
import type { Characters } from "./shown.ts";

/** The start of a string and, given room, its end. A match of the focus between them gets half of the room. */
export function chooseCharacters(text: string, room: number, survey: Survey): Characters {
  const excerpter = survey.excerpterOf(text);
  const length = Math.min(
    text.length - 1,
    Math.floor((Math.max(0, room - MARK_TOKENS) * text.length) / estimateText(text)),
  );
  let { head, tail } = excerpter.ends(length);
  let middle: number[] = [];
  const match = length > 0 ? survey.options.focus?.placeIn(text) : undefined;
  if (match !== undefined && match > head - length / 8 && match < tail) {
    ({ head, tail } = excerpter.ends(Math.floor(length / 2)));
    const start = excerpter.boundary(Math.max(0, Math.floor(match - length / 6)), 1);
    const end = excerpter.boundary(Math.min(text.length, Math.floor(match + length / 3)), -1);
    if (head < start && start < end && end < tail) middle = [start, end];
    else if (start <= head && end < tail) head = Math.max(head, end);
    else if (head < start) tail = Math.min(tail, start);
  }
  const bounds = [0, head, ...middle, tail, text.length];
  const pieces: string[] = [];
  const missing: number[] = [];
  for (let at = 0; at < bounds.length; at += 2) {
    pieces.push(text.slice(bounds[at], bounds[at + 1]));
    if (at > 0) missing.push(excerpter.missing({ head: bounds[at - 1], tail: bounds[at] }));
  }
  return { kind: "characters", tokens: estimateText(pieces.join("")) + MARK_TOKENS * missing.length, pieces, missing };
}
