import * as fc from "fast-check";
import { writeJson } from "../../src/formats/json/write.ts";
import { protectStages } from "../../src/protect/stages.ts";
import { gather } from "../../src/value/sink.ts";
import { clone } from "../../src/value/value.ts";
import { documents, exactNumber, trickyKey, trickyString } from "../support/arbitraries.ts";
import { feedInBatches } from "../support/batches.ts";

export const KEY = "k".repeat(32);
export const OTHER_KEY = "q".repeat(32);

/** A made-up credential of a well-known form. */
export const fake = (prefix, length, filler = "Fake0") => prefix + filler.repeat(length).slice(0, length);

/** Values that are found wherever they stand as a word. */
export const SENSITIVE = [
  "ann@example.com",
  "bo@example.org",
  "203.0.113.9",
  "2001:db8::7",
  "4111 1111 1111 1111",
  "+44 20 7946 0958",
  "DE89370400440532013000",
  "219-09-9999",
];

const LOOK_ALIKES = ["EMAIL_1", "email_2", "EMAIL\\_1", "IP_1", "LITERAL_1", "Name_1", "CARD_1"];
const word = fc.constantFrom(
  ...SENSITIVE,
  ...SENSITIVE,
  ...LOOK_ALIKES,
  "see",
  "Ann Lee",
  "phone",
  "ann%40example.com",
);
const glue = fc.constantFrom(" ", " ", ", ", "_", "", "\n", '"', "\\", "%20", "\\n", "(", "x");
const prose = fc.array(fc.tuple(word, glue), { maxLength: 4 }).map((pairs) => pairs.flat().join(""));
const number = fc.oneof(fc.constantFrom(4111111111111111, 12025550147, 7, -0, true, null), exactNumber);
const simple = fc.oneof(word, prose, trickyString, number);

const ORDINARY_KEYS = ["email", "phone", "first_name", "address", "user", "name", "type", "value", "address_1"];
const key = (extra) => fc.oneof(trickyKey, fc.constantFrom(...ORDINARY_KEYS, ...extra), word);
const embedded = fc
  .tuple(fc.constantFrom("first_name", "card", "note"), fc.oneof(word, trickyString, number))
  .map(([name, value]) => writeJson({ [name]: value }));
const leaf = fc.oneof(
  simple,
  simple,
  simple,
  embedded,
  embedded.map((body) => writeJson({ body })),
);

/** Documents full of findings and look-alikes, but with no secret, so that all of it can be restored. */
export const restorable = documents(leaf, key([]));
export const withSecrets = documents(fc.oneof(leaf, fc.constantFrom("password", "--token")), key(["password", "***"]));

/** Runs a stage over a copy of a value: whole or, given a seed, in batches. */
export function runStage(makeStage, value, seed) {
  const result = { patch: [], found: [] };
  const stage = makeStage(
    gather("The test", (output) => Object.assign(result, { output })),
    {
      patch: (operation) => result.patch.push(operation),
      found: (kind, steps) => result.found.push([kind, ...steps()]),
    },
  );
  if (seed === undefined) stage.whole(clone(value));
  else feedInBatches(value, stage, seed);
  return result;
}

export const runProtect = (protector, value, seed, options = {}) =>
  runStage((next, listeners) => protectStages(protector, next, { ...listeners, ...options }), value, seed);
