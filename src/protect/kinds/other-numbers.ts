import { Phrases } from "../../text/phrases.ts";
import { derived, type Words } from "../languages/words.ts";

const otherNumbers = derived(({ numbers }) => new Phrases().add(numbers.others, true, { asStart: 6 }));

/** Whether a text names something else that has a number, such as an order or an invoice. */
export function isOtherNumber(text: string, words: Words): boolean {
  return otherNumbers(words).isIn(text);
}
