import { HINT, PLACEHOLDER } from "./syntax.ts";

const WORD = /\p{Lu}{2,16}(?!\p{Ll})|\p{Lu}?\p{Ll}{2,16}/gu;
/** They say nothing, or would pass for a line of the notation. */
const UNFIT = /^(?:date|the|and|for|from|with|to|of|in|on|at|by|is|as|an|com|org|www|https?|[a-f]{2,3})$/i;

const PSEUDONYM = new RegExp(String.raw`[A-Z][A-Z_]{0,64}_\d+(?:${HINT})?`, "gu");

/** A pseudonym lends no name, since a reader would take `$EMAIL2` for `EMAIL_2`, which may be someone else. */
export const withoutPseudonyms = (text: string): string => text.replace(PSEUDONYM, " ");

const wordsOf = (text: string): string[] =>
  [...new Set(withoutPseudonyms(text).split(PLACEHOLDER).join(" ").match(WORD))].filter((word) => !UNFIT.test(word));

/**
 * Names each text after the word that sets it apart from the others, so that a row says what it is without a look at its
 * template. The first texts have the first choice, and a word of one token goes before a longer one.
 */
export function namesFor(texts: readonly string[], price: (text: string) => number): string[] {
  const words = texts.map(wordsOf);
  const sharers = new Map<string, number>();
  for (const word of words.flat()) sharers.set(word, (sharers.get(word) ?? 0) + 1);
  const taken = new Set<string>();
  const numbers = new Map<string, number>();
  const byRarity = (a: string, b: string): number =>
    (sharers.get(a) as number) - (sharers.get(b) as number) || b.length - a.length;
  return words.map((own) => {
    const cheap = own.filter((word) => price(word) === 1).sort(byRarity);
    const [best = own.sort(byRarity)[0] ?? "line"] = cheap;
    // A word that most texts have says nothing of this one.
    const isTelling = (word: string): boolean => word === best || (sharers.get(word) as number) <= texts.length / 4;
    let name = [...cheap, best].find((word) => isTelling(word) && !taken.has(word.toLowerCase()));
    if (name === undefined) {
      numbers.set(best, (numbers.get(best) ?? 1) + 1);
      name = best + numbers.get(best);
    }
    taken.add(name.toLowerCase());
    return name;
  });
}
