import { expect, it } from "vitest";
import { excerptAt } from "../../src/value/excerpt.ts";

it.each([
  ["ab\r\ncd\nef", 5, { text: "cd", caret: 1 }],
  ["x".repeat(72), 36, { text: "x".repeat(72), caret: 36 }],
  ["x".repeat(74), 37, { text: `…${"x".repeat(72)}…`, caret: 37 }],
  ["ab\n", 3, { text: "", caret: 0 }],
])("shows the line around a place in %j", (text, offset, excerpt) => {
  expect(excerptAt(text, offset)).toEqual(excerpt);
});

it.each(["", "a", "ab", "abc"])("cuts no character in two, with %j at the place", (middle) => {
  const emoji = (count) => "😀".repeat(count);
  const { text } = excerptAt(`${emoji(100)}${middle}-${emoji(100)}`, 200 + middle.length);
  expect(text).toBe(`…${emoji(36 - middle.length)}${middle}-${emoji(35)}…`);
});
