import { expect } from "vitest";
import { fitBudget } from "../../src/budget/fit.ts";
import { encodeDense } from "../../src/formats/dense/encode.ts";
import { writeJson } from "../../src/formats/json/write.ts";
import { writeLlm } from "../../src/formats/llm.ts";
import { encode } from "../../src/formats/toon/encode.ts";
import { loadCounter } from "../../src/tokens/count.ts";
import { audit } from "./audit.ts";

export const count = await loadCounter();
export const FORMATS = {
  json: (value) => writeJson(value),
  indented: (value) => writeJson(value, 2),
  toon: (value) => encode(value),
  dense: (value) => encodeDense(value, { count }),
  llm: (value) => writeLlm(value, true),
};

export const times = (length, make) => Array.from({ length }, (_, index) => make(index));

/** Fits a document, and checks what holds of every result. */
export function cutTo(value, budget, { format = "json", pins = [], focus = undefined } = {}) {
  const write = format === "text" ? String : FORMATS[format];
  const sizes = [];
  const measure = (candidate) => {
    const text = write(candidate);
    sizes.push(text.length);
    return count(text);
  };
  const before = writeJson(value);
  const fitted = fitBudget(value, { budget, pins, focus, measure });
  const text = write(fitted.value);
  expect(writeJson(value) === before).toBe(true);
  expect(count(text)).toBeLessThanOrEqual(budget);
  expect(fitted.cuts).toEqual(audit(value, fitted.value));
  return { ...fitted, text, sizes, use: count(text) / budget };
}
