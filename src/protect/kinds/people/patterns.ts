import { fitsAt } from "../../../text/patterns.ts";

/** Where the first of some sticky expressions that fits at a place ends. */
export function endAfter(patterns: readonly RegExp[], text: string, at: number): number | undefined {
  for (const pattern of patterns) if (fitsAt(pattern, text, at)) return pattern.lastIndex;
  return undefined;
}

const UPPER = "A-ZÀ-ÖØ-ÞĂĄĆČĎĐĒĘĚĞĪİĶŁĽŃŇŐŒŘŚŞŠŢŤŪŮŰŹŻŽȘȚ";
const LATIN_CLASSES: Record<string, string> = {
  L: "A-Za-zÀ-ÖØ-öø-ɏ",
  Lu: UPPER,
  Ll: "a-zß-öø-ÿăąćčďđēęěğīıķłľńňőœřśşšţťūůűźżžșț",
  M: "\\u0300-\\u036f",
  N: "0-9",
};

/**
 * An expression whose `\p{L}`, `\p{Lu}` and the like fit Latin letters only. Unicode's classes have hundreds of ranges,
 * and with them the expressions of an address take half a second to compile.
 */
export function latinPattern(source: string, flags: string): RegExp {
  const ranges = (text: string): string => text.replace(/\\p\{(\w+)\}/g, (_, name) => LATIN_CLASSES[name]);
  const withRanges = source.replace(/\\p\{\w+\}|\\.|\[(?:\\.|[^\]\\])*\]/g, (part) =>
    part.startsWith("\\p") ? `[${ranges(part)}]` : ranges(part),
  );
  return new RegExp(withRanges, flags);
}

/** Makes something when it is first needed: a large expression takes a millisecond to build. */
export function onFirstUse<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => (made ??= make());
}
