import type { Value } from "../../value/value.ts";
import { Graph } from "./plan/graph.ts";
import { legendFor } from "./legend.ts";
import { Prices } from "./plan/prices.ts";
import { planShapes } from "./plan/shapes.ts";
import { Writer } from "./write/writer.ts";

export interface DenseOptions {
  /** The number of tokens in a text. A feature is used only where this says that it pays. */
  count: (text: string) => number;
  /** Whether the text opens with a line that explains the features that it uses. Default: true. */
  legend?: boolean;
}

/** Up to this many characters, explaining a document's shapes may cost more than they save. */
const SMALL = 3000;

function write({ root }: Graph, hasLegend: boolean): string {
  const writer = new Writer();
  const text = writer.document(root);
  return hasLegend ? `${legendFor(writer.features)}\n${text}` : text;
}

/**
 * The dense text of a value (docs/dense.md), with no final newline. Equal values become one node (graph), alike objects
 * are grouped (families), each group may get a shape (shapes, fields, templates), and what still repeats is shared.
 */
export function encodeDense(value: Value, { count, legend = true }: DenseOptions): string {
  const graph = new Graph(value);
  const plain = graph.size <= SMALL ? write(graph, legend) : undefined;
  planShapes(graph, new Prices(count));
  const planned = write(graph, legend);
  return plain !== undefined && plain !== planned && count(plain) <= count(planned) ? plain : planned;
}
