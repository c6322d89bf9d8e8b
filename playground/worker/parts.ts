import { sensitivePaths } from "../../src/pipeline/inspect.ts";
import { createProtector } from "../../src/protect/protector.ts";
import type { Counter } from "../../src/tokens/count.ts";
import { type Weight, weigh } from "../../src/tokens/weights.ts";
import { getMember, isContainer, isObject, type Value } from "../../src/value/value.ts";
import type { PathNode } from "../messages.ts";

/** The document's paths, with their weights and their findings. */
export function partsOf(document: Value, count: Counter): PathNode {
  const byPath = new Map<string, PathNode>();
  const partOf = (weight: Weight): PathNode => {
    const part: PathNode = { ...weight, findings: [], children: weight.children.map(partOf) };
    byPath.set(part.path, part);
    return part;
  };
  const root = partOf(weigh(document, count));
  for (const { path, kind, count: found } of sensitivePaths(document, createProtector())) {
    // The tree has no room for every path. A finding that is left out counts for the nearest part above it.
    let owner = path;
    while (!byPath.has(owner)) owner = owner.slice(0, Math.max(1, owner.lastIndexOf("."), owner.lastIndexOf("[")));
    const { findings } = byPath.get(owner) as PathNode;
    const known = findings.find(([other]) => other === kind);
    if (known) known[1] += found;
    else findings.push([kind, found]);
  }
  return root;
}

function membersAt(parent: PathNode, child: PathNode, value: Value): Value[] {
  const selector = child.path.slice(parent.path.length);
  if (selector === "[0:]") return Array.isArray(value) ? value : [];
  if (selector === "[*]" || selector === ".*") return isContainer(value) ? Object.values(value) : [];
  const member = isObject(value) ? getMember(value, child.label) : undefined;
  return member === undefined ? [] : [member];
}

/** The paths of the input at which an edited document has nothing. */
export function pathsGone(root: PathNode, edited: Value): string[] {
  const gone: string[] = [];
  const visit = (part: PathNode, values: Value[]): void => {
    if (values.length === 0) gone.push(part.path);
    for (const child of part.children) {
      const members = values.flatMap((value) => membersAt(part, child, value));
      visit(child, members);
    }
  };
  visit(root, [edited]);
  return gone;
}
