import type { ContainerKind } from "../value/sink.ts";
import { TEXT_METHODS } from "./methods.ts";
import { type Expression, expressionsIn, type FilterPick, type Pick, picksOf, type Segment } from "./syntax.ts";

// What a path has to see, told from its syntax tree alone.

const uses = (segment: Segment, variable: string): boolean =>
  expressionsIn(segment).some(
    (each) => (each.type === "variable" && each.name === variable) || (each.type === "query" && each.from === variable),
  );

export const looksAtRoot = (segment: Segment): boolean => uses(segment, "$") || uses(segment, "@root");

/**
 * Whether the last segment works in subtrees that don't overlap, and looks at nothing outside them. What it found in
 * one can then be edited before it goes on to the next.
 */
export function hasDisjointSubtrees(segments: Segment[]): boolean {
  const looksOut = (segment: Segment): boolean =>
    segment.type === "parent" || looksAtRoot(segment) || uses(segment, "@parent");
  const goesOneDown = (segment: Segment): boolean => segment.type !== "descendant";
  return !segments.some(looksOut) && segments.slice(0, -1).every(goesOneDown);
}

/** For each segment, whether the path from there on comes back up to the node it starts at, by `^` or `@parent`. */
export function returnsToStart(segments: Segment[]): boolean[] {
  const returns: boolean[] = [];
  let highest = Infinity;
  for (let at = segments.length - 1; at >= 0; at--) {
    const segment = segments[at];
    if (segment.type === "parent") highest = Math.min(highest, 0) - 1;
    else if (!uses(segment, "@parent")) highest++;
    // A computed key is evaluated at the container, one level above a filter's candidates.
    else highest = Math.min(highest + 1, picksOf(segment).some((pick) => pick.type === "computed") ? -2 : -1);
    returns[at] = highest <= 0;
  }
  return returns;
}

/** Whether a pick has to know a container's length, or more, before it can choose a member. */
export function needsAllMembers(pick: Pick, kind: ContainerKind): boolean {
  if (pick.type === "computed") return true;
  if (kind === "object") return false;
  if (pick.type === "member") return (pick.index ?? 0) < 0;
  return pick.type === "slice" && Math.min(pick.start ?? 0, pick.end ?? 0, pick.step) < 0;
}

/** Whether what a segment makes of an item can depend on how many items came before it. */
export function countsItems(segment: Segment): boolean {
  const goesByIndex = (pick: Pick): boolean =>
    pick.type === "slice" || pick.type === "computed" || (pick.type === "member" && pick.index !== undefined);
  return picksOf(segment).some(goesByIndex);
}

/** Whether a filter reads the key or the path of its candidate, which may hold the index of any item above it. */
export const readsPlace = (segment: Segment): boolean =>
  ["@property", "@parentProperty", "@path"].some((variable) => uses(segment, variable));

function isCandidate(expression: Expression): boolean {
  if (expression.type === "variable") return expression.name === "@";
  return expression.type === "query" && expression.from === "@" && expression.segments.length === 0;
}

/** Whether an operation on `@` itself gives the same result for every container of a kind. */
function ignoresContent(name: string, others: Expression[], kind: ContainerKind, isScript: boolean): boolean {
  const literals = others.flatMap((other) => (other.type === "literal" ? [other.value] : []));
  if (literals.length < others.length) return false;
  if (!isScript) return !["length", "value"].includes(name);
  if (name === ".") return kind === "array" && typeof literals[0] === "string" && !/^(?:length|\d+)$/.test(literals[0]);
  if (TEXT_METHODS.has(name) || ["===", "!==", "unary typeof", "unary !"].includes(name)) return true;
  // The other operators turn an array into the text of its items, and any object into the same text.
  return kind === "object" && /^[=!<>]/.test(name);
}

/** Whether a filter's result for a container of this kind can depend on what is in it. */
export function looksInto({ expression, language }: FilterPick, kind: ContainerKind): boolean {
  const visit = (each: Expression): boolean => {
    if (each.type === "variable") return each.name === "@";
    if (each.type === "query") {
      const [first] = each.segments;
      const misses = (pick: Pick): boolean =>
        pick.type === "member" && (kind === "array" ? pick.index : pick.name) === undefined;
      return first?.type !== "child" || !first.picks.every(misses);
    }
    if (each.type === "literal") return false;
    const { name, operands } = each;
    if (name === "&&" || name === "||" || !isCandidate(operands[0] ?? each)) return operands.some(visit);
    return !ignoresContent(name, operands.slice(1), kind, language === "script");
  };
  return visit(expression);
}
