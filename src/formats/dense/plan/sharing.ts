/**
 * Chooses the values that are defined once and referred to. A reference leads straight to its value: neither a
 * definition nor a shape holds another. So sharing an object has a price, since what it holds is then written out:
 * of `[{a:X,n:1},{a:X,n:1},X,X]`, with a long X, only X is shared.
 *
 * It counts how often each value stands, prices each container with and without references inside, and then decides
 * from the top down.
 */

import { repeatedCells } from "./above.ts";
import type { Graph } from "./graph.ts";
import { idKeyRank } from "./id.ts";
import { type Container, isContainer, mayMove, type Node, timesWritten } from "./node.ts";
import { type Prices, REFERENCE_TOKENS } from "./prices.ts";
import { leavesOf, type Shape } from "./shape.ts";
import { MAX_INLINE_RECORDS } from "./shapes.ts";

/** Below these a value is short, and stays in place however often it repeats. Rows are what a reader filters. */
const MIN_SHARED_TOKENS = { string: 6, object: 9, array: 12, row: 12 };
/** The tokens that a definition must save to be worth a reader's look-up. */
const MIN_SAVED_TOKENS = 8;

/** Within a row of another list, a name is mostly that of a thing that many rows have, such as a header or a label. */
function hasOwnId({ keys, site }: Container): boolean {
  const leastRank = site.lists > 1 ? 2 : 1;
  return site.isListed && keys.some((key) => idKeyRank(key) >= leastRank);
}

function mayShare(node: Node, prices: Prices): boolean {
  if (node.uses < 2) return false;
  if (!isContainer(node)) return mayMove(node) && prices.inFull(node) >= MIN_SHARED_TOKENS.string;
  const isRow = node.kind === "object" && node.site.isItem;
  // A row shows its id, and a record that inserts its key is not the same text everywhere.
  if (isRow && hasOwnId(node)) return false;
  if (node.shape?.keyParts.length) return false;
  return prices.inFull(node) >= MIN_SHARED_TOKENS[isRow ? "row" : (node.kind as "object" | "array")];
}

const unsharedTokens = (node: Node, prices: Prices): number =>
  (isContainer(node) && node.tokensWithReferences) || prices.inFull(node);

function isWorthSharing(node: Node, prices: Prices): boolean {
  if (!mayShare(node, prices)) return false;
  const shared = prices.inFull(node) + (node.uses + 2) * REFERENCE_TOKENS;
  return node.uses * unsharedTokens(node, prices) - shared >= MIN_SAVED_TOKENS;
}

function priceWithReferences(node: Container, prices: Prices): void {
  let tokens = prices.inFull(node);
  for (const child of node.shape ? node.cells : node.children) {
    if (!child || child.kind === "number" || child.kind === "word") continue;
    const full = prices.inFull(child);
    const shared = mayShare(child, prices) ? REFERENCE_TOKENS + full / child.uses : full;
    tokens -= full - Math.min(shared, unsharedTokens(child, prices));
  }
  node.tokensWithReferences = Math.max(Math.ceil(tokens), 1);
}

function resetUses(node: Node): void {
  node.uses = 0;
  node.fixedUses = 0;
  node.isShared = false;
  if (node.shape) node.shape.uses = 0;
}

function countConstants(shape: Shape): void {
  for (const { constant } of leavesOf(shape.fields)) if (constant) constant.fixedUses++;
}

/** Adds to the uses of what a node holds, and of its shape. Its own are known by now. */
function countWithin(node: Node): void {
  const { shape } = node;
  const times = timesWritten(node);
  if (times === 0) return;
  if (shape?.uses === 0) countConstants(shape);
  if (shape) shape.uses += times;
  if (!isContainer(node)) return;
  const free = node.isShared ? 0 : node.uses;
  const written = shape ? node.cells : node.children;
  const id = shape?.id ? shape.id.index : -1;
  for (let i = 0; i < written.length; i++) {
    const child = written[i];
    // A number or a word is never shared, so its uses need no count.
    if (child === undefined || child.kind === "number" || child.kind === "word") continue;
    const references = i === id ? 0 : free;
    child.uses += references;
    child.fixedUses += times - references;
  }
}

/** A cell that is written as `^` is no use of its value. */
function discountRepeats(table: Container, prices: Prices): void {
  const { shape } = table.children[0] ?? {};
  if (!shape || table.kind !== "array" || table.children.length <= MAX_INLINE_RECORDS || table.isShared) return;
  for (const cell of repeatedCells(table.children, shape, prices)) cell.uses -= table.uses;
}

/** Counts from the top down how often each value is written. It may share on the way what is worth it. */
function countUses({ root, containers, strings }: Graph, prices: Prices, shares: boolean): void {
  const visit = (node: Node): void => {
    if (node.uses > 1 && shares) node.isShared = isWorthSharing(node, prices);
    countWithin(node);
    if (isContainer(node)) discountRepeats(node, prices);
  };
  containers.forEach(resetUses);
  strings.forEach(resetUses);
  root.uses = 1;
  containers.toReversed().forEach(visit);
  strings.forEach(visit);
}

/** Decides which values are shared, given the shapes so far. */
export function shareRepeats(graph: Graph, prices: Prices): void {
  countUses(graph, prices, false);
  for (const node of graph.containers) {
    node.tokens = node.tokensWithReferences = 0;
    if (node.uses > 1) priceWithReferences(node, prices);
  }
  countUses(graph, prices, true);
}
