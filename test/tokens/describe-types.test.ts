import { describe, expect, it } from "vitest";
import { parseJson } from "../../src/formats/json/parser.ts";
import { describeTypes } from "../../src/tokens/describe-types.ts";

describe("describeTypes", () => {
  it("counts every value by its JSON type", () => {
    expect(describeTypes(parseJson('{"a":[1,12345678901234567890,null],"__proto__":{"b":"x","c":true}}'))).toEqual({
      depth: 2,
      counts: { object: 2, array: 1, string: 1, number: 2, boolean: 1, null: 1 },
    });
  });

  it.each([
    ["1", 0],
    ["[]", 1],
    ['[1,{"a":[]},[]]', 3],
    ["[".repeat(1000) + "]".repeat(1000), 1000],
  ])("counts the levels of containers (%#)", (text, depth) => {
    expect(describeTypes(parseJson(text)).depth).toBe(depth);
  });
});
