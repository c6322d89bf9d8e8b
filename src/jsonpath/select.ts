import { TamisError } from "../value/errors.ts";
import { unmarked } from "../value/marked.ts";
import type { Value } from "../value/value.ts";
import { type Cursor, rootCursor, type Select } from "./cursor.ts";
import { compileWalk, compileWalkInto } from "./evaluate.ts";
import { collected, type Found, type Node, rootNode, Scope, stepsOf } from "./node.ts";
import { parsePath } from "./parse.ts";
import { hasDisjointSubtrees } from "./reach.ts";
import { type Dialect, namesIn, type Path, singularSteps } from "./syntax.ts";
import { hasType } from "./type-test.ts";

export { type Cursor, type Dialect, type Node, stepsOf };

export interface Selector {
  readonly source: string;
  /** The keys that the path spells out. */
  readonly names: readonly string[];
  /** The places that the path selects, each once, in the standard's order. */
  select(root: Value): Node[];
  selectInto(root: Value, found: Found): void;
  /**
   * The path's results. Unlike `select` it keeps repeats, as the standard does, and gives the values that stand nowhere
   * in the document: a key for a final `~`, and an array's or a string's length for a final `.length`.
   */
  read(root: Value): Node[];
  /** The position at the root of a document that comes in pieces. */
  cursor(): Cursor;
}

function compileSelect({ segments, only }: Path, repeats: "keep" | "drop"): Select {
  const walk = compileWalkInto(segments, repeats);
  return (scope, found, first) =>
    walk([scope.top], scope, only ? { push: (node) => hasType(node.value, only) && found.push(node) } : found, first);
}

function compileList(path: Path): (scope: Scope) => Node[] {
  const select = compileSelect(path, "keep");
  return (scope) => collected((found) => select(scope, found));
}

function compileRead(path: Path, dialect: Dialect): (scope: Scope) => Node[] {
  const { segments, only, readsKey } = path;
  const select = compileList(path);
  if (readsKey) return (scope) => select(scope).map((node) => ({ ...node, value: node.key ?? null }));
  if (dialect === "rfc9535" || only || singularSteps(segments.slice(-1))?.[0]?.name !== "length") return select;
  const owners = compileList({ segments: segments.slice(0, -1) });
  const member = compileWalk(segments.slice(-1));
  return (scope) =>
    owners(scope).flatMap((parent) => {
      const value = unmarked(parent.value);
      const hasLength = Array.isArray(value) || typeof value === "string";
      return hasLength ? [{ value: value.length, parent, key: "length" }] : member([parent], scope);
    });
}

/** Compiles a JSONPath. One that can't be read is a `TamisError` with the code "path", its column and an excerpt. */
export function compileSelector(source: string, dialect: Dialect = "default"): Selector {
  if (typeof source !== "string") throw new TamisError("path", 'A path must be a string, such as "$.items[*].id".');
  const path = parsePath(source, dialect);
  const select = compileSelect(path, "drop");
  let read: ((scope: Scope) => Node[]) | undefined;
  return {
    source,
    names: namesIn(path.segments),
    select: (root) => collected((found) => select(new Scope(rootNode(root)), found)),
    selectInto(root, found) {
      select(
        new Scope(rootNode(root)),
        hasDisjointSubtrees(path.segments) ? found : { push: (node) => found.push(node) },
      );
    },
    read(root) {
      read ??= compileRead(path, dialect);
      return read(new Scope(rootNode(root)));
    },
    cursor: () => rootCursor(path, select),
  };
}
