import type { Step } from "../../value/pointer.ts";
import { type Container, isContainer, keysOf, type Value } from "../../value/value.ts";
import { estimateKey, MARK_TOKENS } from "../estimate.ts";
import { type Pins, WHOLE } from "../pins.ts";
import { type Chooser, plainRows, type Shown } from "./shown.ts";

/** The members of a container in order, as far as they fit. It is for what is nested too deep to be worth a survey. */
export function chooseBeginning(
  container: Container,
  room: number,
  pins: Map<Step, Pins> | undefined,
  chooser: Chooser,
): Shown {
  const isArray = Array.isArray(container);
  const steps: Step[] = isArray ? [...container.keys()] : keysOf(container);
  const members = new Map<Step, Shown>();
  let left = room - 1;
  for (const step of steps) {
    const pin = pins?.get(step);
    if (left <= MARK_TOKENS && !pin) continue;
    const member = (container as Record<Step, Value>)[step];
    if (!isArray) left -= estimateKey(step as string);
    const isCut = pin !== WHOLE && isContainer(member) && chooser.survey.tokensOf(member) > Math.max(left, MARK_TOKENS);
    const shown = isCut ? chooseBeginning(member, left, pin, chooser) : chooser.choose(member, left, pin);
    members.set(step, shown);
    left -= shown.tokens;
  }
  const tokens = room - left + (members.size < steps.length ? MARK_TOKENS : 0);
  if (isArray) return plainRows(steps.length, members as Map<number, Shown>, tokens);
  return { kind: "members", tokens, object: container, members: members as Map<string, Shown>, isRow: false };
}
