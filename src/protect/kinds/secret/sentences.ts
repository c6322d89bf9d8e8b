import { trimmed } from "../../../text/labels/bare-values.ts";
import { literalAt } from "../../../text/labels/literals.ts";
import type { LabelSearch } from "../../../text/labels/search.ts";
import { isUnspacedAt, UNSPACED } from "../../../text/letters.ts";
import type { PhraseMatch } from "../../../text/phrases.ts";
import type { Span } from "../../../text/spans.ts";
import { isDescription, isExpression, isIdentifier, LIKELIHOOD, secretLikelihood } from "../../../text/value-forms.ts";
import type { Words } from "../../languages/words.ts";
import { functionWordsOf } from "../fitting.ts";
import { isNameOfCredential, isSize, isState } from "./harmless-values.ts";
import { type Cue, type CueWord, cuesOf, sentenceWords } from "./sentence-words.ts";

type Link = "adjacent" | "copula" | "preposition";

/** The sentence of one cue. */
interface Sentence {
  search: LabelSearch;
  cue: Cue;
  words: Words;
  /** The copulas that count only in the cue's own language. */
  ownCopulas: readonly string[];
}

interface Candidate extends Span {
  isQuoted: boolean;
  /** Where its word ends, with any quote and punctuation. */
  after: number;
}

const GAP = /[ \t]{0,8}(?:(?<=:[ \t]{0,8})\s{1,40}|, )?/y;
const WORD_END = /\s|\\[rn"]|<\//g;
/** In Chinese, Japanese and Korean, the next word or an ending follows a secret with no space. */
const UNSPACED_WORD_END = new RegExp(`${WORD_END.source}|,?[${UNSPACED}。、」]`, "g");
/** The words of such a sentence, up to the first that is in other letters. */
const UNSPACED_GAP = new RegExp(`[${UNSPACED}、, ]{0,24}:? ?`, "y");
const SPACED_DIGITS = /\d{2,4}(?:[ -]\d{2,4}){1,3}(?!\w)/y;
const REST_OF_SENTENCE = /[,;]? (?:[^.!?\r\n{}=|\t]|[.!?](?=\S)){1,140}/y;
const UNIT = / (?:char|dig|bit|byte|time|day|sec|min|token)/y;
/** A setting, a flag, an escape, a YAML tag, a remark or a duration in brackets, an email address. */
const OTHER_WORD =
  /^[A-Za-z_.-]+=["']|^[a-z_.-]+=[^=]|^--?[a-z]|^\||^\\[ux]|\p{Cc}|^!![a-z]+$|^\([\d.]+m?s\)|^[({[<][A-Za-z]+\W*$|^[\w.+-]+@[\w.-]+\.[a-z]{2,}$/u;
const WORD_BEFORE = /(?:^|[\s:→])\+?(["'`“]?)([^\s"'`“”:→]{4,200})["'`”]?$/;
const MIXED_WORD = /^(?=.*\p{Ll})(?=.*\p{Lu})(?=.*\d)[\p{L}\d!#$%&*+?@^_~-]{8,}$/u;
const MIN_UNLINKED_RANDOM_CHARS = 14;
const MAX_SENTENCE_WORDS = 18;
const MAX_UNSPACED_COPULA_CHARS = 3;

/** What follows these is a reason or a time. */
const FAILURE = /^(?:fail|error|denied|invalid|expire|not$)/i;

function isOtherSubject(word: string, words: Words): boolean {
  return sentenceWords(words).otherSubjects.has(word.replace(/[:,]$/, "").toLowerCase());
}

function candidateAt(search: LabelSearch, cue: Cue, start: number, wordEnd = WORD_END): Candidate {
  // A quote before a space or a comma closes a string.
  const opens = search.text[start] === "«" || !/[\s,;)]/.test(search.text.charAt(start + 1));
  const isApart = /\s/.test(search.text[start - 1]) || wordEnd !== WORD_END;
  const literal = opens && isApart ? literalAt(search, start) : undefined;
  if (literal && literal.after > literal.end)
    return { start: literal.start, end: literal.end, after: literal.after, isQuoted: true };
  const after = Math.max(search.indexOf(wordEnd, start), cue === "code" ? search.skip(SPACED_DIGITS, start) : 0);
  const closing = search.textOf({ start, end: after }).search(/\?$|["`”](?!\w)/);
  const { end } = trimmed(search, { start, end: closing < 0 ? after : start + closing });
  return { start, end, after, isQuoted: false };
}

/** "The password is sunshine." has a plain word at the end of its clause, as "The password is wrong." has. */
function isPlainPassword({ search, words }: Sentence, candidate: Candidate, value: string, link: Link): boolean {
  const { start, end, isQuoted } = candidate;
  const isCueAgain = cuesOf(words).at(value, 0)?.end === value.length;
  if (isCueAgain || isState(value.replace(/.*-/, ""), words)) return false;
  if (isQuoted) return link === "copula" || !isDescription(value, functionWordsOf(words));
  const isUnspaced = isUnspacedAt(search.text, start - 1) || isUnspacedAt(search.text, end);
  const endsClause = isUnspaced || search.matchAt(sentenceWords(words).clauseEnd, end) !== null;
  return link === "copula" && /^[\p{Lu}\p{Ll}][\p{L}_-]{5,}$/u.test(value) && endsClause;
}

function isSecretAt(sentence: Sentence, link: Link, candidate: Candidate): boolean {
  const { search, cue } = sentence;
  const value = search.textOf(candidate);
  const likelihood = secretLikelihood(value);
  if (likelihood === LIKELIHOOD.none || (!candidate.isQuoted && (isExpression(value) || OTHER_WORD.test(value))))
    return false;
  if (/^\d[\d -]*$/.test(value)) {
    const name = /(\w*)\s*$/.exec(search.before(candidate.start, 80))?.[1] ?? "";
    if (isSize(name, value) || search.matchAt(UNIT, candidate.end)) return false;
    return (cue === "code" && value.length >= 3) || (cue === "password" && value.length >= 4);
  }
  if (likelihood === LIKELIHOOD.random) return cue !== "key" || value.length >= 16 || link === "copula";
  if (cue === "key" || isNameOfCredential(value)) return false;
  const isInCode = (): boolean => search.isInCode(candidate.start);
  if (likelihood === LIKELIHOOD.word)
    return cue === "password" && isPlainPassword(sentence, candidate, value, link) && !isInCode();
  if (link === "adjacent" && !candidate.isQuoted && isInCode()) return false;
  if (cue === "password" || cue === "code")
    return /^[\p{L}\d]+[!?]?$/u.test(value) ? /\d/.test(value) || link === "copula" : !isInCode();
  const isPair = cue === "pair" && /[/:]/.test(value);
  return (isPair || (cue === "token" && value.length >= 8 && /\d/.test(value))) && !isIdentifier(value) && !isInCode();
}

/** Whether a word that no link ties to its cue can hardly be anything else. Products and hosts mix cases and digits too. */
function isUnmistakable({ search, cue, words }: Sentence, candidate: Candidate, wordBefore: string): boolean {
  const value = search.textOf(candidate);
  if ((cue !== "password" && cue !== "token") || !MIXED_WORD.test(value)) return false;
  if (sentenceWords(words).owner.test(wordBefore)) return false;
  const isGenerated = value.length >= MIN_UNLINKED_RANDOM_CHARS && secretLikelihood(value) === LIKELIHOOD.random;
  const isChosen = cue === "password" && /[^\p{L}\d]/u.test(value) && secretLikelihood(value) >= LIKELIHOOD.password;
  return (
    (isGenerated || isChosen) && !isIdentifier(value) && !OTHER_WORD.test(value) && !search.isInCode(candidate.start)
  );
}

/** How the next word is tied to the cue, given the one before it. */
function linkAfter(sentence: Sentence, link: Link | undefined, written: string, reach: Span): Link | undefined {
  const { search, words, ownCopulas } = sentence;
  const { copulas, qualifiers, prepositions, changes, adverbs } = sentenceWords(words);
  const word = written.toLowerCase().replace("’", "'");
  const bare = word.replace(/(?<=.)[:,]$/, "");
  if (copulas.has(bare) || ownCopulas.includes(bare)) return "copula";
  if (word.endsWith(":")) return search.isInCode(reach.end) ? undefined : "copula";
  if (link === "adjacent" && qualifiers.has(word)) return link;
  const around = search.text.slice(Math.max(0, reach.start - 60), reach.end + 60);
  if (prepositions.has(word) && changes.isIn(around)) return "preposition";
  return adverbs.has(word) ? link : undefined;
}

/** "The credentials are admin / hunter2." */
function readSecondOfPair({ search, words }: Sentence, first: Candidate): boolean {
  const start = search.skip(sentenceWords(words).secondOfPair, first.after);
  const second = candidateAt(search, "password", start);
  const isFound =
    start > first.after && secretLikelihood(search.textOf(second)) >= LIKELIHOOD.password && !search.isInCode(start);
  if (isFound) search.report("secret", second);
  return isFound;
}

/**
 * Reads the words of a cue's sentence in order. A candidate is the word right after the cue or after a link ("is", a
 * colon, "to" after a verb of change), and is taken if it looks the part. In "The password for db01 is Tulip42.",
 * "db01" follows no link, and "Tulip42" does. Says whether it found one.
 */
function readLinked(sentence: Sentence, { start: cueStart, end: cueEnd }: Span): boolean {
  const { search, cue, words } = sentence;
  const { text } = search;
  if (!search.matchAt(/[ \t:]|['’]s |, \p{Ll}/uy, cueEnd)) return false;
  // What a key is given has been judged with more of its syntax in view.
  const hasSeparator = search.matchAt(/ ?[:=]/y, cueEnd) !== null;
  const isAssigned =
    hasSeparator && (cue === "key" || (cue !== "pair" && search.label(text.slice(cueStart, cueEnd), 0)));
  let link: Link | undefined = text[cueEnd] === "," ? undefined : "adjacent";
  let isFound = false;
  for (let count = 0, at = cueEnd; count < MAX_SENTENCE_WORDS; count++) {
    const start = search.skip(GAP, at);
    const candidate = candidateAt(search, cue, start);
    if (candidate.after === start) break;
    if (link && cue === "pair" && readSecondOfPair(sentence, candidate)) return true;
    if (link && start > at && isSecretAt(sentence, link, candidate)) {
      if (isAssigned && count === 1) return true;
      search.report("secret", candidate);
      // "changed from old1 to new2" has another.
      if (link !== "preposition") return true;
      [at, link, isFound] = [candidate.after, undefined, true];
      continue;
    }
    const word = search.textOf({ start, end: candidate.after });
    // The next line is another setting.
    if (word.endsWith(":") && text.slice(at, start).includes("\n")) break;
    at = candidate.after;
    if (/[.!?;{}]$|\w\(/.test(word) || FAILURE.test(word)) break;
    if (count === 0 && isOtherSubject(word, words)) break;
    link = linkAfter(sentence, link, word, { start: cueStart, end: at });
  }
  return isFound;
}

/** Sentences tie a secret to its cue in more ways than can be listed: "The password you sent, Tulip-42x, is stale." */
function readUnlinked(sentence: Sentence, cueEnd: number): void {
  const { search, cue } = sentence;
  const rest = search.matchAt(REST_OF_SENTENCE, cueEnd)?.[0] ?? "";
  if (!/\d/.test(rest)) return;
  const words = [...rest.matchAll(/[^\s("'“„«]+/g)];
  if (words.length === 0 || isOtherSubject(words[0][0], sentence.words)) return;
  for (const [place, { 0: word, index }] of words.entries()) {
    if (!/\d/.test(word)) continue;
    const candidate = candidateAt(search, cue, cueEnd + index);
    if (!isUnmistakable(sentence, candidate, words[place - 1]?.[0].replace(/:$/, "") ?? "")) continue;
    search.report("secret", candidate);
    return;
  }
}

/** "Use hunter2 as the password." */
function readBefore(sentence: Sentence, cueStart: number): void {
  const { search, words } = sentence;
  const link = sentenceWords(words).linkBefore.exec(search.before(cueStart, 60))?.[0];
  if (link === undefined) return;
  const after = cueStart - link.length;
  const match = WORD_BEFORE.exec(search.before(after, 204));
  if (!match) return;
  const start = after - match[0].length + match[0].indexOf(match[2]);
  const candidate = { start, end: start + match[2].length, after, isQuoted: match[1] !== "" };
  if (isSecretAt(sentence, "adjacent", candidate)) search.report("secret", candidate);
}

/**
 * Where no spaces part the words, the candidate is the first thing after the cue that is written in other letters:
 * "我的密码是Tulip42，请重置".
 */
function readUnspaced(sentence: Sentence, cueEnd: number): void {
  const { search, cue, words } = sentence;
  const start = search.skip(UNSPACED_GAP, cueEnd);
  const gap = search.textOf({ start: cueEnd, end: start }).trim();
  const endsInCopula = gap.endsWith(":") || words.grammar.copulas.some((copula) => gap.endsWith(copula));
  const isOfOtherSubject = words.secrets.otherSubjects.some((word) => isUnspacedAt(word, 0) && gap.includes(word));
  if (isOfOtherSubject || (!endsInCopula && /[,、]/.test(gap.slice(2)))) return;
  const candidate = candidateAt(search, cue, start, UNSPACED_WORD_END);
  // Farther from its cue, a plain word is as likely a product's name.
  const link = endsInCopula && gap.length <= MAX_UNSPACED_COPULA_CHARS ? "copula" : "adjacent";
  if (isSecretAt(sentence, link, candidate)) search.report("secret", candidate);
}

function cueOf(search: LabelSearch, { start, end, values }: PhraseMatch<CueWord>, words: Words): Cue | undefined {
  const [{ cue, isDoubtful }] = values;
  if (/[\d-]/.test(search.text.charAt(end)) && !isUnspacedAt(search.text, end - 1)) return undefined;
  if (!isDoubtful) return cue;
  const { harmlessBefore, harmlessAfter, namedBefore, namedAfter } = sentenceWords(words);
  const before = search.before(start, 16);
  const after = search.text.slice(end, end + 20);
  if (harmlessBefore.test(before) || harmlessAfter.test(after)) return undefined;
  return cue === "key" && (namedBefore.test(before) || namedAfter.test(after)) ? "token" : cue;
}

/** Finds the passwords, codes and tokens that a sentence names. */
export function findInSentences(search: LabelSearch, words: Words): void {
  const { text } = search;
  cuesOf(words).each(text, (match) => {
    const cue = cueOf(search, match, words);
    if (cue === undefined) return;
    const { start, end, values } = match;
    const ownCopulas = values.flatMap(({ language }) => language?.grammar.ownCopulas ?? []);
    const sentence = { search, cue, words, ownCopulas };
    const isUnspaced = isUnspacedAt(text, end - 1) || isUnspacedAt(text, end);
    if (isUnspaced) readUnspaced(sentence, end);
    else if (!readLinked(sentence, match)) readUnlinked(sentence, end);
    readBefore(sentence, start);
  });
}
