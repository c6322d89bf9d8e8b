import * as fc from "fast-check";
import { expect, it } from "vitest";
import { parseJson } from "../../src/formats/json/parser.ts";
import { writeLlm } from "../../src/formats/llm.ts";
import { runs, trickyString } from "../support/arbitraries.ts";

it.each([
  ['{"a":"x","o":{"n":null,"l":[1,true]}}', "a=x\no\n n=null\n l[2]\n  -1\n  -true"],
  ['{"l":[{"a":1,"o":{"b":2}},{"m":[3],"c":4}]}', "l[2]\n -a=1\n  o\n   b=2\n -m[1]\n  -3\n  c=4"],
  ['{"l":[[1],[],{}]}', "l[3]\n -[1]\n  -1\n -[0]\n -{}"],
  ['{"b":12345678901234567890,"2":-0,"__proto__":1}', "b=12345678901234567890\n2=-0\n__proto__=1"],
  ['"text"', "text"],
  ['{"path":"C:\\\\dir","l":["https://example.org/?a=1"]}', "path=C:\\dir\nl[1]\n -https://example.org/?a=1"],
  ['{"a":"x\\r\\nb=1\\u2028\\ud800"}', "a=x\\r\\nb=1\\u2028\\ud800"],
  ['{"a=1":2,"-b":3," c":4,"d[1]":{},"":5}', '"a=1"=2\n"-b"=3\n" c"=4\n"d[1]"\n""=5'],
  ['["admin=true","rows[2]"]', '[2]\n -"admin=true"\n -"rows[2]"'],
])("writes %s", (json, text) => expect(writeLlm(parseJson(json), false)).toBe(text));

it("names the keys of identical objects once", () => {
  const rows = [
    { id: 1, "a,b": "x" },
    { id: 2, "a,b": "y" },
  ];
  expect(writeLlm({ rows }, true)).toBe('rows[2](id,"a,b")\n -1\n  x\n -2\n  y');
});

it.each([
  '[{"a":1,"b":2},{"b":2,"a":1}]',
  '[{"a":1},{"a":1,"b":2}]',
  '[{"a":1},null]',
  '[{"a":[1]},{"a":[2]}]',
  "[{},{}]",
])("doesn't compact %s", (json) => expect(writeLlm(parseJson(json), true)).toBe(writeLlm(parseJson(json), false)));

it("writes the same lines and indentation whatever the keys and strings hold", async () => {
  const text = fc.oneof(trickyString, fc.constantFrom("\u2028", "\u0085", "\v", "\f"));
  await fc.assert(
    fc.property(text, text, (key, value) => {
      const lines = writeLlm({ o: { [key]: value }, l: [value] }, false).split(/\r\n|[\n\r\v\f\u0085\u2028\u2029]/);
      expect(lines.map((line) => /^ *-?/.exec(line)[0])).toEqual(["", " ", "", " -"]);
    }),
    runs(300),
  );
});

it("writes 1,000 levels", () => {
  const value = parseJson(`${'{"a":['.repeat(500)}1${"]}".repeat(500)}`);
  expect(writeLlm(value, true).split("\n")).toHaveLength(501);
});
