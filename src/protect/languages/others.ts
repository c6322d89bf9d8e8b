import type { WordLists } from "./language.ts";

/**
 * A few words of Catalan, Croatian, Finnish, Greek, Hungarian, Lithuanian, Romanian, Slovak and Slovene, which have no
 * files. They count unless the user has chosen languages.
 */
export const OTHER_WORDS: WordLists = {
  keys: { password: "contrasenya, salasana" },
  phones: {
    nouns: "puhelin, τηλ, τηλέφωνο",
    verbs: `soita, soittaa, hívj, hívjon, hívja, hívható, felhívhat, sună, sunați, apela, apelați, zovite, nazovite,
      pokličite, καλέστε, καλέσετε, skambinti, skambinkite, volajte, zavolajte`,
    numbers: "număr, numărul",
    prepositions: "la, στο",
  },
  addresses: { endings: "katu" },
};
