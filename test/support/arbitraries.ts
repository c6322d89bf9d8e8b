import * as fc from "fast-check";
import { numberFrom } from "../../src/value/number.ts";
import { setMember } from "../../src/value/value.ts";

/** `npm run fuzz` sets FUZZ to multiply every property's runs, and SEED to try other inputs. */
export const runs = (numRuns) => ({
  seed: Number(process.env.SEED ?? 20_260_101),
  numRuns: numRuns * Number(process.env.FUZZ ?? 1),
});

export function objectOf(entries) {
  const object = {};
  for (const [key, value] of entries) setMember(object, key, value);
  return object;
}

const PIECES = [...'ab1 0,|:-#"\\[]{}.$\t\n\r/*é😀', "true", "null", "e5", "- ", ": ", "\u0001", "\u00a0", "\ufeff"];

export const trickyString = fc.array(fc.constantFrom(...PIECES), { maxLength: 5 }).map((pieces) => pieces.join(""));

export const trickyKey = fc.oneof(
  { weight: 5, arbitrary: fc.constantFrom("a", "b", "c", "id") },
  { weight: 1, arbitrary: fc.constantFrom("2", "10", "1", "__proto__", "constructor", "a.b", "") },
  { weight: 1, arbitrary: trickyString },
);

export const plainPrimitive = fc.oneof(
  trickyString,
  fc.constantFrom(null, true, false),
  fc.integer(),
  fc.double({ noNaN: true, noDefaultInfinity: true }).map((double) => double + 0),
);

export const exactNumber = fc
  .constantFrom("12345678901234567890", "-9007199254740993", "0.10000000000000000001", "1e400", "1.5e-999")
  .map(numberFrom);

/** Documents with many tables and near-tables, since arbitrary JSON almost never holds one. */
export function documents(primitive = fc.oneof(plainPrimitive, plainPrimitive, exactNumber), key = trickyKey) {
  const keys = fc.uniqueArray(key, { minLength: 1, maxLength: 3 });
  const record = (names, cell) => fc.tuple(...names.map((name) => fc.tuple(fc.constant(name), cell))).map(objectOf);
  const level = (inner) => {
    const object = fc.array(fc.tuple(key, inner), { maxLength: 4 }).map(objectOf);
    const rows = fc.tuple(keys, keys, fc.boolean()).chain(([names, group, nested]) => {
      const cell = nested ? record(group, primitive) : primitive;
      const row = fc.oneof(
        { weight: 12, arbitrary: record(names, cell) },
        { weight: 2, arbitrary: record(names.toReversed(), cell) },
        { weight: 1, arbitrary: inner },
      );
      return fc.array(fc.tuple(key, row), { minLength: 1, maxLength: 5 });
    });
    return fc.oneof(
      primitive,
      fc.array(inner, { maxLength: 4 }),
      object,
      rows.map(objectOf),
      rows.map((entries) => entries.map(([, row]) => row)),
    );
  };
  return level(level(level(primitive)));
}

/** A text with a few characters inserted, replaced or deleted, or with its end cut off. */
export function damaged(texts, pieces) {
  const edit = fc.tuple(fc.nat(), fc.constantFrom(0, 0, 1, 1, 2, 5, 1e6), fc.constantFrom("", ...pieces));
  return fc.tuple(texts, fc.array(edit, { minLength: 1, maxLength: 3 })).map(([text, edits]) =>
    edits.reduce((current, [position, length, piece]) => {
      const at = position % (current.length + 1);
      return current.slice(0, at) + piece + current.slice(at + length);
    }, text),
  );
}
