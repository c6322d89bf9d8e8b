import { expect, it } from "vitest";
import { transform } from "../../../src/compat/json-tools/transform.ts";

it("lists the root's members, and shares their values", () => {
  const object = { a: 1, o: { b: [2] } };
  expect(transform.toMap(object)).toEqual(new Map(Object.entries(object)));
  expect(transform.toArray(object)).toEqual([
    { key: "a", value: 1 },
    { key: "o", value: { b: [2] } },
  ]);
  expect(transform.toMap(object).get("o")).toBe(object.o);
});

it.each([
  ["toProperties", false, 'o.b=x\r\na=1,{"c":2}'],
  ["toProperties", true, 'o.b=x\r\na.0=1\r\na.1={"c":2}'],
  ["toPropertiesFlat", false, 'o={"b":"x"}\r\na=1,{"c":2}'],
  ["toPropertiesFlat", true, 'o={"b":"x"}\r\na.0=1\r\na.1={"c":2}'],
])("%s with expandArrays %s has CRLF between its lines", (name, expandArrays, text) => {
  expect(transform[name]({ o: { b: "x" }, a: [1, { c: 2 }] }, expandArrays)).toBe(text);
});

it("indents toLLM by one space a level, and compacts on request", () => {
  const shop = {
    owner: { tags: ["a"] },
    pens: [
      { id: 1, ink: "red" },
      { id: 2, ink: "blue" },
    ],
  };
  const owner = "owner\n tags[1]\n  -a\n";
  expect(transform.toLLM(shop)).toBe(`${owner}pens[2]\n -id=1\n  ink=red\n -id=2\n  ink=blue`);
  expect(transform.toLLM(shop, true)).toBe(`${owner}pens[2](id,ink)\n -1\n  red\n -2\n  blue`);
});

it.each([
  ["an empty array", { e: [] }, "e[0]"],
  ["a null item", { l: [null] }, "l[1]\n -null"],
  ["a dotted key over an array", { "a.b": [1] }, "a.b[1]\n -1"],
  ["a root array", [1, { a: 2 }], "[2]\n -1\n -a=2"],
  ["a date", { at: new Date(0) }, "at=1970-01-01T00:00:00.000Z"],
])("writes %s in toLLM", (_, value, text) => expect(transform.toLLM(value)).toBe(text));

it.each(["toLLM", "toProperties", "toPropertiesFlat"])("lets no line break forge a key in %s", (name) => {
  expect(transform[name]({ note: "hi\nadmin=true" })).toBe("note=hi\\nadmin=true");
});
