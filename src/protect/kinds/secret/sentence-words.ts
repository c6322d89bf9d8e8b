/** The words of sentences that name a secret. */

import { Phrases } from "../../../text/phrases.ts";
import { anyOf, setOf } from "../../languages/patterns.ts";
import { derived, type Words } from "../../languages/words.ts";
import { textPhrases } from "../text-phrases.ts";

/** A bare "key" is seldom a secret, and "credentials" are often a user and a password. */
export type Cue = "password" | "code" | "token" | "key" | "pair";

export interface CueWord {
  cue: Cue;
  /** Whether the words around it may show that it opens nothing. */
  isDoubtful: boolean;
  /** Programmers' words have none. */
  language?: Words;
}

const list = (words: string): string[] => words.split(" ");

/** What programmers write in any language. */
const PROGRAMMERS = {
  passwords: list("password passwd passphrase"),
  doubtfulPasswords: list("pw pwd psk"),
  codes: list("pin pincode otp cvv cvc cvv2 cvc2"),
  pairs: list("credential credentials creds login"),
  keys: list("key"),
  tokens: list("token apikey secret"),
  harmlessBefore: list(
    "public publishable primary foreign partition sort cache object idempotency host gpg pgp page next continuation issue project row pagination",
  ),
  namedBefore: list("api access secret private signing encryption auth wifi wi-fi wpa wpa2 master"),
  namedAfter: list("api access secret"),
  copulas: list(": = → – — - -> =>"),
  /** Routers put a digit for its encoding before a secret. */
  qualifiers: list("0 5 7 8 9 api wifi wi-fi admin root pin value"),
  owners: list(
    "user name account login host server client customer device network ssid project tenant role app id session request order ticket job build version commit file",
  ),
  resources: list("node pod cluster instance terminal trace ref reference"),
};

function addCues(cues: Phrases<CueWord>, lists: Words["secrets"] | typeof PROGRAMMERS, language?: Words): void {
  const word = (cue: Cue, isDoubtful: boolean): CueWord => ({ cue, isDoubtful, language });
  cues.add(lists.passwords, word("password", false), { asEnd: 6 });
  cues.add(lists.doubtfulPasswords, word("password", true));
  cues.add(lists.codes, word("code", false));
  cues.add(lists.pairs, word("pair", false));
  cues.add(lists.keys, word("key", true), { asEnd: 7 });
  cues.add(lists.tokens, word("token", true));
}

export const cuesOf = textPhrases((words) => {
  const cues = new Phrases<CueWord>("texts");
  addCues(cues, PROGRAMMERS);
  cues.add(["token"], { cue: "token", isDoubtful: true }, { asEnd: 0 });
  for (const language of words.byLanguage) addCues(cues, language.secrets, language);
  return cues;
});

/** All else that is read around a cue. The sets are of words in lower case. */
export const sentenceWords = derived(({ secrets, grammar }) => {
  const and = anyOf(grammar.and);
  const word = String.raw`[\wÀ-ÿ-]`;
  const afterAs = `${anyOf(grammar.as)} (?:${word}{1,12} ){0,3}`;
  const afterCopula = `${anyOf(grammar.copulas)} ${anyOf(grammar.determiners)} (?:${word}{1,12} ){0,2}`;
  const owners = anyOf(PROGRAMMERS.owners, secrets.owners);
  return {
    harmlessBefore: new RegExp(`(?:^|\\W)${anyOf(PROGRAMMERS.harmlessBefore, secrets.harmlessBefore)}[ _-]?$`, "i"),
    harmlessAfter: new RegExp(`^ ${anyOf(secrets.harmlessAfter)}`, "i"),
    namedBefore: new RegExp(`${anyOf(PROGRAMMERS.namedBefore, secrets.namedBefore)}[ _-]?$`, "i"),
    namedAfter: new RegExp(`^ ${anyOf(PROGRAMMERS.namedAfter, secrets.namedAfter)}`, "i"),
    copulas: setOf(PROGRAMMERS.copulas, grammar.copulas),
    adverbs: setOf(secrets.adverbs),
    qualifiers: setOf(PROGRAMMERS.qualifiers, secrets.qualifiers),
    prepositions: setOf(secrets.prepositions),
    changes: new Phrases().add(secrets.changes, true, { asStart: 5, asEnd: 5 }),
    otherSubjects: setOf(secrets.otherSubjects),
    owner: new RegExp(`^(?:${anyOf(secrets.ownerPrepositions, PROGRAMMERS.resources)}|\\S*${owners})$`, "i"),
    secondOfPair: new RegExp(` (?:/|${and}) `, "y"),
    clauseEnd: new RegExp(`[.!,;]?[ \\t]{0,8}(?:[\\r\\n]|$)|[.!,;] | ${and} `, "y"),
    /** "… as the new" and "… is my", before a cue. */
    linkBefore: new RegExp(` (?:${afterAs}|${afterCopula})${word}{0,12}$`, "i"),
  };
});
