import { literalPattern } from "../../value/literal-pattern.ts";

type List = readonly string[];

const MIN_GUARDED_WORDS = 8;

/** A class of these characters, with both forms of an apostrophe. */
function classOf(characters: string[]): string {
  const members = [...new Set(characters)].join("");
  return `[${members.replace(/[\\\]^-]/g, "\\$&").replace("'", "'’")}]`;
}

/**
 * A group of an expression that fits any of the words, the longest first. With no words it fits nothing.
 * A long list stands between tests of its first and its last letter, which spare most places the list in either
 * direction of reading. They also keep V8 from compiling it once for each way to reach it.
 */
export function anyOf(...lists: List[]): string {
  const longestFirst = [...new Set(lists.flat())].sort((a, b) => b.length - a.length);
  if (longestFirst.length === 0) return "(?:(?!))";
  const lines = longestFirst.join("\n");
  const group = `(?:${literalPattern(lines).replaceAll("\n", "|").replaceAll("'", "['’]")})`;
  if (longestFirst.length < MIN_GUARDED_WORDS) return group;
  return `(?:(?=${classOf(lines.match(/^./gmu) ?? [])})${group}(?<=${classOf(lines.match(/.$/gmu) ?? [])}))`;
}

export const capitalized = (word: string): string => word[0].toUpperCase() + word.slice(1);

/** `anyOf` for an expression that minds capitals, and so can't have the `i` flag. It fits "rue", "Rue" and "RUE". */
export function inAnyCase(...lists: List[]): string {
  const spellingsOf = (word: string): string[] => [
    word,
    word.replace(/[^ ./-]+/g, capitalized),
    capitalized(word),
    word.toUpperCase(),
  ];
  return anyOf(lists.flat().flatMap(spellingsOf));
}

export const setOf = (...lists: List[]): ReadonlySet<string> => new Set(lists.flat());
