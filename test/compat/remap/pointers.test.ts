import { expect, it } from "vitest";
import * as remap from "../../../src/entries/remap.ts";

it.each([
  ["", "root"],
  ["/a/0/x y", 'root.a[0]["x y"]'],
  ["/a~1b/~0", 'root["a/b"]["~"]'],
  ['/say "hi"/007', 'root["say \\"hi\\""]["007"]'],
])("turns the pointer %j into %s and back", (pointer, path) => {
  expect(remap.pointerToAnalysisPath(pointer)).toBe(path);
  expect(remap.analysisPathToPointer(path)).toBe(pointer);
  expect(remap.simpleJsonPathToPointer(remap.analysisPathToJsonPath(path))).toBe(pointer);
});

it.each(["$.a[*]", "$..a", "$.a[?(@.b==false)]", "$.a[-1]", "$.a[0,1]", "$.a~", "$.a[", "a.b", ""])(
  "has no pointer for %j",
  (path) => expect(remap.simpleJsonPathToPointer(path)).toBeNull(),
);

it("refuses an analysis path that names several places", () => {
  expect(() => remap.analysisPathToPointer("root.a[*].b")).toThrow("only keys and indices");
});

it.each([
  ["/a/0", null],
  ["/a/1", undefined],
  ["/a/-", undefined],
  ["/a/length", undefined],
  ["/toString", undefined],
  ["/a/0/b", undefined],
  ["a", undefined],
  ["/", { a: [null] }],
])("finds at %j the own value %j", (pointer, expected) => {
  expect(remap.getValueAtPointerSafe({ a: [null] }, pointer)).toEqual(expected);
  expect(remap.pointerExists({ a: [null] }, pointer)).toBe(expected !== undefined);
});

it("escapes and unescapes a token", () => {
  expect(remap.encodePointerToken("~1/")).toBe("~01~1");
  expect(remap.decodePointerToken("~01~1")).toBe("~1/");
});
