import { mapLeaves } from "../../value/leaves.ts";
import { normalize } from "../../value/normalize.ts";
import { ExactNumber, Leaf } from "../../value/number.ts";
import { clone, type JsonObject, keysOf, setMember, type Value } from "../../value/value.ts";

class Placeholder extends Leaf {}

/**
 * json-remap-engine copies its input with `structuredClone`, so a Date, a BigInt or an undefined member comes out as it
 * went in. Rules work on JSON, so each such value has a placeholder while they run.
 */
export class Placeholders {
  private readonly originals = new Map<unknown, unknown>();

  /** A copy that rules may edit. */
  copyIn(input: unknown): Value {
    // This also refuses a cycle and what is past the limits.
    const normal = normalize(input);
    return normal === input ? clone(normal) : this.convert(input);
  }

  /** The value with the originals back in it. */
  copyOut(value: Value): unknown {
    const { originals } = this;
    if (originals.size === 0) return value;
    return mapLeaves(value, (leaf) => (originals.has(leaf) ? (copyOf(originals.get(leaf)) as Value) : leaf));
  }

  private convert(value: unknown): Value {
    if (value === null || typeof value === "string" || typeof value === "boolean" || Number.isFinite(value)) {
      return value as Value;
    }
    if (Array.isArray(value)) return Array.from(value, (item) => this.convert(item));
    if (Object.prototype.toString.call(value) === "[object Object]") {
      const source = value as Record<string, unknown>;
      if (source instanceof ExactNumber) return normalize(source);
      const copy: JsonObject = {};
      for (const key of keysOf(source)) setMember(copy, key, this.convert(source[key]));
      return copy;
    }
    const placeholder = typeof value === "bigint" ? new ExactNumber(String(value)) : new Placeholder();
    this.originals.set(placeholder, value);
    return placeholder as Value;
  }
}

const copyOf = (value: unknown): unknown => (typeof value === "object" ? structuredClone(value) : value);
