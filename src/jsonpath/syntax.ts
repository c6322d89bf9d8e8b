import type { Primitive } from "../value/value.ts";

/** `default` reads what jsonpath-plus understands as it does, and the rest as RFC 9535. */
export type Dialect = "default" | "rfc9535";

export const DIALECTS: readonly Dialect[] = ["default", "rfc9535"];

export const TYPE_NAMES = ["null", "boolean", "number", "integer", "string", "scalar", "array", "object"] as const;

export type TypeName = (typeof TYPE_NAMES)[number];

export interface Path {
  segments: Segment[];
  /** A final `@number()` or one of its siblings. */
  only?: TypeName;
  /** A final `~`, which reads each match's key. */
  readsKey?: boolean;
}

export type Segment = { type: "child" | "descendant"; picks: Pick[] } | { type: "parent" };

/** `name` applies to objects and `index` to arrays. jsonpath-plus reads `[0]` and `.0` as both. */
export interface MemberPick {
  type: "member";
  name?: string;
  index?: number;
}

export interface SlicePick {
  type: "slice";
  start?: number;
  end?: number;
  step: number;
}

export interface FilterPick {
  type: "filter";
  language: "standard" | "script";
  expression: Expression;
}

/** What RFC 9535 §2.3 calls a selector. `computed` is `[(@.length-1)]`. */
export type Pick =
  MemberPick | SlicePick | FilterPick | { type: "wildcard" } | { type: "computed"; expression: Expression };

export const VARIABLES = ["@", "@root", "@parent", "@property", "@parentProperty", "@path"] as const;

export type Variable = (typeof VARIABLES)[number];

export interface Query {
  type: "query";
  from: "@" | "$";
  segments: Segment[];
}

/** An operator, a function, or a method with its receiver first. `.` reads a member and `[]` makes an array. */
export interface Application {
  type: "apply";
  name: string;
  operands: Expression[];
  /** How deep the tree under it is. */
  height: number;
}

/** Queries occur in standard filters only, and variables in scripts only. */
export type Expression =
  | Query
  | Application
  | { type: "literal"; value: Primitive | RegExp | undefined }
  | { type: "variable"; name: Variable };

/** The steps of a singular query (RFC 9535 §2.3.5.1), or `undefined` if it could select several nodes. */
export function singularSteps(segments: Segment[]): MemberPick[] | undefined {
  const steps: MemberPick[] = [];
  for (const segment of segments) {
    if (segment.type !== "child" || segment.picks.length > 1 || segment.picks[0].type !== "member") return undefined;
    steps.push(segment.picks[0]);
  }
  return steps;
}

export const picksOf = (segment: Segment): Pick[] => (segment.type === "parent" ? [] : segment.picks);

/** Every expression in a segment, those of nested filters included. */
export function expressionsIn(segment: Segment): Expression[] {
  const flatten = (expression: Expression): Expression[] => {
    if (expression.type === "apply") return [expression, ...expression.operands.flatMap(flatten)];
    return expression.type === "query" ? [expression, ...expression.segments.flatMap(expressionsIn)] : [expression];
  };
  return picksOf(segment).flatMap((pick) => ("expression" in pick ? flatten(pick.expression) : []));
}

/** The keys that a path spells out, in its filters too. */
export function namesIn(segments: Segment[]): string[] {
  const picked = (segment: Segment): string[] =>
    picksOf(segment).flatMap((pick) => (pick.type === "member" && pick.name !== undefined ? [pick.name] : []));
  const read = (expression: Expression): string[] => {
    if (expression.type === "query") return expression.segments.flatMap(picked);
    const key = expression.type === "apply" && expression.name === "." ? expression.operands[1] : undefined;
    return key?.type === "literal" && typeof key.value === "string" ? [key.value] : [];
  };
  return segments.flatMap((segment) => [...picked(segment), ...expressionsIn(segment).flatMap(read)]);
}
