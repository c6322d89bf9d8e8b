import fc from "fast-check";
import { expect, test } from "vitest";
import { conversation, message, text, textsOf } from "../mcp/conversation.ts";
import { runs } from "../support/arbitraries.ts";

const BY_PATH = [{ op: "remove", matcher: "$.staff[*].salary" }];
const through = async (body, options = {}, extra = {}) =>
  textsOf(
    await conversation({ protect: null, rules: BY_PATH, ...options }).call({ content: [text(body)], ...extra }),
  ).join("");

test.each([
  ["JSON after a name", 'staff.json:\n{"staff":[{"id":1,"salary":4321}]}\n', 'staff.json:\n{"staff":[{"id":1}]}\n'],
  ["JSON in a line", 'got {"staff":[{"salary":4321}]} in 3ms', 'got {"staff":[{}]} in 3ms'],
  [
    "a diff",
    '-  "salary": 4321,\n+  "salary": "4,321",\n   "id": 7',
    '-  "salary": ***,\n+  "salary": "***",\n   "id": 7',
  ],
  [
    "a whole row of a broken file",
    '{"staff": [\n  {"id":1,"salary":4321},\n',
    '{"staff": [\n  {"id":1,"salary":"***"},\n',
  ],
  ["YAML", "- id: 1\n  salary:\n    base: 4321\n  team: a\n", "- id: 1\n  salary:\n    ***\n  team: a\n"],
  ["a log line", "paid id=1 salary=4321 ok=true", "paid id=1 salary=*** ok=true"],
  ["XML", "<row><salary>4321</salary></row>", "<row><salary>***</salary></row>"],
  ["CSV", 'id,note,salary\r\n1,"a, b",4321\r\n2,c,"4,321"\r\n', 'id,note,salary\r\n1,"a, b",***\r\n2,c,"***"\r\n'],
  [
    "a Markdown table",
    "| salary | id |\n| --- | --- |\n| 4321 | 1 |\n\nsalary is paid",
    "| salary | id |\n| --- | --- |\n| *** | 1 |\n\nsalary is paid",
  ],
  [
    "JSON in a string",
    JSON.stringify({ body: '{"staff":[{"salary":"4321"}]}' }),
    JSON.stringify({ body: '{"staff":[{"salary":"***"}]}' }),
  ],
])("a rule reaches its key in %s", async (_, body, expected) => {
  expect(await through(body)).toBe(expected);
});

test("no stretch of a file shows what the rule hides in the whole of it", async () => {
  const staff = Array.from({ length: 12 }, (_, id) => ({ id, bio: "word ".repeat(id * 12), salary: 43210 + id }));
  const hidesAll = async (indent, start, length, prefix, editing) => {
    const lines = JSON.stringify({ staff }, null, indent).replaceAll("},{", "},\n{").split("\n");
    const stretch = lines.slice(start % lines.length).slice(0, length);
    const body = ["File:", ...stretch.map((line) => prefix + line)].join("\n");
    expect(await through(body, { editing })).not.toMatch(/\b432\d\d/);
  };
  const size = fc.integer({ min: 1, max: 70 });
  const prefix = fc.constantFrom("", "+", "> ", "12\t");
  await fc.assert(fc.asyncProperty(fc.constantFrom(0, 2), size, size, prefix, fc.boolean(), hidesAll), runs(150));
});

test("where the path matches, or the JSON is all of the text, the same key elsewhere stays", async () => {
  expect(await through('Data: {"salary":1,"staff":[{"salary":2}]}')).toBe('Data: {"salary":1,"staff":[{}]}');
  expect(await through('{"salary": 1}', { editing: true })).toBe('{"salary": 1}');
});

test("a rule reaches a log notification, a resource and the server's own log", async () => {
  const { server, ask, framed } = conversation({ protect: null, rules: BY_PATH });
  const line = 'row {"salary": 4321';
  const outputs = [
    await server(message({ method: "notifications/message", params: { level: "info", data: line } })),
    await ask("resources/read", {}, { contents: [{ uri: "a://b", text: line }] }),
    framed.log(Buffer.from(line)),
  ];
  for (const output of outputs) expect(JSON.stringify(output)).toMatch(/salary\\": (?:\\")?\*\*\*/);
});

test("an error keeps its cause under keep, and still loses what is removed or protected", async () => {
  const rules = [
    { op: "keep", matcher: "$.items" },
    { op: "remove", matcher: "$.trace" },
  ];
  const body = { error: "ann@example.com is rate limited", trace: "x" };
  expect(await through(body, { rules, protect: {} }, { isError: true })).toBe('{"error":"EMAIL_1 is rate limited"}');
  expect(await through(body, { rules, protect: {} })).toBe("{}");
});
