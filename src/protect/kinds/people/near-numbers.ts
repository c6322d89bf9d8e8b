/** Longer than a cue together with what may stand between it and its value. */
const REACH = 150;

/** Whether a cue that starts at a place has a digit near it. Only then can it announce a number, a date or an address. */
export function isNearNumber(text: string, start: number): boolean {
  return /\d/.test(text.slice(Math.max(0, start - REACH / 2), start + REACH + 1));
}
