import { expect } from "vitest";
import { writeJson } from "../../src/formats/json/write.ts";
import { pathText } from "../../src/value/pointer.ts";
import { isObject, keysOf } from "../../src/value/value.ts";

const firstCell = (value) => (isObject(value) ? firstCell(value[keysOf(value)[0]]) : value);

function missingBy(pattern, mark) {
  const cell = firstCell(mark);
  return Number((typeof cell === "string" && pattern.exec(cell)?.[1]) || 0);
}

/**
 * Reads a cut document by its marks alone, as docs/budget.md describes them. Checks that all else in it is true to the
 * original, and gives the cuts that the marks declare.
 */
export function audit(original, shown, steps = []) {
  const path = () => pathText(steps);
  if (original === shown) return [];
  if (typeof original === "string") {
    const [, head, missing, tail = ""] = /^(.*?)…(\d+) chars? cut(?:…(.*))?$/s.exec(shown);
    expect(original.startsWith(head) && original.endsWith(tail)).toBe(true);
    expect([...head].length + Number(missing) + [...tail].length).toBe([...original].length);
    return [{ path: path(), kind: "characters", missing: Number(missing) }];
  }
  if (Array.isArray(original)) {
    let index = 0;
    const cuts = shown.flatMap((item) => {
      const missing = missingBy(/^…(\d+) (?:of \d+ )?items? cut/, item);
      const start = index;
      index += missing || 1;
      if (missing === 0) return audit(original[start], item, [...steps, start]);
      return { path: `${path()}[${start}:${index}]`, kind: "items", missing };
    });
    expect(index).toBe(original.length);
    return cuts;
  }
  if (!isObject(original)) return expect.fail(`${path()} became ${writeJson(shown)}`);
  const kept = keysOf(shown).filter((key) => Object.hasOwn(original, key));
  const marks = keysOf(shown).filter((key) => !Object.hasOwn(original, key));
  const missing = keysOf(original).length - kept.length;
  expect(kept).toEqual(keysOf(original).filter((key) => Object.hasOwn(shown, key)));
  expect(marks.map((key) => missingBy(/^(\d+) keys? cut$/, shown[key]))).toEqual(missing > 0 ? [missing] : []);
  const inner = kept.flatMap((key) => audit(original[key], shown[key], [...steps, key]));
  return missing > 0 ? [{ path: path(), kind: "keys", missing }, ...inner] : inner;
}
