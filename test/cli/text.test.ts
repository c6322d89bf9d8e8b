import { expect, test } from "vitest";
import { prepare } from "../../src/entries/index.ts";
import { folder, tamis } from "../support/cli.ts";

test.each(["a.txt", "a.log", "A.MD"])("%s is plain text, of which only the hidden value changes", (name) => {
  const cwd = folder({ [name]: "[info]  to ann@example.com\r\n\tdone" });
  expect(tamis([name, "--mask"], { cwd })).toEqual({ status: 0, stdout: "[info]  to ***\r\n\tdone", stderr: "" });
});

test("a file with such a name that is JSON throughout is read as JSON, unless text is asked for", () => {
  const lines = '{"a":1,"b":2}\n{"a":3,"b":4}\n';
  const cwd = folder({ "json.log": lines, "mixed.log": `${lines}panic\n` });
  const run = (...args) => tamis([...args, "--remove", "$..b"], { cwd }).stdout;
  expect(run("json.log")).toBe("[2]{a}:\n  1\n  3\n");
  expect(run("json.log", "--to", "text")).toBe('{"a":1,"b":"***"}\n{"a":3,"b":"***"}\n');
  expect(run("mixed.log")).toBe('{"a":1,"b":"***"}\n{"a":3,"b":"***"}\npanic\n');
});

test("rules hide in text where the values stand, and are reported", async () => {
  const rules = [
    { op: "remove", matcher: "$..salary" },
    { op: "mask", matcher: "$.bonus" },
  ];
  const { text, report } = await prepare('got {"salary": 10}\n+ salary: 20\n', { from: "text", rules });
  expect(text).toBe('got {"salary": "***"}\n+ salary: ***\n');
  expect(report.rules).toMatchObject([
    { matchCount: 2, warnings: [] },
    { matchCount: 0, warnings: [expect.stringContaining("no matches")] },
  ]);
});

test("a rule that needs a document is refused for text", async () => {
  const rules = [{ op: "keep", matcher: "$.id" }];
  await expect(prepare("id: 1", { from: "text", rules })).rejects.toThrow("Rule 1 (keep) needs a document");
});

test.each(["[12:30:01] started", "Dear team, hello", "<a>b</a>"])(
  "%j on standard input gets a hint at --from text",
  (input) => {
    expect(tamis([], { input }).stderr).toContain("--from text");
    expect(tamis(["--mask"], { input: `{"${input}` }).stderr).not.toContain("--from text");
  },
);

test("inspect counts a text as text", () => {
  const cwd = folder({ "a.log": "mail to ann@example.com\n" });
  const { tokens, sensitive } = JSON.parse(tamis(["inspect", "a.log", "--json"], { cwd }).stdout);
  expect(tokens.text).toBeLessThan(tokens["json-compact"]);
  expect(sensitive).toEqual([{ path: "$", kind: "email", count: 1 }]);
});

test("an output named for a format that tamis can't write gets a warning", () => {
  const cwd = folder({ "a.json": '[{"a":1}]' });
  expect(tamis(["a.json", "-o", "a.ods"], { cwd }).stderr).toContain("can't write .ods files");
  expect(tamis(["a.json", "-o", "a.out"], { cwd }).stderr).toBe("");
});
