import { fitsAt } from "../../../text/patterns.ts";

const SENTENCE_START = /(?<=(?:^|[.!?:\n])["\s]{0,3})/y;

export function startsSentence(text: string, start: number): boolean {
  return fitsAt(SENTENCE_START, text, start);
}
