/** A set of the words in a text, which are spelled as `spellingOf` gives them. */
export function wordSet(words: string): ReadonlySet<string> {
  return new Set(words.trim().split(/\s+/));
}

/** What stands between given names and surnames, or starts a surname. */
export const PARTICLES = wordSet(`
  van von vom zu zur der den de del della dell dello degli dei di da dal dalla das dos do du des la le las los lo
  ten ter te het t op bin bint ibn ben al el abu af av`);

/** Forms of address, which nearly always stand before a name. */
export const TITLES = wordSet(`
  mr mrs ms mx miss mister dr prof sir dame madam rev fr
  herr herrn frau hr frl sr sra srta senor senora senorita don dona dna dra lic
  monsieur madame mademoiselle mme mlle maitre docteur pr
  sig sigra signor signore signora signorina dott dottssa dottor dottore dottoressa profssa avv ing geom rag
  dhr mevr mw meneer mijnheer mevrouw heer drs ir`);

/** Generations and degrees, after a name. */
export const NAME_SUFFIXES = wordSet("jr sr ii iii iv md phd dds dvm esq mba cpa rn");
