import * as fc from "fast-check";
import { expect, it } from "vitest";
import { decodeDense } from "../../../src/formats/dense/decode.ts";
import { encodeDense } from "../../../src/formats/dense/encode.ts";
import { writeJson } from "../../../src/formats/json/write.ts";
import { TamisError } from "../../../src/value/errors.ts";
import { damaged, runs } from "../../support/arbitraries.ts";
import { count, denseDocuments, SYNTAX } from "./documents.ts";

it("gives a value or an error with its line for any damaged dense text", async () => {
  const samples = (await fc.sample(denseDocuments, runs(150))).map((value) =>
    encodeDense(value, { count, legend: false }),
  );
  const texts = fc.constantFrom(...samples.filter((text) => text.length < 4000));
  const outcomes = new Set();
  const isHandled = (text) => {
    let value: unknown;
    try {
      value = decodeDense(text);
    } catch (error) {
      if (!(error instanceof TamisError)) throw error;
      expect(error.line).toBeGreaterThan(0);
      outcomes.add("refused");
      return;
    }
    expect(writeJson(decodeDense(encodeDense(value, { count })))).toBe(writeJson(value));
    outcomes.add("read");
  };
  await fc.assert(fc.property(damaged(texts, SYNTAX), isHandled), runs(3000));
  expect(outcomes).toEqual(new Set(["read", "refused"]));
});
