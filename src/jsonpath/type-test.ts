import { unmarked } from "../value/marked.ts";
import { canonicalText, ExactNumber } from "../value/number.ts";
import { isContainer, type Value } from "../value/value.ts";
import { typeOf } from "./coercion.ts";
import type { TypeName } from "./syntax.ts";

function isInteger(value: Value): boolean {
  if (!(value instanceof ExactNumber)) return Number.isInteger(value);
  const [, fraction = "", exponent = "0"] = /^-?\d+(?:\.(\d+))?(?:e(.+))?$/i.exec(canonicalText(value)) ?? [];
  return !/[1-9]/.test(fraction.slice(Math.max(Number(exponent), 0))) && Number(exponent) >= 0;
}

/** The tests of `@number()` and its siblings. As in jsonpath-plus, `@object()` takes arrays too. */
export function hasType(given: Value, type: TypeName): boolean {
  const value = unmarked(given);
  switch (type) {
    case "null":
      return value === null;
    case "integer":
      return isInteger(value);
    case "scalar":
      return !isContainer(value);
    case "array":
      return Array.isArray(value);
    case "object":
      return isContainer(value);
    default:
      return typeOf(value) === type;
  }
}
