import { literalPattern } from "../../value/literal-pattern.ts";

type List = readonly string[];

/** A group of an expression that fits any of the words, the longest first. With no words it fits nothing. */
export function anyOf(...lists: List[]): string {
  const longestFirst = [...new Set(lists.flat())].sort((a, b) => b.length - a.length);
  if (longestFirst.length === 0) return "(?:(?!))";
  return `(?:${literalPattern(longestFirst.join("\n")).replaceAll("\n", "|").replaceAll("'", "['’]")})`;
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
