/** Each match of a global expression that can't match nothing. Unlike `matchAll`, it doesn't copy the expression. */
export function eachMatch(pattern: RegExp, text: string, visit: (match: RegExpExecArray, end: number) => void): void {
  pattern.lastIndex = 0;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) visit(match, pattern.lastIndex);
}

/** The match of a sticky expression at one place. */
export function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

/** Whether a sticky expression fits at one place. */
export function fitsAt(pattern: RegExp, text: string, at: number): boolean {
  pattern.lastIndex = at;
  return pattern.test(text);
}

/** Where the match of a sticky expression at a place ends, or the place itself. */
export function skip(pattern: RegExp, text: string, at: number): number {
  return fitsAt(pattern, text, at) ? pattern.lastIndex : at;
}

/** The stretch before a candidate in which its context is looked for. */
export function leadIn(text: string, start: number): string {
  return text.slice(Math.max(0, start - 48), start);
}

export function digitsOf(text: string): string {
  return text.replace(/\D/g, "");
}
