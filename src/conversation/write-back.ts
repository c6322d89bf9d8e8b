/**
 * Keeps a model from writing back what only stood in for the data. Each text that was sent leaves traces: what is
 * beside each mask, each encrypted value, each cut, and a sample of a text that was rewritten. Arguments that bear one
 * are refused, whatever wraps either text.
 *
 * After `password: ***` was sent, `"password": "***"` is refused in any layout, and `***bold***` is not.
 */
import { LRUCache } from "lru-cache";
import { cutMarksIn } from "../budget/marks.ts";
import { added } from "../value/counts.ts";
import { MASK } from "../value/sealed.ts";
import { isContainer, type JsonObject, keysOf, type Value } from "../value/value.ts";
import { type Gap, gapTraces, lacksGap, seamsIn } from "./gaps.ts";
import { contentOf, stretchesOf, wordLinesOf, wordPairsOf } from "./unwrap.ts";

/** What identifies a text that is not the data as it was. It holds only protected text. */
export interface Traces {
  masks: string[];
  cutMarks: string[];
  gaps: Gap[];
  /** Samples of the texts that were put into another notation, or reshaped by rules. */
  rewrites: Rewrite[];
}

interface Rewrite {
  cells: string[];
  /** Whether it has TOON's headers, which tell it from a CSV file of the same rows. */
  hasHeaders: boolean;
}

const EMPHASIS = /(?<![\p{L}\p{N}*:=/])\*\*\*(?=[\p{L}\p{N}])[^*\n]{0,500}[\p{L}\p{N}.!?)]\*\*\*(?![\p{L}\p{N}*])/gu;
const MASKS = /(?<!\*)\*\*\*(?!\*)/g;
const WORDS = /[\p{L}\p{N}]+/gu;
/** An encrypted value as far as its nonce, which no other has. */
const NONCES = /ENCRYPTED\|[\da-f]{24}/g;
const KEY = /^-?"?[\w.]+"?:/;
const TOON_HEADER = /\[\d+[\t|]?\][{:]/;
const CONTEXT_CHARACTERS = 200;
/** A wrapper may stand before the rest of the line above, and after the rest of the line below. */
const NEIGHBOUR_WORDS = 2;
const MAX_SAMPLE_CELLS = 64;
const MAX_MARKS = 100_000;
const MAX_SAMPLES = 1000;
/** Traces that any mask bears which is a whole string, and any that follows something on a string's only line. */
const WHOLE_MASK = "whole";
const MASK_IN_LINE = "in line";

const hasWords = (line: string): boolean => line.search(WORDS) >= 0;

/** The words of a line, whatever its spacing and quotes. */
const wordsOf = (line = ""): string[] => line.match(WORDS) ?? [];

/**
 * The traces of each mask in a text: the word before it on its line, else the word after it, and the lines above and
 * below. An edit that changes one of these leaves the others.
 */
function masksInText(text: string): string[][] {
  if (!text.includes(MASK)) return [];
  const plain = contentOf(text).replace(EMPHASIS, "");
  return Array.from(plain.matchAll(MASKS), ({ index }) => {
    const before = plain.slice(Math.max(0, index - CONTEXT_CHARACTERS), index).split("\n");
    const after = plain.slice(index, index + CONTEXT_CHARACTERS).split("\n");
    const wordBefore = before.pop()?.match(WORDS)?.at(-1);
    const wordAfter = after.shift()?.match(WORDS)?.[0];
    const above = wordsOf(before.findLast(hasWords)).slice(-NEIGHBOUR_WORDS).join("");
    const below = wordsOf(after.find(hasWords)).slice(0, NEIGHBOUR_WORDS).join("");
    const neighbours = [above && `under ${above}`, below && `over ${below}`].filter(Boolean);
    if (wordBefore) return [`after ${wordBefore.toLowerCase()}`, ...neighbours];
    if (wordAfter) return [`before ${wordAfter}`, ...neighbours];
    // A mask on a line of its own, such as a private key's, is also known by being the first or the last.
    const lines = before.length + after.length > 0 ? [`under ${above}`, `over ${below}`] : [];
    return neighbours.length > 0 ? lines : ["alone", ...lines];
  });
}

function eachString(value: Value, visit: (text: string, key: string) => void, key = ""): void {
  if (typeof value === "string") visit(value, key);
  else if (Array.isArray(value)) for (const item of value) eachString(item, visit, key);
  else if (isContainer(value)) {
    for (const name of keysOf(value)) {
      visit(name, "");
      eachString((value as JsonObject)[name], visit, name);
    }
  }
}

/** The masks of a value's strings, each on its own and behind its key, since it may be written back either way. */
function masksIn(value: Value): string[][] {
  const masks: string[][] = [];
  eachString(value, (text, key) => {
    if (!text.includes(MASK)) return;
    for (const mask of masksInText(text)) masks.push(mask);
    if (key !== "") masks.push(...masksInText(`${key}: ${text.slice(0, CONTEXT_CHARACTERS)}`).slice(0, 1));
  });
  return masks;
}

function noncesIn(value: Value): string[] {
  const nonces: string[] = [];
  eachString(value, (text) => {
    for (const nonce of text.match(NONCES) ?? []) nonces.push(nonce);
  });
  return nonces;
}

/** A text's lines and cells, whatever its spacing. A key is a cell too, since an edit changes only its value. */
function cellsOf(text: string): Set<string> {
  const cells = new Set(
    contentOf(text)
      .replace(/[ \t\r]+/g, "")
      .split(/[\n,{}[\]]/),
  );
  for (const cell of cells) cells.add(KEY.exec(cell)?.[0] ?? cell);
  cells.delete("");
  return cells;
}

export function encryptionTraces(original: Value, hidden: Value): string[] {
  const nonces = noncesIn(hidden);
  return nonces.length === 0 ? nonces : added(noncesIn(original), nonces);
}

/**
 * The masks and the encrypted values that protection put into a text or a document.
 * @param isMessage Whether it is said to the model, which then uses the value far from the words that stood beside it.
 */
export function maskTraces(original: Value, hidden: Value, isMessage = false): string[] {
  const masks = masksIn(hidden);
  const own = masks.length === 0 ? masks : masksIn(original);
  const encrypted = encryptionTraces(original, hidden);
  // Asterisks of the text's own look new where the word beside them has become a pseudonym.
  if (masks.length === own.length) return encrypted;
  const loose = isMessage ? [WHOLE_MASK, MASK_IN_LINE] : [WHOLE_MASK];
  return [...encrypted, ...added(own.flat(), masks.flat()), ...(own.length === 0 || isMessage ? loose : [])];
}

function looseMasksIn(args: Value): string[] {
  const traces: string[] = [];
  eachString(args, (text) => {
    const line = text.trim();
    if (line === MASK) traces.push(WHOLE_MASK);
    else if (!line.includes("\n") && line.replace(EMPHASIS, "").search(MASKS) > 0) traces.push(MASK_IN_LINE);
  });
  return traces;
}

/**
 * The cut marks that a budget put into a text, and what tells the text without them from the whole.
 * @param isProtected Whether `uncut` is, so that lines of it may be kept.
 */
export function cutTraces(uncut: string, written: string, isProtected: boolean): Pick<Traces, "cutMarks" | "gaps"> {
  const marks = added(cutMarksIn(uncut), cutMarksIn(written));
  if (marks.length === 0) return { cutMarks: [], gaps: [] };
  const { seams, gaps } = gapTraces(uncut, written, marks);
  return { cutMarks: marks.concat(seams), gaps: isProtected ? gaps : [] };
}

/** The strings of some arguments. A list of strings may be the lines of one text. */
function textsIn(value: Value): string[] {
  if (!isContainer(value)) return typeof value === "string" ? [value] : [];
  if (!Array.isArray(value)) return keysOf(value).flatMap((key) => [key, ...textsIn(value[key])]);
  const areLines = value.length > 1 && value.every((item) => typeof item === "string" && !item.includes("\n"));
  return areLines ? [value.join("\n")] : value.flatMap(textsIn);
}

export function rewriteTrace(written: string): Rewrite {
  const cells = [...cellsOf(written)];
  const step = Math.ceil(cells.length / MAX_SAMPLE_CELLS);
  const sample = cells.filter((_, index) => index % step === 0);
  // Through JSON, since a slice would keep the whole text alive.
  return { cells: JSON.parse(JSON.stringify(sample)), hasHeaders: TOON_HEADER.test(written) };
}

const ADVICE = {
  mask: `a mask (${MASK}) that stands for a hidden value. Writing it would destroy that value. Change only the parts that have no mask`,
  encrypted:
    "an encrypted value, which is not decrypted on its way back. Writing it would replace the real one. Change only the parts that have none",
  cut: "a place where part of a result was cut. Writing it would destroy that part. Read the missing lines first, or make a small edit to one part that you have seen",
  rewrite:
    "most of a result that was rewritten for you, and is not the data as it is stored. Make a small edit to the original",
};

export class WriteBackGuard {
  private readonly marks = new LRUCache<string, keyof typeof ADVICE>({ maxSize: MAX_MARKS, sizeCalculation: () => 1 });
  private readonly gaps = new LRUCache<string, Gap>({ maxSize: MAX_SAMPLES, sizeCalculation: () => 1 });
  private readonly rewrites = new LRUCache<string, Rewrite>({ maxSize: MAX_SAMPLES, sizeCalculation: () => 1 });

  add({ masks = [], cutMarks = [], gaps = [], rewrites = [] }: Partial<Traces>): void {
    for (const gap of gaps) this.gaps.set(Object.values(gap).join("\n"), gap);
    for (const mask of masks) this.marks.set(mask, mask.search(NONCES) === 0 ? "encrypted" : "mask");
    for (const mark of cutMarks) this.marks.set(mark, "cut");
    for (const rewrite of rewrites) this.rewrites.set(rewrite.cells.join("\n"), rewrite);
  }

  /** One trace in each, the oldest first. */
  contents(): Partial<Traces>[] {
    const marks = Array.from(this.marks.rentries() as Iterable<[string, keyof typeof ADVICE]>, ([mark, kind]) =>
      kind === "cut" ? { cutMarks: [mark] } : { masks: [mark] },
    );
    const gaps = Array.from(this.gaps.rvalues(), (gap) => ({ gaps: [gap as Gap] }));
    const rewrites = Array.from(this.rewrites.rvalues(), (rewrite) => ({ rewrites: [rewrite as Rewrite] }));
    return [...marks, ...gaps, ...rewrites];
  }

  /** What is wrong with these arguments and what to do, to follow "The arguments hold", or `undefined` if nothing is. */
  faultIn(args: Value): string | undefined {
    const texts = textsIn(args);
    if (this.marks.size > 0) {
      const stretches = texts.flatMap(wordLinesOf).flat();
      const marks = [
        masksIn(args).flat(),
        looseMasksIn(args),
        noncesIn(args),
        texts.flatMap(cutMarksIn),
        stretches.flatMap(seamsIn),
      ].flat();
      const kind = marks.map((mark) => this.marks.get(mark)).find(Boolean);
      if (kind) return ADVICE[kind];
      const gaps = [...this.gaps.values()];
      const pairs = gaps.length > 0 ? texts.flatMap(stretchesOf).map(wordPairsOf) : [];
      if (stretches.concat(pairs).some((items) => lacksGap(items, gaps))) return ADVICE.cut;
    }
    return this.rewrites.size > 0 && texts.some((text) => this.repeatsRewrite(text)) ? ADVICE.rewrite : undefined;
  }

  private repeatsRewrite(text: string): boolean {
    // A lone word or phrase is an id or a query, however short the result was.
    if (!/[\n{[]|: /.test(text)) return false;
    const cells = cellsOf(text);
    const hasHeaders = TOON_HEADER.test(text);
    for (const rewrite of this.rewrites.values()) {
      if (rewrite.hasHeaders && !hasHeaders) continue;
      if (2 * rewrite.cells.filter((cell) => cells.has(cell)).length > rewrite.cells.length) return true;
    }
    return false;
  }
}
