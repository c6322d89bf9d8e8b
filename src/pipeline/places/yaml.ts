import { isMap, isScalar, isSeq, type ParsedNode } from "yaml";
import { documentsOf } from "../../formats/yaml/documents.ts";
import type { Span } from "../../text/spans.ts";
import type { Step } from "../../value/pointer.ts";
import { type Outline, outlineOf, type Written } from "./outline.ts";

const spanOf = ({ range: [start, end] }: ParsedNode): Span => ({ start, end });

const itemsOf = (nodes: ParsedNode[]): [Step, Written][] => nodes.map((node, index) => [index, writtenOf(node)]);

function membersOf(node: ParsedNode): [Step, Written][] {
  if (isSeq(node)) return itemsOf(node.items);
  if (!isMap(node)) return [];
  return node.items.flatMap(({ key, value }): [Step, Written][] =>
    isScalar(key) ? [[key.source, { ...writtenOf(value ?? key), key: spanOf(key) }]] : [],
  );
}

function writtenOf(node: ParsedNode): Written {
  return { ...spanOf(node), members: () => membersOf(node) };
}

export function yamlOutline(text: string): Outline {
  const roots = [...documentsOf(text)].flatMap(({ root }) => (root && root.range[1] > root.range[0] ? [root] : []));
  return outlineOf(
    roots.length === 1 ? writtenOf(roots[0]) : { start: 0, end: text.length, members: () => itemsOf(roots) },
  );
}
