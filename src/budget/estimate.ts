/** Rough token counts, which only share out the room. What fits is always measured with the real counter. */

/** A mark takes about this much, so nothing smaller is worth cutting. */
export const MARK_TOKENS = 7;
/** "…12 fields cut from the items shown:", or "totals of all 3000 items:". */
export const HEADING_TOKENS = 10;

/** A longer text is taken to go on as it starts. */
const MAX_READ_CHARACTERS = 512;
const LETTERS_PER_TOKEN = 8;

/** A token for each word and for each three digits, and a part of one for any other character but a space. */
export function estimateText(text: string): number {
  const end = Math.min(text.length, MAX_READ_CHARACTERS);
  let [tokens, letters, digits] = [0, 0, 0];
  let wasLower = false;
  for (let at = 0; at < end; at++) {
    const code = text.charCodeAt(at);
    const isLower = code >= 97 && code <= 122;
    const isLetter = isLower || (code >= 65 && code <= 90);
    const isDigit = code >= 48 && code <= 57;
    if (!isLetter || (wasLower && !isLower)) letters = 0;
    if (!isDigit) digits = 0;
    if (isLetter) tokens += letters++ % LETTERS_PER_TOKEN === 0 ? 1 : 0;
    else if (isDigit) tokens += digits++ % 3 === 0 ? 1 : 0;
    else if (code >= 0x2000) tokens += 0.8;
    else tokens += code === 32 ? 0.05 : 0.5;
    wasLower = isLower;
  }
  return end === 0 ? 0 : (tokens * text.length) / end;
}

export const estimateKey = (key: string): number => 1 + estimateText(key);

export const estimateKeys = (keys: readonly string[]): number => keys.reduce((sum, key) => sum + estimateKey(key), 0);
