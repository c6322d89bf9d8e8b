import type { Step } from "../value/pointer.ts";
import { isBlank, isContainer, isObject, keysOf, type Value } from "../value/value.ts";
import { isCursorName } from "./vocabulary.ts";

export const WHOLE = "whole";

/** What has to be shown of a value: all of it, or what its members' pins say. */
export type Pins = typeof WHOLE | Map<Step, Pins>;

/** Gives `pins` with one more place in it. */
function withPin(pins: Pins | undefined, steps: Step[], depth = 0): Pins {
  if (pins === WHOLE || depth === steps.length) return WHOLE;
  const members = pins ?? new Map<Step, Pins>();
  return members.set(steps[depth], withPin(members.get(steps[depth]), steps, depth + 1));
}

export function pinsOf(places: Step[][]): Pins | undefined {
  return places.reduce<Pins | undefined>((pins, steps) => withPin(pins, steps), undefined);
}

/** Cursors stand in a response's envelope, not deep in its data. */
const MAX_CURSOR_DEPTH = 6;
const MAX_ENVELOPE_MEMBERS = 100;
/** A list of links, such as `[{ "rel": "next", "href": … }]`, has a few. */
const MAX_LINKS = 8;
const MAX_CURSOR_MEMBERS = 8;

const isNextLink = (value: Value): boolean => isObject(value) && (value.rel === "next" || value.relation === "next");

const isFlat = (value: Value): boolean =>
  !isContainer(value) || (Object.keys(value).length <= MAX_CURSOR_MEMBERS && !Array.isArray(value));

/** The places outside lists that tell how to get the next page. */
export function findCursors(value: Value, steps: Step[] = []): Step[][] {
  if (!isContainer(value) || steps.length === MAX_CURSOR_DEPTH) return [];
  if (Array.isArray(value)) {
    if (value.length === 1 && !isNextLink(value[0])) return findCursors(value[0], [...steps, 0]);
    return value.length > MAX_LINKS
      ? []
      : value.flatMap((item, index) => (isNextLink(item) ? [[...steps, index]] : []));
  }
  const keys = keysOf(value);
  if (keys.length > MAX_ENVELOPE_MEMBERS) return [];
  return keys.flatMap((key) => {
    const member = value[key];
    const isCursor = isCursorName(key) && isFlat(member) && !isBlank(member);
    return isCursor ? [[...steps, key]] : findCursors(member, [...steps, key]);
  });
}
