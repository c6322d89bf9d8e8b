import * as v4 from "@toon-format/toon";
import * as fc from "fast-check";
import { expect, it } from "vitest";
import { decode, encode } from "../../../src/entries/toon.ts";
import { TamisError } from "../../../src/value/errors.ts";
import { ExactNumber } from "../../../src/value/number.ts";
import { damaged, documents, plainPrimitive, runs } from "../../support/arbitraries.ts";

const PIECES = [
  ...' \t\n\r:,|-#"\\[]{}01e.',
  "  ",
  "\n  ",
  "\n\n",
  "- ",
  "[]",
  "[1]",
  "[1:]",
  "{a}",
  "\\u00",
  "\ufeff",
];
const delimiters = fc.constantFrom(",", "\t", "|");
const texts = fc.tuple(documents(plainPrimitive), delimiters).map(([value, delimiter]) => encode(value, { delimiter }));

/** The reference rounds a long number, and takes one beyond a double's range as text. */
function rounded(key, value) {
  if (!(this[key] instanceof ExactNumber)) return value;
  return Number.isFinite(Number(value)) ? Number(value) : value;
}

function outcome(run, isExpected) {
  try {
    return JSON.stringify(run(), rounded);
  } catch (error) {
    if (!isExpected(error)) throw error;
    return "refused";
  }
}

it.each([true, false])("reads damaged TOON as 4.4.0 does, with strict %s", async (strict) => {
  const property = fc.property(damaged(texts, PIECES), (text) => {
    const ours = outcome(
      () => decode(text, { strict }),
      (error) => error instanceof TamisError,
    );
    expect(ours).toBe(
      outcome(
        () => v4.decode(text, { strict }),
        () => true,
      ),
    );
  });
  await fc.assert(property, runs(3000));
});
