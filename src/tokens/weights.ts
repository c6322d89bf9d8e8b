import { writeJson } from "../formats/json/write.ts";
import { type Step, stepText } from "../value/pointer.ts";
import { isContainer, isObject, type Value } from "../value/value.ts";
import { Column } from "./column.ts";
import type { Counter } from "./count.ts";
import { Tally } from "./tally.ts";

/** What all the values at one generalized path cost. */
export interface Weight {
  /** A JSONPath that selects them: `$.items[*].user`. */
  path: string;
  /** The last step, for display: `user`, `[*]`, `*`, or `$` at the root. */
  label: string;
  /** Their part of the tokens of the minified document, keys included. Exact at the root. */
  tokens: number;
  occurrences: number;
  /** The heaviest first. Together they weigh at most as much as their parent. */
  children: Weight[];
}

const MAX_DEPTH = 32;
const MAX_NODES = 2000;
/** A container's closing bracket often shares its token with a neighbour. */
const BRACKET_TOKENS = 0.5;
/** A path whose heaviest child has this much of its weight is only a wrapper around that child. */
const WRAPPER_SHARE = 0.8;

/** The selector that leads from `parent` to its child column. */
function selectorOf(parent: Column, child: Column): string {
  if (child.key !== undefined) return stepText(child.key);
  const { fields, holdsMaps } = parent.children;
  if (holdsMaps) return ".*";
  // Where arrays and records share a path, a wildcard would select the records' fields too.
  return fields.size > 0 ? "[0:]" : "[*]";
}

/**
 * The tokens of a column without those of its children. Tokenizers join punctuation such as `":{"` and `"},"` into one
 * token, so each member is written from the first letter of its key to the quote that opens the next key.
 */
function ownTokens(column: Column, isLeaf: boolean, count: Counter): number {
  const tally = new Tally(count);
  const keyText = (key: string): string => `${JSON.stringify(key).slice(1)}:`;
  const prefix = column.key === undefined ? "" : keyText(column.key);
  const suffix = column.key === undefined ? "," : ',"';
  let closed = 0;
  for (const value of column.values) {
    if (isLeaf || !isContainer(value)) tally.push(prefix + writeJson(value) + suffix);
    else {
      const keys = isObject(value) && column.children.holdsMaps ? Object.keys(value) : [];
      tally.push(prefix + keys.map(keyText).join(""));
      closed++;
    }
  }
  return tally.total() + closed * BRACKET_TOKENS;
}

function estimate(column: Column, path: string, label: string, depth: number, count: Counter): Weight {
  const { fields, items } = column.children;
  const columns = depth < MAX_DEPTH ? [...fields.values(), ...(items ? [items] : [])] : [];
  const children = columns.map((child) => {
    const selector = selectorOf(column, child);
    return estimate(child, path + selector, child.key ?? (selector === ".*" ? "*" : "[*]"), depth + 1, count);
  });
  children.sort((a, b) => b.tokens - a.tokens);
  const tokens = children.reduce((sum, child) => sum + child.tokens, ownTokens(column, columns.length === 0, count));
  return { path, label, tokens, occurrences: column.values.length, children };
}

/** Every node, the heaviest first and a parent before its children. */
function byWeight(tree: Weight): Weight[] {
  const nodes = [tree];
  for (const node of nodes) for (const child of node.children) nodes.push(child);
  return nodes.sort((a, b) => b.tokens - a.tokens);
}

/** Where a document's tokens go, as a tree of at most 2,000 generalized paths. */
export function weigh(value: Value, count: Counter): Weight {
  const tree = estimate(new Column([value]), "$", "$", 0, count);
  const [exact, estimated] = [count(writeJson(value)), tree.tokens];
  const kept = new Set(byWeight(tree).slice(0, MAX_NODES));
  for (const node of kept) {
    node.tokens = node === tree ? exact : Math.floor((node.tokens * exact) / estimated);
    node.children = node.children.filter((child) => kept.has(child));
  }
  return tree;
}

/** The paths most worth showing, the heaviest first. The root, wrappers and whole rows tell nothing, and are left out. */
export function heaviest(tree: Weight, limit: number): Weight[] {
  const isWrapper = ({ tokens, children }: Weight): boolean =>
    children.length > 0 && children[0].tokens >= WRAPPER_SHARE * tokens;
  const isItems = ({ path }: Weight): boolean => ["[*]", ".*", "[0:]"].some((selector) => path.endsWith(selector));
  // A list stands for its items, since removing it removes them too.
  const contentOf = (node: Weight): Weight =>
    isWrapper(node) && isItems(node.children[0]) ? contentOf(node.children[0]) : node;
  const isTelling = (node: Weight): boolean => {
    const content = contentOf(node);
    const isAll = node.tokens >= WRAPPER_SHARE * tree.tokens && content.children.length > 0;
    return node !== tree && node.tokens > 0 && !isItems(node) && !isWrapper(content) && !isAll;
  };
  const nodes = byWeight(tree);
  const telling = nodes.filter(isTelling);
  return (telling.length > 0 ? telling : nodes.filter((node) => node.children.length === 0)).slice(0, limit);
}

/** Gives the path under which `weigh` counts a concrete place in `value`. */
export function generalizer(value: Value): (steps: readonly Step[]) => string {
  const root = new Column([value]);
  return (steps) => {
    let column: Column | undefined = root;
    let path = "$";
    for (const step of steps) {
      const child: Column | undefined = column?.child(step);
      if (column && child) path += selectorOf(column, child);
      else path += typeof step === "number" ? "[*]" : stepText(step);
      column = child;
    }
    return path;
  };
}
