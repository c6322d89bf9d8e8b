import { LIMITS, tooLarge } from "../../value/limits.ts";
import type { Value } from "../../value/value.ts";
import { parseDocument } from "./read/document.ts";
import { Expansion } from "./read/expand.ts";

export { looksDense } from "./legend.ts";

/** The value of a dense text (docs/dense.md), with or without its legend. No two parts of it are the same object. */
export function decodeDense(text: string): Value {
  if (text.length > LIMITS.memory) throw tooLarge("Dense");
  return new Expansion(text, parseDocument(text)).value();
}
