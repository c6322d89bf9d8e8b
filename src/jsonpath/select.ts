import { TamisError } from "../value/errors.ts";
import type { Value } from "../value/value.ts";
import { type Cursor, rootCursor } from "./cursor.ts";
import { compileWalk } from "./evaluate.ts";
import { type Node, rootNode, Scope, stepsOf } from "./node.ts";
import { parsePath } from "./parse.ts";
import { type Dialect, namesIn, type Path, singularSteps } from "./syntax.ts";
import { hasType } from "./type-test.ts";

export { type Cursor, type Dialect, type Node, stepsOf };

export interface Selector {
  readonly source: string;
  /** The keys that the path spells out. */
  readonly names: readonly string[];
  /** The places that the path selects, each once, in the standard's order. */
  select(root: Value): Node[];
  /**
   * The path's results. Unlike `select` it keeps repeats, as the standard does, and gives the values that stand nowhere
   * in the document: a key for a final `~`, and an array's or a string's length for a final `.length`.
   */
  read(root: Value): Node[];
  /** The position at the root of a document that comes in pieces. */
  cursor(): Cursor;
}

function selecting({ segments, only }: Path, repeats: "keep" | "drop"): (scope: Scope, first?: number) => Node[] {
  const walk = compileWalk(segments, repeats);
  return (scope, first) => {
    const nodes = walk([scope.top], scope, first);
    return only ? nodes.filter((node) => hasType(node.value, only)) : nodes;
  };
}

function reading(path: Path, dialect: Dialect): (scope: Scope) => Node[] {
  const { segments, only, readsKey } = path;
  const select = selecting(path, "keep");
  if (readsKey) return (scope) => select(scope).map((node) => ({ ...node, value: node.key ?? null }));
  if (dialect === "rfc9535" || only || singularSteps(segments.slice(-1))?.[0]?.name !== "length") return select;
  const owners = selecting({ segments: segments.slice(0, -1) }, "keep");
  const member = compileWalk(segments.slice(-1), "keep");
  return (scope) =>
    owners(scope).flatMap((parent) =>
      Array.isArray(parent.value) || typeof parent.value === "string"
        ? [{ value: parent.value.length, parent, key: "length" }]
        : member([parent], scope),
    );
}

/** Compiles a JSONPath. One that can't be read is a `TamisError` with the code "path", its column and an excerpt. */
export function compileSelector(source: string, dialect: Dialect = "default"): Selector {
  if (typeof source !== "string") throw new TamisError("path", 'A path must be a string, such as "$.items[*].id".');
  const path = parsePath(source, dialect);
  const select = selecting(path, "drop");
  let read: ((scope: Scope) => Node[]) | undefined;
  return {
    source,
    names: namesIn(path.segments),
    select: (root) => select(new Scope(rootNode(root))),
    read(root) {
      read ??= reading(path, dialect);
      return read(new Scope(rootNode(root)));
    },
    cursor: () => rootCursor(path, select),
  };
}
