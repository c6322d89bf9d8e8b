import { unmarked } from "../value/marked.ts";
import { isContainer, sizeOf, type Value } from "../value/value.ts";
import { compilePattern, type Pattern } from "./i-regexp.ts";
import type { Node } from "./node.ts";

export interface FunctionDefinition {
  parameters: ("value" | "nodes")[];
  result: "value" | "logical";
  /** Makes the function for one place in a filter, where it may remember things between calls. */
  create(): (first: unknown, second: unknown) => Value | undefined;
}

function length(value: unknown): number | undefined {
  if (typeof value !== "string") return isContainer(value) ? sizeOf(value) : undefined;
  let count = 0;
  for (const _char of value) count++;
  return count;
}

function patternTest(extent: "whole" | "part"): FunctionDefinition {
  return {
    parameters: ["value", "value"],
    result: "logical",
    create() {
      let lastSource: string | undefined;
      let pattern: Pattern | undefined;
      return (text, source) => {
        if (typeof text !== "string" || typeof source !== "string") return false;
        if (source !== lastSource) [lastSource, pattern] = [source, compilePattern(source)];
        return pattern?.(text, extent) ?? false;
      };
    },
  };
}

function ofNodes(run: (nodes: Node[]) => Value | undefined): FunctionDefinition {
  return { parameters: ["nodes"], result: "value", create: () => (nodes) => run(nodes as Node[]) };
}

/** RFC 9535 §2.4.4 to §2.4.8. */
export const FUNCTIONS = new Map<string, FunctionDefinition>([
  ["length", { parameters: ["value"], result: "value", create: () => length }],
  ["count", ofNodes((nodes) => nodes.length)],
  ["match", patternTest("whole")],
  ["search", patternTest("part")],
  ["value", ofNodes((nodes) => (nodes.length === 1 ? unmarked(nodes[0].value) : undefined))],
]);
