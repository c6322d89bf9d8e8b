import { describe, expect, it } from "vitest";
import { parseJson } from "../../src/formats/json/parser.ts";
import { writeJson } from "../../src/formats/json/write.ts";
import { ruleStages } from "../../src/rules/stages.ts";
import { LIMITS } from "../../src/value/limits.ts";
import { isUnstreamable } from "../../src/value/sink.ts";
import { run } from "./run.ts";

const nest = (levels) => JSON.parse(`${"[".repeat(levels)}7${"]".repeat(levels)}`);

/** Stages that end in a list of the calls that reach the next sink. */
function recording(rules, options?) {
  const calls = [];
  const next = {
    whole: (value) => calls.push(`whole ${writeJson(value)}`),
    open: (kind, key) => calls.push(`open ${key ?? kind}`),
    batch: (members) => calls.push(writeJson(members)),
    close: () => calls.push("close"),
  };
  return { calls, ...ruleStages(rules, next, options) };
}

describe("streaming", () => {
  it.each([
    [{ op: "remove", matcher: "$.rows[*].b" }, '[{"a":1}]'],
    [{ op: "remove", matcher: "$..[?@.b == 2].a" }, '[{"b":2}]'],
    [{ op: "keep", matcher: "$..a" }, '[{"a":1}]'],
    [{ op: "replace", matcher: "$.rows[?(@.a === 1)].b", value: 0 }, '[{"a":1,"b":0}]'],
    [{ op: "rename", matcher: "$..a", target: "z" }, '[{"z":1,"b":2}]'],
    [{ op: "rename", matcher: "$.rows", target: "items" }, '[{"a":1,"b":2}]'],
    [{ op: "rename", matcher: "$.rows[*].a", target: "@.c", allowEmptyValue: true }, '[{"a":1,"b":2}]'],
  ])("passes each batch on at once under %j", (rule, expected) => {
    const { calls, sink } = recording([rule]);
    sink.open("object", undefined);
    sink.open("array", "rows");
    sink.batch([{ a: 1, b: 2 }], LIMITS.memory + 1);
    expect(calls.at(-1)).toBe(expected);
  });

  it.each([
    [{ op: "move", matcher: "$[0]", target: "/-" }, "Rule 2 (move)"],
    [{ op: "replace", matcher: "$[*].a", value: "$[0].a" }, "Rule 2 (replace)"],
    [{ op: "remove", matcher: "$[-1]" }, "Rule 2 (remove)"],
    [{ op: "keep", matcher: ["$[0]", "$[?@.a == $[0].a]"] }, "Rule 2 (keep)"],
  ])("names %j when it needs more memory than the limit", (rule, name) => {
    const { sink } = recording([{ op: "remove", matcher: "$[*].b" }, rule]);
    sink.open("array", undefined);
    expect(() => sink.batch([{ a: 1 }], LIMITS.memory + 1)).toThrow(`${name} needs its input in memory`);
  });

  it("opens an ancestor under keep only once it holds a match", () => {
    const { calls, sink } = recording([{ op: "keep", matcher: "$.*[*].id" }]);
    sink.open("object", undefined);
    for (const [key, record] of [["none", {}] as const, ["some", { id: 1 }] as const]) {
      sink.open("array", key);
      sink.batch([{ x: 0 }], 1);
      sink.batch([record], 1);
      sink.close();
    }
    sink.close();
    expect(calls).toEqual(["open object", "open some", '[{"id":1}]', "close", "close"]);
  });

  it("asks to start again when a renamed key turns up later in an open object", () => {
    const { sink } = recording([{ op: "rename", matcher: "$.a", target: "b" }]);
    sink.open("object", undefined);
    sink.batch({ a: 1 }, 1);
    expect(() => sink.batch({ b: 2 }, 1)).toThrow(expect.toSatisfy(isUnstreamable));
  });

  it("passes nothing on after an error under failFast", () => {
    const { calls, sink } = recording([{ op: "rename", matcher: "$[*].a", target: "b" }], { failFast: true });
    sink.open("array", undefined);
    expect(() => sink.batch([{ a: 1, b: 2 }], 1)).toThrow(expect.objectContaining({ code: "rule" }));
    expect(calls).toEqual(["open array"]);
  });
});

describe("keep", () => {
  it("leaves the matches and their ancestors in document order, by removals alone", () => {
    const input = { n: 2, a: [{ x: 0 }, { id: 1, x: 0 }, { x: 0 }], z: 0 };
    const { document, patch } = run(input, [{ op: "keep", matcher: ["$.a[*].id", "$.n"] }]);
    expect(writeJson(document)).toBe('{"n":2,"a":[{"id":1}]}');
    expect(patch).toEqual(["/a/1/x", "/a/2", "/a/0", "/z"].map((path) => ({ op: "remove", path })));
  });

  it("leaves an empty root when nothing matches", () => {
    expect(run({ a: 1 }, [{ op: "keep", matcher: "$.b" }]).document).toEqual({});
  });
});

describe("move", () => {
  const moved = (input, matcher, target) => run(input, [{ op: "move", matcher, target }]);

  it("takes nested matches out of each other", () => {
    const input = { kids: [{ id: 1, kids: [{ id: 2 }] }], flat: [] };
    expect(moved(input, "$..kids[*]", "/flat/-").document).toEqual({
      kids: [],
      flat: [{ id: 1, kids: [] }, { id: 2 }],
    });
  });

  it("reaches the item that the target named before anything shifted", () => {
    expect(moved([1, { id: "b" }, { id: "c" }], "$[0]", "$[1].n").document).toEqual([{ id: "b", n: 1 }, { id: "c" }]);
  });

  it("unwraps a value into its ancestor's place, or into the root", () => {
    expect(moved({ data: { rows: [1] }, n: 1 }, "$.data.rows", "/data").document).toEqual({ data: [1], n: 1 });
    expect(moved({ data: { rows: [1] } }, "$.data.rows", "$")).toMatchObject({
      document: [1],
      patch: [{ op: "move", from: "/data/rows", path: "" }],
    });
  });
});

describe("messages", () => {
  const warningsOf = (input, rule) => run(input, [{ op: "remove", ...rule }]).warnings;
  const users = { users: [{ email: "x", userName: "y" }] };

  it.each([
    ["$.users[*].emial", ' Did you mean "email"?'],
    ["$..user_name", ' Did you mean "userName"?'],
    ["$.users[?@.Email]", ' Did you mean "email"?'],
    ["$.users[?(@.emails === 'x')]", ' Did you mean "email"?'],
    ["$.users[*].phone", ""],
  ])("warn that %s matches nothing", (matcher, hint) => {
    expect(warningsOf(users, { matcher })).toEqual([`Rule 1 (remove): no matches for ${matcher}.${hint}`]);
  });

  it("warn of each of keep's paths by itself", () => {
    expect(warningsOf(users, { op: "keep", matcher: ["$..email", "$.total"] })).toEqual([
      "Rule 1 (keep): no matches for $.total.",
    ]);
  });

  it.each([{ matcher: "$.x", allowEmptyMatcher: true }, { matcher: " " }, { matcher: "$.x", disabled: true }])(
    "don't warn under %j",
    (rule) => expect(warningsOf(users, rule)).toEqual([]),
  );

  it("quote no value, and no key that may be one", () => {
    const input = { "ann@example.com": { a: 1, alias: "hidden", hidden: 2 }, tel5550147: 0 };
    const { errors, warnings } = run(input, [
      { op: "rename", matcher: "$.*.a", target: "@.alias" },
      { op: "move", matcher: "$.*.a", target: "/missing/a" },
      { op: "remove", matcher: "$['ann@example.con','tel5550148']" },
    ]);
    expect([errors.length, warnings.length]).toEqual([2, 1]);
    expect([...errors, ...warnings].join()).not.toMatch(/example\.com|hidden|5550147/);
  });

  it("give one error for any number of matches that fail alike", () => {
    const rows = Array.from({ length: 500 }, () => ({ a: 1, b: 2 }));
    expect(run(rows, [{ op: "rename", matcher: "$[*].a", target: "b" }]).outcomes).toEqual([
      {
        ruleId: "rule-1",
        op: "rename",
        matcher: "$[*].a",
        matchCount: 500,
        errors: ["Rule 1 rename target error: Property 'b' already exists on the target object"],
        warnings: [],
      },
    ]);
  });

  it("say how to write a value that starts with $", () => {
    expect(run({ a: 1 }, [{ op: "replace", matcher: "$.a", value: "$100" }]).errors[0]).toContain('"literal"');
  });
});

describe("odd and large documents", () => {
  it("edits a member named __proto__ like any other", () => {
    const input = parseJson('{"__proto__":{"x":1,"y":2},"b":{"__proto__":1}}');
    const { document } = run(input, [
      { op: "remove", matcher: "$.__proto__.x" },
      { op: "replace", matcher: "$.b.__proto__", value: { polluted: true } },
    ]);
    expect(writeJson(document)).toBe('{"__proto__":{"y":2},"b":{"__proto__":{"polluted":true}}}');
  });

  it.each([
    { op: "remove" },
    { op: "keep" },
    { op: "replace", value: 0 },
    { op: "move", target: "/-" },
    { op: "mask" },
  ])("works 1,000 levels down under %j", (rule) => {
    const [outcome] = run(nest(1000), [{ ...rule, matcher: "$..[?@ == 7]" }]).outcomes;
    expect(outcome).toMatchObject({ matchCount: 1, errors: [] });
  });

  it.each([
    { op: "replace", matcher: "$..[?@ == 7]", value: [[]] },
    { op: "move", matcher: "$[1]", target: `${"/0".repeat(998)}/-` },
  ])("refuses to nest past the limit by $op", (rule) => {
    const input = [nest(998), [[]]];
    const { errors, document } = run(input, [rule]);
    expect(errors.join()).toContain("limit of 1,000 levels");
    expect(writeJson(document)).toBe(writeJson(input));
  });

  it("has the stack for the most rules on the deepest document", () => {
    const idle = Array(999).fill({ op: "remove", matcher: "$.a", allowEmptyMatcher: true });
    const rules = [...idle, { op: "replace", matcher: "$..[?@ == 7]", value: 8 }];
    for (const seed of [undefined, 1]) expect(writeJson(run(nest(1000), rules, seed).document)).toContain("[8]");
  });

  it("refuses to copy a long array into each of its own items", () => {
    const { errors } = run(Array(10_000).fill(0), [{ op: "replace", matcher: "$[*]", value: "$" }]);
    expect(errors.join()).toContain("limit of 20,000,000");
  });

  it("reports a pattern in the document that is past the limit as the rule's error", () => {
    const { errors } = run([{ p: "(a{999}){999}" }], [{ op: "remove", matcher: "$[?match('a', @.p)]" }]);
    expect(errors.join()).toMatch(/^Rule 1 \(remove\) matcher error: .* limit/);
  });

  it("moves 200,000 items, last first", () => {
    const from = Array.from({ length: 200_000 }, (_, id) => id);
    const { document, patch } = run({ from, to: [] }, [{ op: "move", matcher: "$.from[::-1]", target: "/to/0" }]);
    expect(writeJson(document)).toBe(writeJson({ from: [], to: from.toReversed() }));
    expect(patch.at(-1)).toEqual({ op: "move", from: "/from/0", path: "/to/199999" });
  });
});
