import { type Container, isContainer, type Value } from "../value/value.ts";

/** The length of a value's minified JSON, leaving escapes aside. */
export type Sizer = (value: Value) => number;

/** Smaller containers are cheaper to add up again than to remember. */
const REMEMBERED = 512;

export function createSizer(): Sizer {
  const known = new Map<Container, number>();
  const sizeOf: Sizer = (value) => {
    if (typeof value === "string") return value.length + 2;
    if (!isContainer(value)) return String(value).length;
    let size = known.get(value);
    if (size !== undefined) return size;
    size = 2;
    if (Array.isArray(value)) for (const item of value) size += sizeOf(item) + 1;
    else for (const key of Object.keys(value)) size += key.length + sizeOf(value[key]) + 4;
    if (size >= REMEMBERED) known.set(value, size);
    return size;
  };
  return sizeOf;
}
