import * as fc from "fast-check";
import jsonPatch from "fast-json-patch";
import { describe, expect, it } from "vitest";
import { rulesOfFlags } from "../../src/cli/rule-flags.ts";
import { query } from "../../src/entries/jsonpath.ts";
import { parseJson } from "../../src/formats/json/parser.ts";
import { writeJson } from "../../src/formats/json/write.ts";
import { ruleStages } from "../../src/rules/stages.ts";
import { isUnstreamable } from "../../src/value/sink.ts";
import { paths, smallDocuments } from "../jsonpath/paths.ts";
import { runs } from "../support/arbitraries.ts";
import { run } from "./run.ts";

const plain = (value) => JSON.parse(JSON.stringify(value));
const replay = (input, patch) => jsonPatch.applyPatch(plain(input), plain(patch), true).newDocument;

const root = (matcher, more = {}) => ({ op: "root", matcher, ...more });
const select = (matcher, ...fields) => ({ op: "select", matcher, fields });
const truncate = (length, matcher = "$") => ({ op: "truncate", matcher, length });
const prune = (matcher = "$") => ({ op: "prune", matcher });

describe("a rule that reshapes", () => {
  const user = { id: 1, user: { login: "a" }, tags: [{ n: "x" }, { n: "y" }], none: [], "a.b": null };

  it.each([
    [root("$.a.b"), { a: { b: [1] }, c: 2 }, [1]],
    [root("$.a[-1]"), { a: [1, "z"] }, "z"],
    [root("$.a[*]"), { a: [1] }, [1]],
    [root("$[?@.n > 1]"), [{ n: 1 }, { n: 2 }], [{ n: 2 }]],
    [root("$..a"), { x: { a: 1 }, a: { a: 2 } }, [1, { a: 2 }, 2]],
    [root("$[2,0]"), [0, 1, 2], [2, 0]],
    [root("$[::-1]"), [0, 1, 2], [2, 1, 0]],
    [select("$", "by=user.login", "id", "user.login"), user, { by: "a", id: 1, "user.login": "a" }],
    [select("$", "tags[*].n", "none[*].n", "z=['a.b']"), user, { "tags[*].n": ["x", "y"], z: null }],
    [select("$", "n=tags.length", "y=tags[?@.n == 'y'].n", "last=tags[-1].n"), user, { n: 2, y: ["y"], last: "y" }],
    [select("$[*]", "b=[1]"), [[1, 2], [3], null], [{ b: 2 }, {}, {}]],
    [select("$[*]", "value=@"), [1, [2]], [{ value: 1 }, { value: [2] }]],
    [{ ...select("$", "id"), eachItem: true }, [user, {}], [{ id: 1 }, {}]],
    [{ ...select("$", "id"), eachItem: true }, user, { id: 1 }],
    [truncate(3), { long: ["abc", "abcd", 12345] }, { long: ["abc", "abc…1 char cut", 12345] }],
    [truncate(2, "$.a"), { a: "😀😀😀😀", b: "abc" }, { a: "😀😀…2 chars cut", b: "abc" }],
    [truncate(2), "😀😀", "😀😀"],
    [truncate(4), "to *** and more", "to …12 chars cut"],
    [truncate(2), "ab😀de…21 chars cut", "ab…24 chars cut"],
    [truncate(5), "abcde…21 chars cut", "abcde…21 chars cut"],
    [truncate(9), "abcde…1 char cut", "abcde…1 char cut"],
    [truncate(10), "to EMAIL_12 and more", "to …17 chars cut"],
    [truncate(4), "EMAIL_12 and more", "EMAIL_12…9 chars cut"],
    [truncate(300), `ENCRYPTED|${"ab".repeat(400)}`, `ENCRYPTED|${"ab".repeat(400)}`],
    [prune(), { a: { b: { c: null }, d: [] }, n: 0, f: false, s: " " }, { n: 0, f: false, s: " " }],
    [prune(), [null, "", { a: "" }, [[]]], [null, "", {}, [[]]]],
    [prune("$..a"), { a: { x: null }, b: { a: "", c: "" } }, { b: { c: "" } }],
    [{ op: "remove", matcher: ["$[0]", "$[1]", "$[2].a"] }, [0, 1, { a: 2 }], [{}]],
  ])("%j makes %j into %j, whole and in batches, with a patch that replays", (rule, input, expected) => {
    for (const seed of [undefined, 1, 2000, 300_000]) {
      const { document, patch, errors } = run(input, [rule], seed);
      expect([writeJson(document), errors]).toEqual([JSON.stringify(expected), []]);
      expect(replay(input, patch)).toEqual(expected);
    }
  });

  it("keeps exact numbers, the order of keys and __proto__", () => {
    const input = parseJson('{"r":[{"o":{"9":12345678901234567890,"1":-0,"__proto__":"abc","e":null}}]}');
    const { document } = run(input, [root("$.r"), select("$[*]", "2=o", "1=o.9"), truncate(2), prune()]);
    expect(writeJson(document)).toBe(
      '[{"2":{"9":12345678901234567890,"1":-0,"__proto__":"ab…1 char cut"},"1":12345678901234567890}]',
    );
  });

  it("counts the records that it made", () => {
    const rules = [root("$.r"), { ...select("$", "a"), eachItem: true }];
    expect(run({ r: [{ a: 1 }, {}, {}] }, rules).outcomes.map(({ matchCount }) => matchCount)).toEqual([1, 3]);
  });

  it("passes each batch on before the next one comes", () => {
    const batches = [];
    const end = { open() {}, close() {}, batch: (members) => batches.push(members) };
    const { sink } = ruleStages([root("$.r"), { ...select("$", "a", "b"), eachItem: true }, truncate(1), prune()], end);
    sink.open("object", undefined);
    sink.open("array", "r");
    sink.batch([{ a: "xy", b: "", c: 1 }], 1);
    expect(batches).toEqual([[{ a: "x…1 char cut" }]]);
  });

  it("fails where the one match of root is missing, unless that is allowed", () => {
    expect(run({ items: [] }, [root("$.itmes")], 1).errors).toEqual([
      'Rule 1 (root): no matches for $.itmes. Did you mean "items"?',
    ]);
    const allowed = run({ a: 1 }, [root("$.items", { allowEmptyMatcher: true })]);
    expect(allowed).toMatchObject({ document: { a: 1 }, errors: [], warnings: [] });
  });
});

it("truncates twice as it does once, to the shorter length", () => {
  const length = fc.integer({ min: 1, max: 30 });
  const cutsAsOne = (text, first, second) => {
    const once = run(text, [truncate(Math.min(first, second))]).document;
    expect(run(text, [truncate(first), truncate(second)]).document).toBe(once);
  };
  const texts = fc.string({ unit: fc.constantFrom("a", " ", "é", "😀"), maxLength: 40, size: "max" });
  fc.assert(fc.property(texts, length, length, cutsAsOne), { seed: 1 });
});

it("joins --fields flags that follow each other, and no others", () => {
  const fields = (argument) => ({ flag: "fields" as const, argument });
  const rules = rulesOfFlags({ edits: [fields("a"), fields("b,c"), { flag: "prune", argument: "" }, fields("c,a")] });
  expect(rules).toMatchObject([{ fields: ["a", "b", "c"] }, { op: "prune" }, { fields: ["c", "a"] }]);
});

describe("random rules that reshape", () => {
  const matcher = fc.oneof({ weight: 4, arbitrary: paths.filter((path) => !path.endsWith("~")) }, fc.constant("$"));
  const fields = fc.subarray(["a", "x=b.a", "a.b", "l=*", "d=..a", "i=[0]", "n=length", "s=@"], { minLength: 1 });
  const anyRule = fc.oneof(
    matcher.map((path) => root(path, { allowEmptyValue: true })),
    fc.tuple(matcher, fields, fc.boolean()).map(([path, list, eachItem]) => ({ ...select(path, ...list), eachItem })),
    matcher.map((path) => truncate(2, path)),
    matcher.map(prune),
    fc.array(matcher, { minLength: 1, maxLength: 3 }).map((list) => ({ op: "remove", matcher: list })),
  );
  const documents = smallDocuments(["a", "b", "c", "1", "x/~", "tamis:new"], [0, 1, "", "a", "abcd", null, false]);

  it("give the same document and counts in batches as whole, and patches that replay to it", async () => {
    const property = fc.property(documents, fc.array(anyRule, { maxLength: 3 }), fc.nat(), (input, rules, seed) => {
      const whole = run(input, rules);
      expect(replay(input, whole.patch)).toEqual(plain(whole.document));
      let batched: typeof whole;
      try {
        batched = run(input, rules, seed);
      } catch (error) {
        if (isUnstreamable(error) && rules.some(({ op }) => op === "root")) return;
        throw error;
      }
      const counts = ({ outcomes }) => outcomes.map(({ matchCount }) => matchCount);
      expect([writeJson(batched.document), counts(batched)]).toEqual([writeJson(whole.document), counts(whole)]);
      expect(replay(input, batched.patch)).toEqual(plain(whole.document));
    });
    await fc.assert(property, runs(1500));
  });

  it("make the root the values that a query finds", async () => {
    const property = fc.property(documents, matcher, (input, path) => {
      const found = new Map(query(input, path).map(({ pointer, value }) => [pointer, writeJson(value)]));
      const { document, errors } = run(input, [root(path)]);
      const isOne = errors.length === 0 && found.size === 1 && found.values().next().value === writeJson(document);
      if (!isOne) expect(document.map((value) => writeJson(value)).sort()).toEqual([...found.values()].sort());
    });
    await fc.assert(property, runs(400));
  });
});

describe("a warning", () => {
  const pods = [{ metadata: { name: "a", uid: 1 }, spec: { containers: [{ name: "c", image: "i" }] } }];
  const orders = { orders: [{ links: 1, n: 1, u: { l: 1 }, email: 1 }] };

  it.each([
    [select("$[*]", "metadata.nmae"), pods, /no record has the field metadata.nmae. Did you mean "metadata.name"/],
    [select("$[*]", "name"), pods, /Did you mean "metadata.name" or "spec.containers\[\*\].name"\?$/],
    [select("$[*]", "x=spec.containers.image"), pods, /Did you mean "spec.containers\[\*\].image"\?$/],
    [select("$[*]", "a.b"), [{ "a.b": 1 }], /Did you mean \["a.b"\]\?$/],
    [select("$[*]", "zebra"), pods, /no record has the field zebra.$/],
    [select("$", "metadata"), pods, /Each match is a list, so end the matcher in \[\*\]/],
    [{ op: "remove", matcher: "$.orders.links" }, orders, /orders is a list, so its items are \$.orders\[\*\].links.$/],
    [{ op: "keep", matcher: "$['orders']['n']" }, orders, /its items are \$\['orders'\]\[\*\]\['n'\].$/],
    [{ op: "mask", matcher: "$.spec" }, pods, /The document is a list, so its items are \$\[\*\].spec.$/],
    [{ op: "keep", matcher: "$.orders[*][n,u.l]" }, orders, /no matches for u.l in .* one key .* --fields/],
    [{ op: "keep", matcher: "$.orders[*][n,emial]" }, orders, /no matches for emial in .* Did you mean "email"/],
    [{ op: "replace", matcher: "$.orders[*].u", value: "@.l" }, orders, /written as text.* select rule/],
    [{ op: "remove", matcher: '$..[?(@ == null || @ == "")]' }, { a: 0 }, /0 and false also equal.* === .* prune/],
  ])("for %j names the right form", (rule, input, message) => {
    for (const seed of [undefined, 1, 2000, 300_000]) {
      expect(run(input, [rule], seed).warnings).toEqual([expect.stringMatching(message)]);
    }
  });

  it.each([
    [select("$[*]", "a"), [{}, { a: null }]],
    [{ op: "keep", matcher: "$[*][n,u.l]" }, [{ n: 1 }, { "u.l": 1 }]],
    [{ op: "remove", matcher: "$..['token','password']" }, { token: 1 }],
    [{ op: "remove", matcher: '$[?@ == ""]' }, [""]],
    [{ op: "replace", matcher: "$.a", value: "@.b", valueMode: "literal" }, { a: 1 }],
  ])("is not given for %j", (rule, input) => expect(run(input, [rule]).warnings).toEqual([]));
});
