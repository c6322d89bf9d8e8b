import type { Step } from "../value/pointer.ts";
import { type Node, stepsOf } from "./node.ts";
/** Places within a value: all of it (`true`), none (`undefined`), or those within some members. */
export type Places = true | undefined | Map<Step, Places>;

export function placesIn(places: Places, step: Step): Places {
  return places === undefined || places === true ? places : places.get(step);
}

/** @param depth How many steps lead from the root to the value that the result describes. */
export function placesOf(matches: readonly Node[], depth = 0): Places {
  if (matches.length === 0) return undefined;
  const top = new Map<Step, Places>();
  for (const match of matches) {
    const steps = stepsOf(match).slice(depth);
    const last = steps.pop();
    if (last === undefined) return true;
    let at: true | Map<Step, Places> = top;
    for (const step of steps) {
      if (at === true) break;
      const next: true | Map<Step, Places> = at.get(step) ?? new Map();
      at.set(step, next);
      at = next;
    }
    if (at !== true) at.set(last, true);
  }
  return top;
}
