/**
 * Chooses between commas and spaces. A space mostly joins the token of the word after it, and a comma often doesn't:
 * ` Germany` is one token and `,Germany` two. But between spaces, a string that holds one needs quotes. So a sample of
 * the keys and strings that will be written is priced both ways.
 */

import { keyText, type Separator, stringText } from "../syntax.ts";
import type { Graph } from "./graph.ts";
import { timesWritten } from "./node.ts";
import type { Prices } from "./prices.ts";
import { leavesOf, type Shape } from "./shape.ts";

/** Commas are more familiar, and spaces have to be announced. */
const MIN_SAVED_TOKENS = 12;
const MAX_SAMPLED_TEXTS = 128;
/** A separator changes only the tokens at the ends of a text. */
const END_LENGTH = 12;

type Spelling = (text: string, separator: Separator) => string;
/** Visits texts, each with the number of times that it is written. */
type Texts = (visit: (text: string, times: number) => void) => void;

const endsOf = (text: string): string =>
  text.length > 2 * END_LENGTH ? text.slice(0, END_LENGTH) + text.slice(-END_LENGTH) : text;

/** The tokens that spaces save in all, from texts that are taken at even steps through all their uses. */
function savedIn(texts: Texts, spell: Spelling, { count }: Prices): number {
  const tokensOf = (text: string, separator: Separator): number =>
    count(`${separator}${endsOf(spell(text, separator))}${separator}1`);
  let total = 0;
  texts((_, times) => {
    total += times;
  });
  const step = Math.max(total / MAX_SAMPLED_TEXTS, 1);
  let [passed, saved] = [0, 0];
  texts((text, times) => {
    const steps = Math.floor((passed + times) / step) - Math.floor(passed / step);
    passed += times;
    if (steps > 0) saved += steps * step * (tokensOf(text, ",") - tokensOf(text, " "));
  });
  return saved;
}

export function separatorFor({ containers, strings }: Graph, shapes: readonly Shape[], prices: Prices): Separator {
  const keys: Texts = (visit) => {
    for (const node of containers) if (!node.shape) for (const key of node.keys) visit(key, timesWritten(node));
    for (const { fields, byPosition, hasParentheses, uses } of shapes) {
      if (uses === 0) continue;
      for (const { key } of leavesOf(fields)) visit(key, 1);
      if (hasParentheses) for (const { name } of byPosition) visit(name, 1);
    }
  };
  const values: Texts = (visit) => {
    for (const node of strings) if (!node.shape) visit(node.text, timesWritten(node));
  };
  return savedIn(keys, keyText, prices) + savedIn(values, stringText, prices) >= MIN_SAVED_TOKENS ? " " : ",";
}
