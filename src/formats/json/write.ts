import { numberText } from "../../value/number.ts";
import { isContainer, isNumber, isPlain, keysOf, type Value } from "../../value/value.ts";

function writeExact(value: Value, unit: string, margin: string): string {
  if (isNumber(value)) return numberText(value);
  if (!isContainer(value)) return JSON.stringify(value);
  const inner = margin + unit;
  const colon = unit ? ": " : ":";
  const members = Array.isArray(value)
    ? value.map((item) => writeExact(item, unit, inner))
    : keysOf(value).map((key) => JSON.stringify(key) + colon + writeExact(value[key], unit, inner));
  const [open, close] = Array.isArray(value) ? "[]" : "{}";
  return members.length === 0 ? open + close : open + inner + members.join(`,${inner}`) + margin + close;
}

/** JSON text with every digit and the order of keys. An `indent` of 0 gives minified JSON. */
export function writeJson(value: Value, indent = 0): string {
  // JSON.stringify indents by at most ten spaces, and is twice as fast where it is given no indentation at all.
  if (indent <= 10 && isPlain(value)) return indent > 0 ? JSON.stringify(value, null, indent) : JSON.stringify(value);
  return writeExact(value, " ".repeat(indent), indent > 0 ? "\n" : "");
}
