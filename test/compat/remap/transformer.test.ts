import { describe, expect, it } from "vitest";
import * as remap from "../../../src/entries/remap.ts";
import { parseJson } from "../../../src/formats/json/parser.ts";

const { createMoveRule: move, createRemoveRule: remove, createRenameRule: rename, createReplaceRule: replace } = remap;
const { runTransformer, OutputEncoding } = remap;

describe("where json-remap-engine is wrong", () => {
  it("leaves the document unchanged when a move's target has no parent", () => {
    const input = { draft: { body: "text" } };
    const result = runTransformer(input, [move("$.draft.body", "$.published[0].body")]);
    expect(result).toMatchObject({ ok: false, operations: [] });
    expect(result.document).toEqual(input);
    expect(result.errors[0]).toMatch(/^Move \/draft\/body failed: /);
    expect(result.diagnostics[0].operations).toEqual([
      {
        matchIndex: 0,
        pointer: "/draft/body",
        op: "move",
        summary: { op: "move", from: "/draft/body", path: "/published/0/body" },
        status: "skipped",
        message: expect.stringContaining("parent"),
      },
    ]);
  });

  it("moves the matched items out of one array, in order", () => {
    const { document } = runTransformer({ a: [1, 2, 3, 4], out: [] }, [move("$.a[?(@ % 2 === 1)]", "/out/-")]);
    expect(document).toEqual({ a: [2, 4], out: [1, 3] });
  });

  it("moves nothing when several matches go to one key", () => {
    const input = { a: [{ x: 1 }, { x: 2 }] };
    const { ok, document } = runTransformer(input, [move("$.a[*].x", "/x")]);
    expect([ok, document]).toEqual([false, input]);
  });

  it("removes the matched items of nested arrays", () => {
    const input = { c: [{ d: 1 }, { d: 0, c: [{ d: 1 }, { d: 2 }] }, { d: 0, c: [{ d: 3 }] }] };
    expect(runTransformer(input, [remove("$..c[?(@.d==1)]")]).document).toEqual({
      c: [
        { d: 0, c: [{ d: 2 }] },
        { d: 0, c: [{ d: 3 }] },
      ],
    });
  });

  it.each([
    [remove("$..a"), { k: 1 }],
    [rename("$..a", "z"), { z: { z: { z: 1 } }, k: 1 }],
  ])("succeeds where matches nest (%#)", (rule, expected) => {
    const { ok, document } = runTransformer({ a: { a: { a: 1 } }, k: 1 }, [rule]);
    expect([ok, document]).toEqual([true, expected]);
  });

  it("gives a looked-up value, and its patch entry, a copy of their own", () => {
    const { document, operations } = runTransformer({ s: { v: 1 }, a: 0 }, [
      replace("$.a", "$.s"),
      replace("$.a.v", 2),
    ]);
    expect(document).toEqual({ s: { v: 1 }, a: { v: 2 } });
    expect(operations[0].value).toEqual({ v: 1 });
  });

  it("keeps a renamed key in its place", () => {
    expect(Object.keys(runTransformer({ a: 1, b: 2 }, [rename("$.a", "z")]).document)).toEqual(["z", "b"]);
  });

  it("renames to @.b", () => {
    expect(runTransformer({ a: 1, b: "n" }, [rename("$.a", "@.b")]).document).toEqual({ n: 1, b: "n" });
  });

  it("takes a filter on a missing member for no match", () => {
    const { ok, document } = runTransformer([{ a: { b: 1 } }, {}], [remove("$[?(@.a.b == 1)]")]);
    expect([ok, document]).toEqual([true, [{}]]);
  });
});

describe("runTransformer", () => {
  it("runs rules in turn, and gives their patch in that order", () => {
    const input = { page: { state: "new", rows: [{ item: 1, meta: { key: "first" }, hits: 0 }] }, oldName: "N" };
    const { document, operations } = runTransformer(input, [
      replace("$.page.state", "done"),
      rename("$.page.rows[*].item", "$.meta.key", { targetMode: "jsonpath" }),
      remove("$.page.rows[*].hits"),
      move("$.oldName", "/page/name"),
    ]);
    expect(document).toEqual({ page: { state: "done", rows: [{ first: 1, meta: { key: "first" } }], name: "N" } });
    expect(operations).toEqual([
      { op: "replace", path: "/page/state", value: "done" },
      { op: "move", from: "/page/rows/0/item", path: "/page/rows/0/first" },
      { op: "remove", path: "/page/rows/0/hits" },
      { op: "move", from: "/oldName", path: "/page/name" },
    ]);
  });

  it("describes each rule, disabled ones too, with an array's removals from the end", () => {
    const rules = [remove("$[0,2]", { id: "on" }), remove("$[0]", { id: "off", disabled: true })];
    const applied = (matchIndex, pointer) => {
      return { matchIndex, pointer, op: "remove", summary: { op: "remove", path: pointer }, status: "applied" };
    };
    const quiet = { op: "remove", errors: [], warnings: [] };
    expect(runTransformer([1, 2, 3], rules)).toStrictEqual({
      ok: true,
      document: [2],
      operations: [applied(1, "/2").summary, applied(0, "/0").summary],
      diagnostics: [
        { ...quiet, ruleId: "on", matcher: "$[0,2]", matchCount: 2, operations: [applied(1, "/2"), applied(0, "/0")] },
        { ...quiet, ruleId: "off", matcher: "$[0]", matchCount: 0, operations: [] },
      ],
      errors: [],
      warnings: [],
    });
  });

  const input = { a: 1, b: "s", list: [1, 2], constructor: 0, end: 0 };

  it.each([
    [remove("$.a["), /^Rule 1 \(remove\) matcher error: /],
    [remove("$"), /^Remove {2}failed: Cannot remove the root document$/],
    [replace("$.a", "$.list[*]"), /^Rule 1 replace value error: Expected exactly one value .* received 2$/],
    [replace("$.a", "$100"), /^Rule 1 replace value error: Expected exactly one value .* received 0$/],
    [replace("$.a", undefined), /^Rule 1 replace value error: replacement value is required$/],
    [replace("$.constructor", 1), /Unsafe pointer segment 'constructor' is not allowed$/],
    [move("$.a", "b"), /^Rule 1 move target error: Target must start/],
    [move("$.a", " "), /^Rule 1 move target error: /],
    [move("$.a", "$.list[*]"), /^Rule 1 move target error: Expected exactly one target/],
    [move("$.a", "$.none[*]"), /^Rule 1 move target error: Expected exactly one target/],
    [move("$.a", "/__proto__/x"), /^Rule 1 move target error: Unsafe pointer segment '__proto__' is not allowed$/],
    [move("$.a", "/list/3"), /^Move \/a failed: Array index 3 is out of bounds$/],
    [move("$.list", "/list/0"), /^Move \/list failed: /],
    [rename("$.a", "b"), /^Rule 1 rename target error: Property 'b' already exists/],
    [rename("$.a", "prototype"), /^Rule 1 rename target error: Unsafe pointer segment 'prototype' is not allowed$/],
    [rename("$.a", "$.list"), /^Rule 1 rename target error: .* string key$/],
    [rename("$.a", "$.none"), /^Rule 1 rename target error: Expected JSONPath/],
    [rename("$.list[0]", "x"), /^Rule 1 rename target error: .* only target object properties$/],
    [{ op: "mask", matcher: "$.a" }, /^Rule 1 \(mask\) op error/],
  ])("collects an error, changes nothing and goes on (%#)", (rule, message) => {
    const { ok, errors, warnings, document } = runTransformer(input, [rule, replace("$.end", 1)]);
    expect({ ok, errors, warnings }).toEqual({ ok: false, errors: [expect.stringMatching(message)], warnings: [] });
    expect(document).toEqual({ ...input, end: 1 });
  });

  it.each([
    remove("  "),
    remove("$.none", { allowEmptyMatcher: true }),
    replace("$.a", undefined, { allowEmptyValue: true }),
    replace("$.a", "$.none", { allowEmptyValue: true }),
    move("$.a", "$.none", { allowEmptyValue: true }),
    rename("$.a", "$.none", { allowEmptyValue: true }),
    rename("$.a", "", { allowEmptyValue: true }),
    rename("$.a", " a "),
  ])("does nothing, and says nothing (%#)", (rule) => {
    expect(runTransformer(input, [rule])).toMatchObject({ ok: true, document: input, operations: [], warnings: [] });
  });

  it.each([
    [replace("$.a", "$100", { valueMode: "literal" }), { a: "$100", b: [] }],
    [replace("$.a", "$.b.length"), { a: 0, b: [] }],
    [replace("$", 5), 5],
    [move("$.a", "$.c"), { b: [], c: 1 }],
    [move("$.a", "b/0", { targetMode: "pointer" }), { b: [1] }],
    [move("$.a", "b", { targetMode: "jsonpath" }), { b: 1 }],
    [rename("$.a", "$id", { targetMode: "literal" }), { $id: 1, b: [] }],
    [rename("$.a", "@type"), { "@type": 1, b: [] }],
    [{ op: "keep", matcher: ["$.a"] }, { a: 1 }],
  ])("reads values and targets by their mode (%#)", (rule, expected) => {
    expect(runTransformer({ a: 1, b: [] }, [rule]).document).toEqual(expected);
  });

  it("takes any number of rules", () => {
    const rules = Array.from({ length: 15_000 }, (_, count) => ({ op: "replace", matcher: "$.n", value: count + 1 }));
    expect(runTransformer({ n: 0 }, rules).document).toEqual({ n: 15_000 });
  });

  it("warns of no match", () => {
    expect(runTransformer({}, [remove("$.a")]).warnings).toEqual(["No matches produced patch operations"]);
  });

  it("edits one place of an object that the input holds twice", () => {
    const shared = { x: 1 };
    expect(runTransformer([shared, shared], [replace("$[0].x", 2)]).document).toEqual([{ x: 2 }, { x: 1 }]);
  });

  it("passes on what isn't JSON as structuredClone does", () => {
    const odd = { at: new Date(0), none: undefined, big: 10n, map: new Map([[1, 2]]), nan: Number.NaN };
    const rules = [replace("$.copy", "$.at"), remove("$.ids[?(@ === 9007199254740993)]")];
    const { document, operations } = runTransformer({ ...odd, copy: 0, ids: [9007199254740993n, 1n] }, rules);
    expect(document).toStrictEqual({ ...odd, copy: odd.at, ids: [1n] });
    expect(document.at).not.toBe(odd.at);
    expect(operations[0].value).toEqual(odd.at);
  });
});

describe("output", () => {
  const rows = { rows: [{ a: 1, b: 2 }] };

  it.each([
    [{}, JSON.stringify(rows, null, 2), "json-pretty", "application/json"],
    [{ jsonIndent: 4 }, JSON.stringify(rows, null, 4), "json-pretty", "application/json"],
    [{ encoding: OutputEncoding.JsonCompact }, JSON.stringify(rows), "json-compact", "application/json"],
    [{ encoding: OutputEncoding.Toon }, "rows[#1\t]{a\tb}:\n  1\t2", "toon", "text/plain"],
    [{ encoding: "toon", toonOptions: { delimiter: "|", indent: 1 } }, "rows[1|]{a|b}:\n 1|2", "toon", "text/plain"],
  ])("follows %j", (options, output, encoding, contentType) => {
    expect(runTransformer(rows, [], options)).toMatchObject({ output, encoding, contentType });
  });

  it("keeps long numbers and key order, and leaves out an undefined member", () => {
    const text = '{"b":12345678901234567890,"2":0,"1":0}';
    expect(runTransformer(parseJson(text), [], { encoding: "json-compact" }).output).toBe(text);
    expect(runTransformer({ a: undefined }, [], { encoding: "json-compact" }).output).toBe("{}");
  });

  it("formats a patch, indented by default", () => {
    const patch = [{ op: "remove", path: "/a" }];
    expect(remap.formatPatch(patch)).toBe(JSON.stringify(patch, null, 2));
    expect(remap.formatPatch(patch, false)).toBe(JSON.stringify(patch));
  });

  it("describes each encoding under its value and its name", () => {
    expect(Object.keys(remap.OutputEncodingDescription)).toEqual(Object.values(OutputEncoding));
    expect(remap.OutputEncodingDescription.Toon).toContain("TOON");
  });
});

describe("the builders", () => {
  it("fill in the defaults and a fresh id", () => {
    const flags = { allowEmptyMatcher: false, allowEmptyValue: false, disabled: false };
    const common = { ...flags, id: expect.stringMatching(/^r-[0-9a-f]{8}$/), matcher: "$.a" };
    expect(remove("$.a")).toEqual({ ...common, op: "remove" });
    expect(replace("$.a", 1)).toEqual({ ...common, op: "replace", value: 1, valueMode: "auto" });
    expect(move("$.a", "/b")).toEqual({ ...common, op: "move", target: "/b", targetMode: "auto" });
    expect(rename("$.a", "b")).toEqual({ ...common, op: "rename", target: "b", targetMode: "auto" });
    expect(remap.generateRuleId()).not.toBe(remap.generateRuleId());
  });
});
