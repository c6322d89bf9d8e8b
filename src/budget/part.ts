import type { Step } from "../value/pointer.ts";
import type { Value } from "../value/value.ts";
import type { Ends, Excerpter } from "./excerpt.ts";

/**
 * A value that a plan shows, and at which of the plan's turns each piece of it appears. One tree thus stands for the
 * candidates of every size. A part with neither `members` nor `excerpts` is shown whole.
 */
export interface Part {
  value: Value;
  turn: number;
  /** The members shown so far, in order of appearance. */
  members?: Map<Step, Part>;
  /** An object's keys in document order. */
  keys?: string[];
  /** Ever longer excerpts of a string. */
  excerpts?: { excerpter: Excerpter; stages: (Ends & { turn: number })[] };
}
