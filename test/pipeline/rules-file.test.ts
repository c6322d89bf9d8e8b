import { readFileSync } from "node:fs";
import { Ajv2020 } from "ajv/dist/2020.js";
import { describe, expect, it } from "vitest";
import { parseJson } from "../../src/formats/json/parser.ts";
import { checkRulesFile, loadRules } from "../../src/pipeline/rules-file.ts";
import { KIND_NAMES } from "../../src/protect/kinds/index.ts";
import { TamisError } from "../../src/value/errors.ts";

const rule = { op: "remove", matcher: "$.a" };

describe("a rules file", () => {
  it("may be a bare list, or have any of its sections", () => {
    expect(checkRulesFile([rule])).toEqual({ rules: [rule] });
    expect(checkRulesFile({ $schema: "s", version: 1, protect: { mode: "mask" } })).toEqual({
      rules: [],
      protect: { mode: "mask" },
    });
  });

  it("gives rules by tool, and none for a name that objects inherit", () => {
    const { tools } = checkRulesFile(parseJson(`{"tools":{"__proto__":{"rules":[${JSON.stringify(rule)}]}}}`));
    expect(Object.entries(tools)).toEqual([["__proto__", { rules: [rule] }]]);
    expect(tools.toString).toBeUndefined();
  });

  it.each([
    ["rules.yaml", "rules:\n  - op: remove\n    matcher: $.a\n"],
    ["rules.yml", "[{op: remove, matcher: $.a}]"],
    ["/dev/fd/63", "# Drops a\n- op: remove\n  matcher: $.a\n"],
    ["/dev/fd/63", '// Drops a\n[{"op": "remove", "matcher": "$.a"}]'],
  ])("is read from %s as %j", async (name, text) => expect(await loadRules(text, name)).toEqual({ rules: [rule] }));

  it("is refused in YAML where a key repeats", async () => {
    const text = "- op: mask\n  matcher: $.a\n  matcher: $.b\n";
    await expect(loadRules(text, "rules.yaml")).rejects.toMatchObject({ line: 3 });
  });

  it.each([
    [[{ op: "remove", path: "$.a" }], /no field "path". Did you mean "matcher"/],
    [[{ op: "rename", matcher: "$.a", to: "b" }], /no field "to". Did you mean "target"/],
    [[{ op: "select", matcher: "$", fields: ["a", "a=b"] }], /Field 2: an earlier field is also named a/],
    [[{ op: "select", matcher: "$", fields: ["a="] }], /Field 1: write it as a path/],
    [[{ op: "select", matcher: "$", fields: ["users.*~"] }], /a key can't become a value/],
    [[{ op: "truncate", matcher: "$", length: 0 }], /"length" must be a whole number/],
    [{ version: 2, future: true }, /version 2, .* Upgrade tamis/],
    [{ version: "1" }, /"version" must be 1/],
    [{ rule: [] }, /"rule". Did you mean "rules"/],
    [rule, /single rule/],
    [null, /must be an object/],
    [{ tools: { search: [rule] } }, /^Tool "search": it must be an object/],
    [{ tools: { search: { rules: [{ op: "keep" }] } } }, /^Tool "search": Rule 1 \(keep\): "matcher" is missing/],
    [{ protect: { ignorePaths: ["$.a["] } }, /^"ignorePaths": Can't read the path/],
  ])("is refused as %j", (file, message) => expect(() => checkRulesFile(file)).toThrow(message));
});

describe("docs/rules.schema.json", () => {
  const schema = JSON.parse(readFileSync(new URL("../../docs/rules.schema.json", import.meta.url), "utf8"));
  const validate = new Ajv2020({ strictTypes: true }).compile(schema);
  const common = { id: "x", matcher: "$.a", allowEmptyMatcher: true, allowEmptyValue: false, disabled: false };
  const full = {
    $schema: "rules.schema.json",
    version: 1,
    rules: [
      { ...common, op: "remove" },
      { ...common, op: "replace", value: 1, valueMode: "literal" },
      { ...common, op: "move", target: "$.b", targetMode: "jsonpath" },
      { ...common, op: "rename", target: "b", targetMode: "literal" },
      { ...common, op: "keep", matcher: ["$.a"] },
      { ...common, op: "remove", matcher: ["$.a"] },
      { ...common, op: "root" },
      { ...common, op: "select", fields: ["b=a"], eachItem: true },
      { ...common, op: "truncate", length: 9 },
      { ...common, op: "prune" },
      ...["mask", "pseudonymize", "encrypt"].map((op) => ({ ...common, op, kind: "staff_id" })),
    ],
    protect: {
      mode: "pseudonymize",
      detect: ["email"],
      modes: { card: "mask", secret: "encrypt" },
      patterns: { badge: "B\\d+", ip: ["x"] },
      keys: { name: ["owner"], desk: "desk" },
      values: { client: ["Blue Heron Ltd", 88213307] },
      thorough: true,
      ignorePaths: ["$.a"],
      ignoreValues: ["x", 1],
      keyed: true,
    },
    tools: { search: { rules: [rule] } },
  };
  const STRANGERS = [undefined, null, true, 1, 2, "", "auto", "pointer", "mask", "pseudonymize", [], ["$.a"], [1], {}];
  const FIELDS = ["Other", "value", "valueMode", "target", "targetMode", "kind", "rules", "fields", "length"];

  /** The value with each one of its members, at any depth, changed, dropped or added. */
  function* variants(value) {
    yield* STRANGERS;
    if (typeof value !== "object") return;
    for (const key of Object.keys(value)) {
      for (const member of variants(value[key])) yield Object.assign(structuredClone(value), { [key]: member });
    }
    if (!Array.isArray(value)) for (const key of FIELDS) yield { [key]: "auto", ...value };
  }

  /** What a schema can't know: whether a path or a target reads, and whether the file defines a kind elsewhere. */
  const BEYOND_SCHEMA = /Can't read the path|"target"(:| is blank)|A kind (to detect|in modes) is "[a-z]+"/;

  function refusalOf(file) {
    try {
      checkRulesFile(file);
    } catch (error) {
      if (error instanceof TamisError) return error.message;
      throw error;
    }
  }

  it("accepts and refuses the files that the loader does", () => {
    expect([validate(full), refusalOf(full)]).toEqual([true, undefined]);
    const files = [...variants(full), ...variants(full.rules)].map((file) => JSON.parse(JSON.stringify(file ?? null)));
    const judged = files.map((file) => ({ file, valid: validate(file), refusal: refusalOf(file) }));
    const disputed = judged.filter(({ valid, refusal }) => (refusal ? valid && !BEYOND_SCHEMA.test(refusal) : !valid));
    expect(disputed).toEqual([]);
    expect(judged.filter(({ valid }) => valid).length).toBeGreaterThan(200);
  });

  it("offers the built-in kinds", () => expect(new Set(schema.$defs.kind.examples)).toEqual(new Set(KIND_NAMES)));
});
