/**
 * `text.charCodeAt(at)` for a loop over texts of any origin. V8 has a dozen forms of string: sliced, joined, one or two
 * bytes wide. Where it has met more than four, it looks up the method anew for each character, and the loop takes five
 * times as long. The same goes for `text.length`, so read that once, before the loop.
 */
export const codeAt = (text: string, at: number): number => String.prototype.charCodeAt.call(text, at);

/** Whether a place lies between the two halves of a surrogate pair. */
export const isInsideCharacter = (text: string, at: number): boolean => (text.codePointAt(at - 1) ?? 0) > 0xffff;
