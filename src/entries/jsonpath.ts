import { normalizedPath } from "../jsonpath/node.ts";
import { compileSelector, stepsOf } from "../jsonpath/select.ts";
import { DIALECTS, type Dialect } from "../jsonpath/syntax.ts";
import { normalize } from "../value/normalize.ts";
import { pointerOf } from "../value/pointer.ts";
import { oneOf, refuseUnknown } from "../value/suggest.ts";

export type { Dialect };

export interface QueryOptions {
  /** `"rfc9535"` is the standard alone. The default also reads the jsonpath-plus dialect. */
  dialect?: Dialect;
}

export interface Match {
  value: unknown;
  /** The RFC 9535 normalized path: `$['items'][0]`. */
  path: string;
  /** The RFC 6901 pointer: `/items/0`. */
  pointer: string;
}

export interface CompiledPath {
  /** The text that was compiled. */
  readonly source: string;
  query(value: unknown): Match[];
}

/**
 * Compiles a JSONPath, to run it on many values. A path that can't be read throws a `TamisError` with its column.
 *
 * @example
 * const cheap = compile("$[?@.price < 10].sku");
 * cheap.query([{ sku: "A1", price: 4 }])[0].value; // "A1"
 */
export function compile(path: string, options: QueryOptions = {}): CompiledPath {
  refuseUnknown("The options object", options, ["dialect"]);
  const selector = compileSelector(path, oneOf("dialect", options.dialect ?? "default", DIALECTS));
  return {
    source: path,
    query: (value) =>
      selector.read(normalize(value)).map((node) => {
        const steps = stepsOf(node);
        return { value: node.value, path: normalizedPath(steps), pointer: pointerOf(steps) };
      }),
  };
}

/**
 * Gives every match of a JSONPath, in the order of RFC 9535.
 *
 * @example
 * query({ a: [5, 6] }, "$.a[-1]"); // [{ value: 6, path: "$['a'][1]", pointer: "/a/1" }]
 */
export function query(value: unknown, path: string, options?: QueryOptions): Match[] {
  return compile(path, options).query(value);
}
