import * as fc from "fast-check";
import jsonPatch from "fast-json-patch";
import { describe, expect, it } from "vitest";
import { runTransformer } from "../../src/entries/remap.ts";
import { writeJson } from "../../src/formats/json/write.ts";
import { numberFrom } from "../../src/value/number.ts";
import { isUnstreamable } from "../../src/value/sink.ts";
import { paths, smallDocuments } from "../jsonpath/paths.ts";
import { runs } from "../support/arbitraries.ts";
import { modelled } from "./model.ts";
import { run } from "./run.ts";

const matcher = fc.oneof({ weight: 20, arbitrary: paths }, fc.constant("$"));
const rule = (op, fields = {}) => fc.record({ op: fc.constant(op), matcher, ...fields }, { noNullPrototype: true });
const token = fc.constantFrom("a", "b", "0", "1", "2");
const pointer = fc
  .tuple(fc.array(token, { maxLength: 2 }), fc.oneof(token, fc.constant("-")))
  .map(([parents, last]) => `/${[...parents, last].join("/")}`);
const moveRule = rule("move", { target: pointer });
const anyRule = fc.oneof(
  rule("remove"),
  rule("keep", { matcher: fc.oneof(matcher, fc.array(matcher, { minLength: 1, maxLength: 3 })) }),
  rule("replace", { value: fc.constantFrom(1, null, { a: [1, { b: 2 }] }, "$.a", "$[0]", "$.*", "$") }),
  rule("rename", { target: fc.constantFrom("a", "z", "7", "y/~", "@.b", "@.a") }),
  moveRule,
);
const rules = fc.array(anyRule, { minLength: 1, maxLength: 3 });

const plain = (value) => JSON.parse(JSON.stringify(value));
const replay = (input, patch) => jsonPatch.applyPatch(plain(input), plain(patch), true).newDocument;

function expectModelAndReplay(input, rules) {
  const before = writeJson(input);
  const { document, operations } = runTransformer(input, rules);
  expect(writeJson(input)).toBe(before);
  expect(writeJson(document)).toBe(writeJson(modelled(input, rules)));
  expect(replay(input, operations)).toEqual(plain(document));
  // RFC 6902 §4.4, which fast-json-patch doesn't enforce.
  expect(operations.filter(({ from, path }) => path.startsWith(`${from}/`))).toEqual([]);
}

describe("random rules on random documents", () => {
  it("give the model's document and a patch that replays to it, whether or not they fail", async () => {
    await fc.assert(fc.property(smallDocuments(), rules, expectModelAndReplay), runs(1200));
  });

  it("do so for moves within nested arrays, where every index shifts", async () => {
    const leaf = fc.nat(2);
    const array = (inner) => fc.array(fc.oneof(leaf, inner, inner), { minLength: 2, maxLength: 4 });
    await fc.assert(fc.property(array(array(array(leaf))), fc.tuple(moveRule), expectModelAndReplay), runs(600));
  });

  it("keep exact numbers, key order and __proto__ as the model does", async () => {
    const odd = smallDocuments(
      ["a", "b", "10", "2", "__proto__", ""],
      [1, -0, "c", numberFrom("12345678901234567890")],
    );
    await fc.assert(
      fc.property(odd, rules, (input, rules) => {
        expect(writeJson(run(input, rules).document)).toBe(writeJson(modelled(input, rules)));
      }),
      runs(400),
    );
  });

  it("give the same document, outcomes and replay in batches as whole", async () => {
    await fc.assert(
      fc.property(smallDocuments(), rules, fc.nat(), (input, rules, seed) => {
        const whole = run(input, rules);
        let batched: typeof whole;
        try {
          batched = run(input, rules, seed);
        } catch (error) {
          if (!isUnstreamable(error)) throw error;
          expect(whole.errors.join()).toContain("already exists");
          return;
        }
        const sorted = ({ outcomes }) => outcomes.map((each) => ({ ...each, errors: each.errors.toSorted() }));
        expect(writeJson(batched.document)).toBe(writeJson(whole.document));
        expect(sorted(batched)).toEqual(sorted(whole));
        expect(replay(input, batched.patch)).toEqual(plain(whole.document));
      }),
      runs(1500),
    );
  });
});
