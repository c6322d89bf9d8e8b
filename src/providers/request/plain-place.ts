/** A place without the body round it, as a thread gets it. Its values are JSON, which keeps digits and keys' order. */
import { parseJson } from "../../formats/json/parser.ts";
import { writeJson } from "../../formats/json/write.ts";
import type { Value } from "../../value/value.ts";
import { type Place, type Slot, slotOf } from "../shape.ts";

/** A string stays as it is, since escaping a long one takes time. */
type PlainValue = string | { json: string };

export interface PlainPlace {
  /** The members that are plain data. */
  traits: object;
  key: string;
  /** The slot's value or, of a result, its texts. */
  values: PlainValue[];
  wrapped?: PlainValue;
}

const plainValue = (value: Value): PlainValue => (typeof value === "string" ? value : { json: writeJson(value) });
const valueFrom = (plain: PlainValue): Value => (typeof plain === "string" ? plain : parseJson(plain.json));

export function plainPlace(place: Place): PlainPlace {
  const { key, value } = place.slot;
  if (place.kind !== "result") return { traits: { ...place, slot: undefined }, key, values: [plainValue(value)] };
  const { slot, join, texts, wrapped, ...traits } = place;
  const values = texts.map((text) => plainValue(text.value));
  return { traits, key, values, wrapped: wrapped === undefined ? undefined : plainValue(wrapped) };
}

export function placeFrom({ traits, key, values, wrapped }: PlainPlace): Place {
  const slotWith = (value: PlainValue): Slot => slotOf({ [key]: valueFrom(value) }, key);
  const texts = values.map(slotWith);
  const slot = texts[0] ?? slotWith("");
  return { ...traits, slot, texts, wrapped: wrapped === undefined ? undefined : valueFrom(wrapped) } as Place;
}
