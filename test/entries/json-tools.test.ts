import { expect, it } from "vitest";
import jt, * as entry from "../../src/entries/json-tools.ts";

it("has the same exports by name as in its default export", () => {
  const { default: _, ...named } = entry;
  expect(named).toEqual(jt);
  expect(Object.keys(jt).join(" ")).toBe("decrypt encrypt getDepth isComplex isSimple obfuscate transform typeStats");
});

it("has functions that work when taken off their group", () => {
  const { numbers } = jt.obfuscate;
  const { toLLM } = jt.transform;
  const object = { a: 1 };
  numbers(object);
  expect(toLLM(object)).toBe("a=***");
});
