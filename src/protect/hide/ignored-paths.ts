import { type Node, stepsOf } from "../../jsonpath/select.ts";
import type { Step } from "../../value/pointer.ts";

/** Where detection is off within a value: everywhere (`true`), nowhere (`undefined`), or within some members. */
export type Ignored = true | undefined | Map<Step, Ignored>;

export function ignoredIn(ignored: Ignored, step: Step): Ignored {
  return ignored === undefined || ignored === true ? ignored : ignored.get(step);
}

/** @param depth How many steps lead from the root to the value that the result describes. */
export function ignoring(matches: readonly Node[], depth: number): Ignored {
  if (matches.length === 0) return undefined;
  const top = new Map<Step, Ignored>();
  for (const match of matches) {
    const steps = stepsOf(match).slice(depth);
    const last = steps.pop();
    if (last === undefined) return true;
    let at: true | Map<Step, Ignored> = top;
    for (const step of steps) {
      if (at === true) break;
      const next: true | Map<Step, Ignored> = at.get(step) ?? new Map();
      at.set(step, next);
      at = next;
    }
    if (at !== true) at.set(last, true);
  }
  return top;
}
