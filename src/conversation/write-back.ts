/**
 * Keeps a model from writing back what only stood in for the data. Each text that was sent leaves traces: the word
 * beside each mask, each cut mark, and a sample of a text that was rewritten. Arguments that bear one are refused.
 *
 * After `password: ***` was sent, `"password": "***"` is refused in any layout, and `***bold***` is not.
 */
import { LRUCache } from "lru-cache";
import { cutMarksIn } from "../budget/marks.ts";
import { writeJson } from "../formats/json/write.ts";
import { MASK } from "../value/sealed.ts";
import { isContainer, type JsonObject, keysOf, type Value } from "../value/value.ts";

/** What identifies a text that is not the data as it was. It holds nothing that the model hasn't seen. */
export interface Traces {
  masks: string[];
  cutMarks: string[];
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
const LAST_WORD = /([\p{L}\p{N}]+)[^\p{L}\p{N}]*$/u;
const FIRST_WORD = /[\p{L}\p{N}]+/u;
const TOON_HEADER = /\[\d+[\t|]?\][{:]/;
const CONTEXT_CHARACTERS = 80;
const MAX_SAMPLE_CELLS = 64;
const MAX_MARKS = 100_000;
const MAX_REWRITES = 1000;

/** Each mask in a text, by the word before it on its line, else the word after it, else the line before. */
function masksInText(text: string): string[] {
  if (!text.includes(MASK)) return [];
  const plain = text.replace(EMPHASIS, "");
  return Array.from(plain.matchAll(MASKS), ({ index }) => {
    const before = plain.slice(Math.max(0, index - CONTEXT_CHARACTERS), index);
    const [after] = plain.slice(index, index + CONTEXT_CHARACTERS).split("\n");
    const wordBefore = LAST_WORD.exec(before.slice(before.lastIndexOf("\n") + 1))?.[1];
    const wordAfter = FIRST_WORD.exec(after)?.[0];
    if (wordBefore) return `after ${wordBefore.toLowerCase()}`;
    return wordAfter ? `before ${wordAfter}` : `under ${LAST_WORD.exec(before)?.[1] ?? ""}`;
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
function masksIn(value: Value): string[] {
  const masks: string[] = [];
  eachString(value, (text, key) => {
    if (!text.includes(MASK)) return;
    for (const mask of masksInText(text)) masks.push(mask);
    if (key !== "") masks.push(...masksInText(`${key}: ${text.slice(0, CONTEXT_CHARACTERS)}`).slice(0, 1));
  });
  return masks;
}

/** The members of `after` that `before` has fewer of. */
function added(before: string[], after: string[]): string[] {
  const surplus = new Map<string, number>();
  for (const member of after) surplus.set(member, (surplus.get(member) ?? 0) + 1);
  for (const member of before) surplus.set(member, (surplus.get(member) ?? 0) - 1);
  return [...surplus].flatMap(([member, count]) => (count > 0 ? member : []));
}

/** A text's lines and cells, whatever its spacing. */
function cellsOf(text: string): Set<string> {
  const cells = new Set(text.replace(/[ \t\r]+/g, "").split(/[\n,{}[\]]/));
  cells.delete("");
  return cells;
}

/** The masks that protection put into a text or a document. */
export function maskTraces(original: Value, hidden: Value): string[] {
  const masks = masksIn(hidden);
  const own = masks.length === 0 ? masks : masksIn(original);
  // Asterisks of the text's own look new where the word beside them has become a pseudonym.
  return masks.length === own.length ? [] : added(own, masks);
}

/** The cut marks that a budget put into a text. */
export function cutTraces(original: string, written: string): string[] {
  return added(cutMarksIn(original), cutMarksIn(written));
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
  cut: "a mark where part of a result was cut. Writing it would destroy that part. Change only the parts that you have seen",
  rewrite:
    "most of a result that was rewritten for you, and is not the data as it is stored. Make a small edit to the original",
};

export class WriteBackGuard {
  private readonly marks = new LRUCache<string, "mask" | "cut">({ maxSize: MAX_MARKS, sizeCalculation: () => 1 });
  private readonly rewrites = new LRUCache<string, Rewrite>({ maxSize: MAX_REWRITES, sizeCalculation: () => 1 });

  add({ masks = [], cutMarks = [], rewrites = [] }: Partial<Traces>): void {
    for (const mask of masks) this.marks.set(mask, "mask");
    for (const mark of cutMarks) this.marks.set(mark, "cut");
    for (const rewrite of rewrites) this.rewrites.set(rewrite.cells.join("\n"), rewrite);
  }

  /** What is wrong with these arguments and what to do, to follow "The arguments hold", or `undefined` if nothing is. */
  faultIn(args: Value): string | undefined {
    if (this.marks.size > 0) {
      const marks = [...masksIn(args), ...cutMarksIn(writeJson(args))];
      const kind = marks.map((mark) => this.marks.get(mark)).find(Boolean);
      if (kind) return ADVICE[kind];
    }
    const texts: string[] = [];
    if (this.rewrites.size > 0) eachString(args, (text) => texts.push(text));
    return texts.some((text) => this.repeatsRewrite(text)) ? ADVICE.rewrite : undefined;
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
