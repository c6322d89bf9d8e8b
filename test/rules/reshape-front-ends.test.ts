import { describe, expect, it } from "vitest";
import { prepare } from "../../src/entries/index.ts";
import { loadRules } from "../../src/pipeline/rules-file.ts";
import { conversation, text, textsOf } from "../mcp/conversation.ts";
import { folder, tamis } from "../support/cli.ts";

const select = (...fields) => ({ op: "select", matcher: "$", eachItem: true, fields });

describe("a table's columns come in the order of the fields", () => {
  it.each([
    ["csv", "a,b\n1,x\n", undefined, "b,a\nx,1"],
    ["json", '[{"a":1},{"a":2,"b":"x"}]', undefined, "b,a\n,1\nx,2"],
    ["json", '[{"a":1},{"a":2,"b":"x"}]', 100, "b,a\n,1\nx,2"],
  ] as const)("from %s %j with the budget %s", async (from, input, budget, table) => {
    expect((await prepare(input, { from, to: "csv", budget, rules: [select("b", "a")] })).text).toBe(table);
  });
});

it("leaves a result that only reports an error, but narrows a record that has one", async () => {
  const rules = [{ op: "root", matcher: "$.items" }, select("id"), { op: "remove", matcher: "$..trace" }];
  const { call } = conversation({ rules, to: "json-compact" });
  const shown = async (result) => JSON.parse(textsOf(await call({ content: [text(result)] }))[0]);
  expect(await shown({ ok: false, error: { why: "busy", trace: 1 } })).toEqual({ ok: false, error: { why: "busy" } });
  expect(await shown({ id: 1, salary: 5, error: "late" })).toEqual({ id: 1 });
});

it("warns of a field only if no input has it", () => {
  const cwd = folder({ "a.json": '[{"a":1}]', "b.json": '[{"b":1}]' });
  const { stderr } = tamis(["a.json", "b.json", "--fields", "a,b,zebra"], { cwd });
  expect(stderr).toBe("warning: Rule 1 (select): no record has the field zebra.\n");
});

it("says to quote a path that YAML can't read", async () => {
  const file = "- op: remove\n  matcher: [$[*].a, $[*].b]\n";
  await expect(loadRules(file, "rules.yaml")).rejects.toMatchObject({
    line: 2,
    message: expect.stringContaining("Put each JSONPath in quotes"),
  });
});
