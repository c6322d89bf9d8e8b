import { trimmed } from "../../../text/labels/bare-values.ts";
import { literalAt } from "../../../text/labels/literals.ts";
import type { LabelSearch } from "../../../text/labels/search.ts";
import type { Span } from "../../../text/spans.ts";
import { isDescription, isExpression, isIdentifier, LIKELIHOOD, secretLikelihood } from "../../../text/value-forms.ts";
import { isNameOfCredential, isSize, isState } from "./harmless-values.ts";
import * as WORDS from "./sentence-words.ts";
import { eachMatchAtStems } from "./stems.ts";

/** A bare "key" is seldom a secret, and "credentials" are often a user and a password. */
type Cue = "password" | "code" | "token" | "key" | "pair";
type Link = "adjacent" | "copula" | "preposition";

interface Candidate extends Span {
  isQuoted: boolean;
  /** Where its word ends, with any quote and punctuation. */
  after: number;
}

const GAP = /[ \t]{0,8}(?:(?<=:[ \t]{0,8})\s{1,40}|, )?/y;
const WORD_END = /\s|\\[rn"]|<\//g;
const SPACED_DIGITS = /\d{2,4}(?:[ -]\d{2,4}){1,3}(?!\w)/y;
const SECOND_OF_PAIR = new RegExp(` (?:/|${WORDS.CONJUNCTION}) `, "y");
const CLAUSE_END = new RegExp(`[.!,;]?[ \\t]{0,8}(?:[\\r\\n]|$)|[.!,;] | (?:${WORDS.CONJUNCTION}) `, "y");
const REST_OF_SENTENCE = /[,;]? (?:[^.!?\r\n{}=|\t]|[.!?](?=\S)){1,140}/y;
const UNIT = / (?:char|dig|bit|byte|time|day|sec|min|token)/y;
/** A setting, a flag, an escape, a YAML tag, a remark or a duration in brackets, an email address. */
const OTHER_WORD =
  /^[A-Za-z_.-]+=["']|^[a-z_.-]+=[^=]|^--?[a-z]|^\||^\\[ux]|\p{Cc}|^!![a-z]+$|^\([\d.]+m?s\)|^[({[<][A-Za-z]+\W*$|^[\w.+-]+@[\w.-]+\.[a-z]{2,}$/u;
const WORD_BEFORE = /(?:^|[\s:→])\+?(["'`“]?)([^\s"'`“”:→]{4,200})["'`”]?$/;
const MIXED_WORD = /^(?=.*\p{Ll})(?=.*\p{Lu})(?=.*\d)[\p{L}\d!#$%&*+?@^_~-]{8,}$/u;
const MIN_UNLINKED_RANDOM_CHARS = 14;
const MAX_SENTENCE_WORDS = 18;

const isOtherSubject = (word: string): boolean => WORDS.OTHER_SUBJECT.test(word.replace(/[:,]$/, ""));

function candidateAt(search: LabelSearch, cue: Cue, start: number): Candidate {
  // A quote before a space or a comma closes a string.
  const opens = search.text[start] === "«" || !/[\s,;)]/.test(search.text.charAt(start + 1));
  const literal = opens && /\s/.test(search.text[start - 1]) ? literalAt(search, start) : undefined;
  if (literal && literal.after > literal.end)
    return { start: literal.start, end: literal.end, after: literal.after, isQuoted: true };
  const after = Math.max(search.indexOf(WORD_END, start), cue === "code" ? search.skip(SPACED_DIGITS, start) : 0);
  const closing = search.textOf({ start, end: after }).search(/\?$|["`”](?!\w)/);
  const { end } = trimmed(search, { start, end: closing < 0 ? after : start + closing });
  return { start, end, after, isQuoted: false };
}

/** "The password is sunshine." has a plain word at the end of its clause, as "The password is wrong." has. */
function isPlainPassword(search: LabelSearch, { end, isQuoted }: Candidate, value: string, link: Link): boolean {
  if (isState(value.replace(/.*-/, "")) || /^pass(?:word|wort)$/i.test(value)) return false;
  if (isQuoted) return link === "copula" || !isDescription(value);
  return link === "copula" && /^\p{L}[\p{L}_-]{5,}$/u.test(value) && search.matchAt(CLAUSE_END, end) !== null;
}

function isSecretAt(search: LabelSearch, cue: Cue, link: Link, candidate: Candidate): boolean {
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
    return cue === "password" && isPlainPassword(search, candidate, value, link) && !isInCode();
  if (link === "adjacent" && !candidate.isQuoted && isInCode()) return false;
  if (cue === "password" || cue === "code")
    return /^[\p{L}\d]+[!?]?$/u.test(value) ? /\d/.test(value) || link === "copula" : !isInCode();
  const isPair = cue === "pair" && /[/:]/.test(value);
  return (isPair || (cue === "token" && value.length >= 8 && /\d/.test(value))) && !isIdentifier(value) && !isInCode();
}

/** Whether a word that no link ties to its cue can hardly be anything else. Products and hosts mix cases and digits too. */
function isUnmistakable(search: LabelSearch, cue: Cue, candidate: Candidate, wordBefore: string): boolean {
  const value = search.textOf(candidate);
  if ((cue !== "password" && cue !== "token") || !MIXED_WORD.test(value) || WORDS.OWNER.test(wordBefore)) return false;
  const isGenerated = value.length >= MIN_UNLINKED_RANDOM_CHARS && secretLikelihood(value) === LIKELIHOOD.random;
  const isChosen = cue === "password" && /[^\p{L}\d]/u.test(value) && secretLikelihood(value) >= LIKELIHOOD.password;
  return (
    (isGenerated || isChosen) && !isIdentifier(value) && !OTHER_WORD.test(value) && !search.isInCode(candidate.start)
  );
}

/** How the next word is tied to the cue, given the one before it. */
function linkAfter(search: LabelSearch, link: Link | undefined, word: string, reach: Span): Link | undefined {
  if (WORDS.COPULA.test(word.replace(/(?<=.)[:,]$/, ""))) return "copula";
  if (word.endsWith(":")) return search.isInCode(reach.end) ? undefined : "copula";
  if (link === "adjacent" && WORDS.QUALIFIER.test(word)) return link;
  if (
    WORDS.PREPOSITION.test(word) &&
    WORDS.CHANGE.test(search.text.slice(Math.max(0, reach.start - 60), reach.end + 60))
  )
    return "preposition";
  return WORDS.ADVERB.test(word) ? link : undefined;
}

/** "The credentials are admin / hunter2." */
function readSecondOfPair(search: LabelSearch, first: Candidate): boolean {
  const start = search.skip(SECOND_OF_PAIR, first.after);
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
function readLinked(search: LabelSearch, cue: Cue, { start: cueStart, end: cueEnd }: Span): boolean {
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
    if (link && cue === "pair" && readSecondOfPair(search, candidate)) return true;
    if (link && start > at && !(isAssigned && count === 1) && isSecretAt(search, cue, link, candidate)) {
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
    if (/[.!?;{}]$|\w\(/.test(word) || WORDS.FAILURE.test(word)) break;
    if (count === 0 && isOtherSubject(word)) break;
    link = linkAfter(search, link, word, { start: cueStart, end: at });
  }
  return isFound;
}

/** Sentences tie a secret to its cue in more ways than can be listed: "The password you sent, Tulip-42x, is stale." */
function readUnlinked(search: LabelSearch, cue: Cue, cueEnd: number): void {
  const rest = search.matchAt(REST_OF_SENTENCE, cueEnd)?.[0] ?? "";
  if (!/\d/.test(rest)) return;
  const words = [...rest.matchAll(/[^\s("'“„«]+/g)];
  if (words.length === 0 || isOtherSubject(words[0][0])) return;
  for (const [place, { 0: word, index }] of words.entries()) {
    if (!/\d/.test(word)) continue;
    const candidate = candidateAt(search, cue, cueEnd + index);
    if (!isUnmistakable(search, cue, candidate, words[place - 1]?.[0].replace(/:$/, "") ?? "")) continue;
    search.report("secret", candidate);
    return;
  }
}

/** "Use hunter2 as the password." */
function readBefore(search: LabelSearch, cue: Cue, cueStart: number): void {
  const link = WORDS.LINK_BEFORE.exec(search.before(cueStart, 60))?.[0];
  if (link === undefined) return;
  const after = cueStart - link.length;
  const match = WORD_BEFORE.exec(search.before(after, 204));
  if (!match) return;
  const start = after - match[0].length + match[0].indexOf(match[2]);
  const candidate = { start, end: start + match[2].length, after, isQuoted: match[1] !== "" };
  if (isSecretAt(search, cue, "adjacent", candidate)) search.report("secret", candidate);
}

function cueOf(search: LabelSearch, match: RegExpExecArray, end: number): Cue | undefined {
  const [, password, compoundKey, shortPassword, code, pair, key] = match;
  const before = search.before(match.index, 16);
  const after = search.text.slice(end, end + 20);
  if (password) return "password";
  if (code || pair) return code ? "code" : "pair";
  if (WORDS.HARMLESS_BEFORE.test(before) || WORDS.HARMLESS_AFTER.test(after)) return undefined;
  if (shortPassword) return "password";
  const isNamed = WORDS.NAMED_BEFORE.test(before) || WORDS.NAMED_AFTER.test(after);
  return (key || compoundKey) && !isNamed ? "key" : "token";
}

/** Finds the passwords, codes and tokens that a sentence names. */
export function findInSentences(search: LabelSearch, stems: readonly number[]): void {
  eachMatchAtStems(WORDS.CUE, search.text, stems, (match, end) => {
    const cue = cueOf(search, match, end);
    if (cue === undefined) return;
    if (!readLinked(search, cue, { start: match.index, end })) readUnlinked(search, cue, end);
    readBefore(search, cue, match.index);
  });
}
