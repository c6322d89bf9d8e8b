/**
 * Reads a key of another language as the English key that it stands for, so that each kind needs to know only English.
 * A key's main word is its last, or the one before whose it is and what sort:
 *
 *   `Kundentelefonnummer` and `客户手机号` give "customer phone"; `teléfono_del_cliente` gives "phone".
 */

import { wordsOfKey } from "../../text/key-words.ts";
import { isUnspacedAt, spelledOut, withoutAccents } from "../../text/letters.ts";
import type { KeyWords } from "../languages/key-words.ts";
import { derived, type Words } from "../languages/words.ts";

type Term = keyof KeyWords | "number";

export interface Translation {
  /** In lower case, as `wordsOfKey` gives them. */
  words: string[];
  /** Whether the key is an everyday word too. */
  isDoubtful: boolean;
}

/** Where a word is in two lists, the earlier one decides. */
const TERMS: readonly Term[] = [
  ...(["password", "doubtfulPassword", "pin", "apiKey", "email", "mail", "phone", "mobile"] as const),
  ...(["personName", "name", "username", "birthdate", "born", "idCardNumber", "idNumber", "idInitials"] as const),
  ...(["street", "postalCode", "address", "zip", "city", "customer", "owner", "age", "product", "value"] as const),
  ...(["qualifiers", "links", "number"] as const),
];
/** The English keys of the lists whose words mostly mean something else. */
const DOUBTFUL: Partial<Record<Term, string>> = { doubtfulPassword: "password", idInitials: "idnumber" };
/** These may follow a key's main word. */
const TRAILING: ReadonlySet<Term> = new Set(["customer", "qualifiers"]);
/** These are never a key's main word. */
const SMALL: ReadonlySet<Term> = new Set(["links", "number"]);
/** A word for "number" after one of these leaves its meaning: `Tel. číslo`, `BSN-nummer`, `strasse_nr`. */
const NUMBERED: ReadonlySet<Term | undefined> = new Set(["phone", "mobile", "idCardNumber", "idNumber", "street"]);
/** These say nothing at the end of a longer key, or too much: `google_ad` and `sort_ort` are no name and no town. */
const ONLY_ALONE: ReadonlySet<Term> = new Set(["name", "age", "value", "zip", "doubtfulPassword"]);
const MAX_TERM_CHARS = 40;
/** A shorter term ends many a longer word by chance. */
const MIN_COMPOUND_END = { usual: 7, password: 5, unspaced: 2 };
const MIN_PLURAL_CHARS = 6;
const MAX_TRAILING_TERMS = 3;
const MIN_ABBREVIATION_CHARS = 3;
/** Fewer letters may be cut from other words too. */
const MIN_SURE_ABBREVIATED_CHARS = 12;
const ABBREVIATION_END = /(?<=\p{L}{3})\./u;

const spellingsIn = (list: string): string[] =>
  withoutAccents(list)
    .replace(/[ '.-]/g, "")
    .split(",");

const OUTLINES = 1 << 16;

/** What a stretch of a text has in common with few others: its length, its first letter and its last. */
const outlineOf = (text: string, start: number, end: number): number =>
  ((end - start) * 1621 + text.charCodeAt(start) * 53 + text.charCodeAt(end - 1)) % OUTLINES;

/** The terms by their spellings. */
class Terms extends Map<string, Term> {
  private readonly outlines = new Uint8Array(OUTLINES);

  add(spelling: string, term: Term): void {
    if (spelling === "") return;
    this.set(spelling, term);
    this.outlines[outlineOf(spelling, 0, spelling.length)] = 1;
  }

  /** Each ending of a key is asked for, and few have the outline of a term. */
  within(text: string, start: number, end: number): Term | undefined {
    return this.outlines[outlineOf(text, start, end)] ? this.get(text.slice(start, end)) : undefined;
  }
}

const termsOf = derived((words) => {
  const terms = new Terms();
  for (const term of TERMS.toReversed()) {
    const list = term === "number" ? words.phones.numbers : words.keys[term];
    const hasOtherSpellings = list.filter((word) => /[äöüßæøå]/.test(word)).join();
    for (const spelling of spellingsIn([...list, ...spelledOut(hasOtherSpellings)].join())) terms.add(spelling, term);
  }
  return terms;
});

const termsByStartOf = derived((words) =>
  Map.groupBy(termsOf(words), ([spelling]) => spelling.slice(0, MIN_ABBREVIATION_CHARS)),
);

/** A key's last term, and the words before it. */
interface Ending {
  term: Term;
  before: string[];
}

function leastCompoundEnd(term: Term, spelling: string): number {
  if (isUnspacedAt(spelling, 0)) return term === "qualifiers" ? 1 : MIN_COMPOUND_END.unspaced;
  return term === "password" ? MIN_COMPOUND_END.password : MIN_COMPOUND_END.usual;
}

/** The term that a text has from a place to its end, in the singular or the plural. */
function termFrom(terms: Terms, text: string, start: number): Term | undefined {
  const { length } = text;
  const term = terms.within(text, start, length);
  if (term || length - start < MIN_PLURAL_CHARS || !text.endsWith("s")) return term;
  return (
    terms.within(text, start, length - 1) ?? (text.endsWith("es") ? terms.within(text, start, length - 2) : undefined)
  );
}

/** The longest term with which some words end. It starts where a word does, or ends a compound. */
function endingOf(terms: Terms, words: readonly string[]): Ending | undefined {
  let rest = words.join("");
  for (const [index, word] of words.entries()) {
    const lastOffset = index === words.length - 1 || isUnspacedAt(word, 0) ? word.length - 1 : 0;
    for (let offset = Math.max(0, rest.length - MAX_TERM_CHARS); offset <= lastOffset; offset++) {
      const term = termFrom(terms, rest, offset);
      if (term === undefined) continue;
      const spelling = rest.slice(offset);
      const before = words.slice(0, index);
      if (offset === 0) return { term, before };
      const head = word.slice(0, offset);
      const isKnownHead = term === "number" ? NUMBERED.has(terms.get(head)) : terms.get(head) === "customer";
      if (isKnownHead || spelling.length >= leastCompoundEnd(term, spelling))
        return { term, before: [...before, head] };
    }
    rest = rest.slice(word.length);
  }
  return undefined;
}

/** The term before another, past what links the two. */
function endingBefore(terms: Terms, { before }: Ending): Ending | undefined {
  const ending = endingOf(terms, before);
  return ending?.term === "links" ? endingOf(terms, ending.before) : ending;
}

function translationOf(term: Term, before: string[]): Translation {
  const doubtful = DOUBTFUL[term];
  return { words: [...before, doubtful ?? term.toLowerCase()], isDoubtful: doubtful !== undefined };
}

/** For a key whose main word is followed by others: `nombre del cliente`, `telefon komórkowy`. */
function withMainWordFirst(terms: Terms, last: Ending): Translation | undefined {
  let isOfPerson = false;
  let ending: Ending | undefined = last;
  for (let count = 0; ending && TRAILING.has(ending.term) && count < MAX_TRAILING_TERMS; count++) {
    isOfPerson ||= ending.term === "customer";
    ending = endingBefore(terms, ending);
  }
  if (!ending || TRAILING.has(ending.term) || SMALL.has(ending.term)) return undefined;
  // In French, `nombre` counts. A full name has to be made of letters.
  if (ending.term === "name") return isOfPerson ? { words: ["full", "name"], isDoubtful: false } : undefined;
  return translationOf(ending.term, ending.before);
}

/** The last term, past a word for "number" that adds nothing. */
function lastTermOf(terms: Terms, key: readonly string[]): Ending | undefined {
  const last = endingOf(terms, key);
  if (last?.term !== "number") return last;
  const numbered = endingOf(terms, last.before);
  return NUMBERED.has(numbered?.term) ? numbered : undefined;
}

/** @param key Its words, as `wordsOfKey` gives them. Gives nothing if no language knows the key. */
export function translateKey(key: readonly string[], words: Words): Translation | undefined {
  const terms = termsOf(words);
  const last = lastTermOf(terms, key);
  if (!last || SMALL.has(last.term)) return undefined;
  const reordered = TRAILING.has(last.term) ? withMainWordFirst(terms, last) : undefined;
  if (reordered || last.term === "qualifiers") return reordered;
  const owner = endingBefore(terms, last)?.term;
  if (owner === "customer" || owner === "owner" || owner === "product") return translationOf(last.term, [owner]);
  return ONLY_ALONE.has(last.term) && last.before.length > 0 ? undefined : translationOf(last.term, last.before);
}

/** Whether a term has these pieces in order, with any letters for each dot between them. */
function isAbbreviatedAs(spelling: string, pieces: readonly string[]): boolean {
  let at = 0;
  for (const piece of pieces.slice(0, -1)) {
    at = spelling.indexOf(piece, at);
    if (at < 0) return false;
    at += piece.length;
  }
  return spelling.startsWith(pieces[0]) && spelling.slice(at).endsWith(pieces[pieces.length - 1]);
}

/** For a key of several words, some of them cut short with a dot: `Adr. dostawy`, `Sozialvers.-Nummer`. */
export function translateAbbreviated(key: string, words: Words): Translation | undefined {
  if (key.length > MAX_TERM_CHARS || !key.includes(".") || !/^\p{Lu}/u.test(key)) return undefined;
  const pieces = key.split(ABBREVIATION_END).map((piece) => wordsOfKey(piece).join(""));
  if (pieces.length < 2 || wordsOfKey(key).length < 2) return undefined;
  const candidates = termsByStartOf(words).get(pieces[0].slice(0, MIN_ABBREVIATION_CHARS)) ?? [];
  const term = candidates.findLast(([spelling]) => isAbbreviatedAs(spelling, pieces))?.[1];
  if (term === undefined) return undefined;
  const translation = translationOf(term, []);
  return pieces.join("").length < MIN_SURE_ABBREVIATED_CHARS ? { ...translation, isDoubtful: true } : translation;
}

/** The list that has a whole key, if one has. */
export function termOfKey(key: string, words: Words): Term | undefined {
  return key.length > MAX_TERM_CHARS ? undefined : termsOf(words).get(wordsOfKey(key).join(""));
}
