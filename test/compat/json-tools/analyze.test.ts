import { expect, it } from "vitest";
import { getDepth, isComplex, isSimple, typeStats } from "../../../src/compat/json-tools/analyze.ts";
import { parseJson } from "../../../src/formats/json/parser.ts";

it.each([
  ['{"a":1,"b":null,"c":12345678901234567890}', 0, 0],
  ['{"a":[1]}', 0, 0],
  ['{"a":[{"b":1}]}', 1, 0],
  ['{"a":[[1]]}', 1, 0],
  ['{"a":{"b":{}},"c":{}}', 2, 2],
  ['[{"a":1}]', 1, 1],
])("gives %s a depth of %i, or %i without arrays", (json, depth, withoutArrays) => {
  const object = parseJson(json);
  expect([getDepth(object), getDepth(object, false)]).toEqual([depth, withoutArrays]);
  expect([isSimple(object), isComplex(object)]).toEqual([depth === 0, depth > 0]);
  expect([isSimple(object, false), isComplex(object, false)]).toEqual([withoutArrays === 0, withoutArrays > 0]);
});

it("counts by typeof, and an array's items in place of the array", () => {
  const object = parseJson('{"s":"x","l":[1,12345678901234567890,{"t":true}],"n":null}');
  expect([...typeStats(object)]).toEqual([
    ["string", 1],
    ["number", 2],
    ["object", 2],
    ["boolean", 1],
  ]);
});
