const SENTENCE_START = /(?<=(?:^|[.!?:\n])["\s]{0,3})/y;

export function startsSentence(text: string, start: number): boolean {
  SENTENCE_START.lastIndex = start;
  return SENTENCE_START.test(text);
}
