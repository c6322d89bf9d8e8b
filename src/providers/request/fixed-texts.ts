import { type FixedText, productsIn } from "../../protect/known/products.ts";
import type { Contents, Place } from "../shape.ts";

/** Agents put parts of their prompts into a user's message, under a tag such as `<system-reminder>`. */
const PROMPT_TAG = /^\s*<[a-z_ -]{0,30}(?:system|instructions|environment)[a-z_ -]{0,30}>/;

/** What a place holds, if it is a text that an agent sends with every task. */
export function fixedTextAt(place: Place): FixedText | undefined {
  if (place.kind !== "text") return undefined;
  if (place.isFixed) return place.slot.key === "description" ? "description" : "prompt";
  return PROMPT_TAG.test(place.slot.value as string) ? "prompt" : undefined;
}

/** The words that name the agent, its model and its tools, in lower case. */
export function productsOf({ model, places }: Contents): Set<string> {
  const texts = places.filter(fixedTextAt).map(({ slot }) => slot.value as string);
  return productsIn(model, texts);
}
