import type { Value } from "../../value/value.ts";
import { legendFor, versionLineFor } from "./legend.ts";
import { TextAsLines } from "./lines/write.ts";
import { Graph } from "./plan/graph.ts";
import { Plan } from "./plan/plan.ts";
import { Prices } from "./plan/prices.ts";
import { Lines } from "./write/lines.ts";
import { hasManyLines, LongTexts } from "./write/long-texts.ts";
import { Writer } from "./write/writer.ts";

export interface DenseOptions {
  /** The number of tokens in a text. A feature is used only where this says that it pays. */
  count: (text: string) => number;
  /** Whether the text opens with a line that explains the features that it uses. Default: true. */
  legend?: boolean;
}

/** Up to this many characters, explaining a document's shapes may cost more than they save. */
const MAX_SMALL_LENGTH = 3000;

/**
 * Once a class has no instance left, a full collection makes V8 drop the optimized code that used it. A program that
 * encodes now and then would warm up anew each time, so one of each is kept.
 */
const keptInstances: object[] = [];

function keepInstances(): void {
  const graph = new Graph([{ a: "" }, { a: 1 }]);
  const count = (text: string): number => text.length;
  keptInstances.push(new Writer(graph, new LongTexts(count), new Plan(graph, new Prices(count))), new Lines(""));
}

function write(graph: Graph, longTexts: LongTexts, plan: Plan | undefined, hasLegend: boolean): string {
  const writer = new Writer(graph, longTexts, plan);
  const body = writer.document();
  const text = versionLineFor(writer.features) + body;
  return hasLegend ? `${legendFor(writer.features)}\n${text}` : text;
}

function encodeLines(text: string, count: DenseOptions["count"], hasLegend: boolean): string {
  const pieces: string[] = [];
  const writer = new TextAsLines((piece) => pieces.push(piece), count, hasLegend);
  writer.push(text);
  writer.end();
  return pieces.join("");
}

/**
 * The dense text of a value (docs/dense.md), with no final newline. Equal values become one node (graph), alike objects
 * are grouped (families), each group may get a shape (shapes, fields, templates), and what still repeats is shared.
 */
export function encodeDense(value: Value, { count, legend = true }: DenseOptions): string {
  if (typeof value === "string" && hasManyLines(value)) return encodeLines(value, count, legend);
  if (keptInstances.length === 0) keepInstances();
  const longTexts = new LongTexts(count);
  const graph = new Graph(value);
  const plain = graph.size <= MAX_SMALL_LENGTH ? write(graph, longTexts, undefined, legend) : undefined;
  const planned = write(graph, longTexts, new Plan(graph, new Prices(count)), legend);
  return plain !== undefined && plain !== planned && count(plain) <= count(planned) ? plain : planned;
}
