/**
 * Places findings in a format that has no outline, by asking its own reader. Each word of the source that may start a
 * finding gets a tag with its offset, and the source is read again. The tag that arrives in a finding's place tells
 * which word it came from. `<!-- Ann --><a>Ann</a>` is read as `<!-- Ann⟨5⟩ --><a>Ann⟨15⟩</a>`, so `a` is at 15.
 */
import { unescapedView } from "../../text/escapes.ts";
import { fitsAt } from "../../text/patterns.ts";
import { View } from "../../text/view.ts";
import { TamisError } from "../../value/errors.ts";
import type { Step } from "../../value/pointer.ts";
import { isContainer, keysOf, type Value } from "../../value/value.ts";
import { documentOf } from "../inspect.ts";
import type { ReadOptions } from "../options.ts";
import type { Sought } from "./outline.ts";

const WORD = /[\p{L}\p{M}\p{N}]+/gu;
/** The words, and the brackets round the target of a link in Markdown. */
const TOKEN = /[\p{L}\p{M}\p{N}]+|\]\(|\)/gu;
/** A tag is small letters, which every format allows in a word. The letters from a to j are its digits. */
const TAG = /qzx([a-j]+)xzq/g;
const LETTERS = "abcdefghij";
/** No word is longer than this before a finding starts in it, or before markup parts it. */
const MAX_WORD_CHARS = 64;

/** Words that a tag would break. */
const SYNTAX = new RegExp(
  [
    String.raw`(?<=<[/?!]?[\w:.-]{0,80})[\w:.-]+[\s/>]`, // an element's name
    String.raw`(?<=&#?)\w+;`, // an entity
    String.raw`(?<=<\?xml[^>]{0,80}|!dense )`, // a version
    String.raw`(?<=\[)\d+[\]:|\t]`, // a list's length
    String.raw`(?<=\$)\d+\b|(?<=@)[\w-]+[(=]`, // a reference or a shape in dense
  ].join("|"),
  "y",
);

const tagOf = (offset: number): string => `qzx${String(offset).replace(/\d/g, (digit) => LETTERS[Number(digit)])}xzq`;
const untagged = (text: string): string => text.replace(TAG, "");

function offsetIn(word: string): number | undefined {
  const [tag] = word.matchAll(TAG);
  return tag && Number(tag[1].replace(/./g, (letter) => String(LETTERS.indexOf(letter))));
}

/** A finding's first two words in its string. The first may start before the finding does. */
interface Opening {
  first: string;
  second?: string;
  /** Of the first word, in the string. */
  start: number;
}

function openingOf({ text, start, end }: Sought): Opening | undefined {
  const from = Math.max(0, start - MAX_WORD_CHARS);
  const words = text.slice(from, end + MAX_WORD_CHARS).matchAll(WORD);
  const within = words.filter(({ 0: word, index }) => from + index + word.length > start && from + index < end);
  const [first, second] = within;
  return first && { first: first[0], second: second?.[0], start: from + first.index };
}

/** What to tag, from few words to many. A word that is tagged needlessly may be a name that the format depends on. */
const CHOICES: ((opening: Opening) => string[])[] = [
  ({ first, second }) => [second === undefined ? first : `${first} ${second}`],
  ({ first }) => [first],
  // Markup or a template may part a word.
  ({ first }) => Array.from(first.slice(0, MAX_WORD_CHARS), (_, index) => first.slice(0, index + 1)),
];

/** @param chosen Words, and pairs of words of which the first is meant. */
function withTags(source: string, view: View, chosen: Set<string>): string {
  const tagged = new View(source);
  const tagIfChosen = ({ 0: word, index }: RegExpExecArray, next = ""): void => {
    if (!chosen.has(word) && !chosen.has(`${word} ${next}`)) return;
    const { start, end } = view.toSource({ start: index, end: index + word.length });
    if (!fitsAt(SYNTAX, source, start)) tagged.replace(end, end, tagOf(index));
  };
  let last: RegExpExecArray | undefined;
  for (const word of view.text.matchAll(WORD)) {
    if (last) tagIfChosen(last, word[0]);
    last = word;
  }
  if (last) tagIfChosen(last);
  return tagged.text;
}

/**
 * The tag of each word of a string, by where the word starts. A page's tagged text may have more than the string has: its
 * title before a heading that was the same, and the target of a link that was the same as the link's text.
 */
function tagsByStart(text: string, tagged: string): Map<number, number | undefined> {
  const tags = new Map<number, number | undefined>();
  const lines = text.split("\n");
  const taggedLines = tagged.split("\n");
  const skippedLines = untagged(tagged).startsWith(text) ? 0 : taggedLines.length - lines.length;
  let lineStart = 0;
  for (const [number, line] of lines.entries()) {
    const tokens: string[] = taggedLines[number + skippedLines]?.match(TOKEN) ?? [];
    let at = 0;
    for (const { 0: token, index } of line.matchAll(TOKEN)) {
      while (at < tokens.length && untagged(tokens[at]) !== token) {
        const targetEnd = tokens[at] === "](" ? tokens.indexOf(")", at) : at;
        at = Math.max(at, targetEnd) + 1;
      }
      if (at < tokens.length && tokens[at] !== token) tags.set(lineStart + index, offsetIn(tokens[at]));
      at++;
    }
    lineStart += line.length + 1;
  }
  return tags;
}

/** Gives the tagged string or key that some steps lead to. The steps have no tags. */
function stringsOf(document: Value): (steps: readonly Step[], isKey: boolean) => string {
  const keysByObject = new Map<Value, Map<Step, string>>();
  return (steps, isKey) => {
    let [value, key]: [Value | undefined, string | undefined] = [document, undefined];
    for (const step of steps) {
      const parent: Value | undefined = value;
      if (parent === undefined || !isContainer(parent)) return "";
      if (Array.isArray(parent)) {
        value = parent[Number(step)];
        continue;
      }
      const keys = keysByObject.getOrInsertComputed(parent, () => new Map(keysOf(parent).map((k) => [untagged(k), k])));
      key = keys.get(step);
      value = key === undefined ? undefined : parent[key];
    }
    const text = isKey ? key : value;
    return typeof text === "string" ? text : "";
  };
}

async function readTagged(tagged: string, options: ReadOptions): Promise<Value> {
  try {
    return await documentOf(tagged, { ...options, encoding: undefined }, []);
  } catch (error) {
    // A tag has broken the syntax, so this try places nothing.
    if (error instanceof TamisError) return null;
    throw error;
  }
}

/** The offsets in the source of those findings whose tags arrive. */
export async function offsetsByTags(
  findings: Sought[],
  source: string,
  options: ReadOptions,
): Promise<Map<Sought, number>> {
  const view = unescapedView(source) ?? new View(source);
  const shown = view.text;
  const offsets = new Map<Sought, number>();
  let open = findings.flatMap((finding) => {
    const opening = openingOf(finding);
    return opening ? { finding, opening } : [];
  });
  for (const wordsOf of CHOICES) {
    if (open.length === 0) break;
    const chosen = new Set(open.flatMap(({ opening }) => wordsOf(opening)));
    const stringAt = stringsOf(await readTagged(withTags(source, view, chosen), options));
    let tags = new Map<number, number | undefined>();
    for (const [index, { finding, opening }] of open.entries()) {
      const { text, start, steps, isKey } = finding;
      if (steps !== open[index - 1]?.finding.steps) tags = tagsByStart(text, stringAt(steps, isKey));
      const wordAt = tags.get(opening.start);
      if (wordAt === undefined) continue;
      // The finding may start with a sign, or within the word.
      const shifted = wordAt + start - opening.start;
      const at = shown[shifted] === text[start] ? shifted : wordAt;
      offsets.set(finding, view.toSource({ start: at, end: at + 1 }).start);
    }
    open = open.filter(({ finding }) => !offsets.has(finding));
  }
  return offsets;
}
