import type { Graph, Node } from "./graph.ts";
import { type Prices, REFERENCE_TOKENS } from "./prices.ts";
import { MOST_REFERENCES } from "../syntax.ts";

/** Below these a value is short, and stays in place however often it repeats. Rows are what a reader filters. */
const LEAST_LENGTH = 20;
const LEAST_TOKENS = { string: 6, object: 10, array: 14, row: 14 };
/** The tokens that a definition must save to be worth a reader's look-up. */
const LEAST_SAVING = 8;

const TIME_OR_NUMBER = /^(?:\d{4}-\d\d-\d\d|\w{3},? \w{2,3} [\w ]{1,9} \d\d:\d\d|[-+]?[\d.]+$)/;

/** Whether a string is long, and neither a time nor a number, so that it may be stated elsewhere. */
export function mayMove(text: string): boolean {
  return text.length >= LEAST_LENGTH && !(text.length <= 40 && TIME_OR_NUMBER.test(text));
}

function paysToShare(node: Node, prices: Prices): boolean {
  const { kind } = node;
  if (node.uses < 2 || kind === "number" || kind === "word" || (kind === "string" && !mayMove(node.text))) return false;
  const tokens = prices.inFull(node);
  if (tokens < LEAST_TOKENS[kind === "object" && node.site?.isItem ? "row" : kind]) return false;
  return (node.uses - 1) * tokens - (node.uses + 2) * REFERENCE_TOKENS >= LEAST_SAVING;
}

function use(node: Node, times: number, level: number): void {
  if (times === 0) return;
  if (level >= MOST_REFERENCES) node.deepUses += times;
  else {
    node.uses += times;
    node.level = Math.max(node.level, level);
  }
}

/** How often a node's contents are written. */
export function timesWritten(node: Node): number {
  const times = Math.max(node.uses + node.deepUses, 0);
  return node.isShared ? Math.min(times, 1 + node.deepUses) : times;
}

/** Counts how often each value is written, given the shapes so far, and decides from the top down which to share. */
export function shareRepeats(graph: Graph, prices: Prices): void {
  for (const nodes of [graph.containers, graph.leaves]) {
    for (const node of nodes) {
      node.uses = node.deepUses = node.level = 0;
      if (node.shape) node.shape.uses = 0;
    }
  }
  graph.root.uses = 1;
  for (let at = graph.containers.length - 1; at >= 0; at--) {
    const node = graph.containers[at];
    node.isShared = paysToShare(node, prices);
    const times = timesWritten(node);
    if (times === 0) continue;
    const { shape } = node;
    // A shape may be used inside a definition, so its own values count as being behind one reference.
    if (shape?.uses === 0) for (const constant of shape.constants) use(constant, 1, 1);
    if (shape) shape.uses += times;
    const level = node.isShared ? node.level + 1 : node.level;
    const width = shape ? shape.slots.length : node.children.length;
    for (let i = 0; i < width; i++) {
      const child = shape ? shape.slots[i].cells[node.row] : node.children[i];
      // A number or a word is never shared, so its uses need no count.
      if (!child || child.kind === "number" || child.kind === "word") continue;
      use(child, times - node.deepUses, level);
      use(child, node.deepUses, MOST_REFERENCES);
    }
  }
  for (const node of graph.leaves) node.isShared = paysToShare(node, prices);
}
