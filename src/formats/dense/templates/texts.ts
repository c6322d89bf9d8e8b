/**
 * Finds shapes for the strings that no column's template has taken, wherever they stand. Sorting puts strings of one
 * form next to each other, so the outlines of neighbours are the candidates. The one that saves most is taken, and
 * then the one that saves most beyond that:
 *
 *     https://example.com/a/v1/users    https://example.com/a/v1/teams    →    @url(a)="https://example.com/a/v1/${a}"
 */

import type { Graph } from "../plan/graph.ts";
import { type Node, timesWritten } from "../plan/node.ts";
import { type Prices, sampleOf } from "../plan/prices.ts";
import { type Field, newField, newShape, type Shape } from "../plan/shape.ts";
import { partValue } from "../syntax.ts";
import { align, HOLE, isPath, mayTemplate, templateOf } from "./align.ts";
import { matchTemplate, type Template } from "./template.ts";

/** What `url(` and `)` cost, and what a declaration costs besides its text. */
const CALL_TOKENS = 3;
const DECLARATION_TOKENS = 9;
/** The tokens that a shape must save to be worth a reader's look-up: at each use, and in all. */
const MIN_USE_TOKENS = { path: 3, prose: 7 };
const MIN_SAVED_TOKENS = 20;
/** Neighbours with fewer characters in common at their ends can't save that. */
const MIN_COMMON_LENGTH = { path: 20, prose: 36 };
/** Bounds on the search. */
const MAX_STRINGS = 2000;
const MAX_CANDIDATES = 200;
const MAX_SHAPES = 48;
const MAX_HOLES = 2;

interface Candidate {
  template: Template;
  parts: Field[];
  /** The tokens that it saves at each use. */
  saving: number;
  matches: Node[];
}

const kindOf = (text: string): "path" | "prose" => (isPath(text) ? "path" : "prose");
const byText = (a: Node, b: Node): number => (a.text < b.text ? -1 : 1);

function commonStart(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a.charCodeAt(length) === b.charCodeAt(length)) length++;
  return length;
}

function commonEnd(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a.charCodeAt(a.length - 1 - length) === b.charCodeAt(b.length - 1 - length)) length++;
  return length;
}

function byEnd({ text: a }: Node, { text: b }: Node): number {
  const length = commonEnd(a, b);
  return (a.charCodeAt(a.length - 1 - length) || 0) - (b.charCodeAt(b.length - 1 - length) || 0);
}

/** The outlines of neighbours, and what they start with, those first that cover the most text. */
function outlinesOf(strings: readonly Node[]): string[] {
  const covered = new Map<string, number>();
  const note = (outline: string): void => {
    covered.set(outline, (covered.get(outline) ?? 0) + outline.length);
  };
  for (const sorted of [strings, strings.toSorted(byEnd)]) {
    for (let i = 1; i < sorted.length; i++) {
      const [a, b] = [sorted[i - 1].text, sorted[i].text];
      if (commonStart(a, b) + commonEnd(a, b) < MIN_COMMON_LENGTH[kindOf(a)]) continue;
      const outline = align(a, b, MAX_HOLES);
      const start = outline.slice(0, outline.indexOf(HOLE) + 1);
      for (const each of new Set([outline, start, start + outline.slice(outline.lastIndexOf(HOLE) + 1)])) note(each);
    }
  }
  return [...covered].sort((a, b) => b[1] - a[1]).map(([outline]) => outline);
}

function partsIn({ template, parts }: Pick<Candidate, "template" | "parts">, text: string): string[] | undefined {
  const [first] = template;
  const last = template[template.length - 1];
  if ((typeof first === "string" && !text.startsWith(first)) || (typeof last === "string" && !text.endsWith(last)))
    return undefined;
  return matchTemplate(template, parts, text);
}

function candidateFor(outline: string, strings: readonly Node[], prices: Prices): Candidate | undefined {
  const parts: Field[] = [];
  const template = templateOf(outline, [], () => {
    parts.push(newField("ab"[parts.length], []));
    parts[parts.length - 1].index = parts.length - 1;
    return parts[parts.length - 1];
  });
  const texts = template.filter((piece) => typeof piece === "string");
  if (parts.length === 0 || texts.some((text) => text.includes("${"))) return undefined;
  const saving = texts.reduce((sum, text) => sum + prices.ofText(text) - 1, 0) - CALL_TOKENS - (parts.length - 1);
  if (saving < MIN_USE_TOKENS[kindOf(outline)]) return undefined;
  return { template, parts, saving, matches: strings.filter(({ text }) => partsIn({ template, parts }, text)) };
}

/** @param scale How many strings each of the matches stands for. */
function choose(candidates: Candidate[], scale: number): Candidate[] {
  const saved = new Map<Node, number>();
  const gainOf = ({ saving, matches }: Candidate): number => {
    let gain = -saving - DECLARATION_TOKENS - CALL_TOKENS;
    for (const node of matches) {
      const more = saving - (saved.get(node) ?? 0);
      if (more >= MIN_USE_TOKENS.path) gain += scale * timesWritten(node) * more;
    }
    return gain;
  };
  const chosen: Candidate[] = [];
  // A gain only ever falls, so one that still leads after it is worked out again is the best.
  const queue = candidates.map((candidate) => ({ candidate, gain: gainOf(candidate) }));
  while (queue.length > 0 && chosen.length < MAX_SHAPES) {
    const best = queue.reduce((a, b) => (b.gain > a.gain ? b : a));
    const { candidate, gain } = best;
    if (gain < MIN_SAVED_TOKENS) break;
    best.gain = gainOf(candidate);
    if (best.gain < gain) continue;
    best.gain = 0;
    chosen.push(candidate);
    for (const node of candidate.matches) saved.set(node, Math.max(saved.get(node) ?? 0, candidate.saving));
  }
  return chosen;
}

/** `url`, `path` or `text`, and the same with one of the template's own words, the last or the longest first. */
function namesFor(template: Template): string[] {
  const text = template.map((piece) => (typeof piece === "string" ? piece : HOLE)).join("");
  const words = (text.match(/(?<!\w)[A-Za-z]{3,16}(?![\da-z])/g) ?? [])
    .map((word) => word.toLowerCase())
    .filter((word) => !/^(?:https?|www|com|org|net)$/.test(word));
  if (kindOf(text) === "prose")
    return [
      "text",
      ...words
        .slice(0, 6)
        .sort((a, b) => b.length - a.length)
        .map((word) => `${word}_text`),
    ];
  const kind = text.includes("://") ? "url" : "path";
  return [kind, ...words.reverse().map((word) => `${word}_${kind}`)];
}

/** The shapes for a document's strings. */
export class TextShapes {
  private readonly chosen: (Candidate & { shape: Shape })[];

  constructor(
    private readonly graph: Graph,
    private readonly prices: Prices,
  ) {
    const mayHaveShape = (node: Node): boolean =>
      timesWritten(node) > 0 &&
      (node.text.length > MIN_COMMON_LENGTH.prose || /[/:]/.test(node.text)) &&
      mayTemplate(node) &&
      node.text.length > MIN_COMMON_LENGTH[kindOf(node.text)];
    const all = graph.strings.filter(mayHaveShape);
    const strings = sampleOf(all.length, MAX_STRINGS)
      .map((index) => all[index])
      .sort(byText);
    const candidates = outlinesOf(strings)
      .slice(0, MAX_CANDIDATES)
      .flatMap((outline) => candidateFor(outline, strings, prices) ?? []);
    this.chosen = choose(candidates, all.length / strings.length)
      .sort((a, b) => b.saving - a.saving)
      .map((candidate) => {
        const { template, parts } = candidate;
        return { ...candidate, shape: Object.assign(newShape(namesFor(template), parts), { template }) };
      });
    for (const node of all) this.assign(node);
  }

  get shapes(): Shape[] {
    return this.chosen.map(({ shape }) => shape);
  }

  /** Makes a string a record of the shape that saves most of it, if any fits. */
  assign(node: Node): void {
    for (const candidate of this.chosen) {
      const texts = partsIn(candidate, node.text);
      if (!texts || !mayTemplate(node)) continue;
      node.shape = candidate.shape;
      node.cells = texts.map((text) => this.graph.leaf(partValue(text)));
      if (node.uses > 1) node.tokens = Math.max(Math.ceil(this.prices.inFull(node) - candidate.saving), CALL_TOKENS);
      return;
    }
  }
}
