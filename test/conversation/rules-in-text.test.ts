import * as fc from "fast-check";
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
  ["a diff, on the next line", '+ "salary":\n+   4321,', '+ "salary":\n+   ***,'],
  ["a listing, on the next line", '  7\t"salary":\n  8\t  -4321,', '  7\t"salary":\n  8\t  ***,'],
  [
    "XML with more to it",
    '<h:salary in="kr"><a>1</a><b>2</b></h:salary><salary/>3',
    '<h:salary in="kr">***</h:salary><salary/>3',
  ],
  [
    "HTML",
    "{&quot;salary&quot;:&quot;4 321&quot;,&quot;id&quot;:7",
    "{&quot;salary&quot;:&quot;***&quot;,&quot;id&quot;:7",
  ],
  ["Markdown", "**salary**: 1\n**salary:** 2\n`salary`: 3", "**salary**: ***\n**salary:** ***\n`salary`: ***"],
  ["code", 'row["salary"] = 4321', 'row["salary"] = ***'],
  [
    "psql's table",
    " salary | id\n--------+---\n   4321 |  1\n(1 row)",
    " salary | id\n--------+---\n   *** |  1\n(1 row)",
  ],
  [
    "a drawn table",
    "│ id │ salary │\n├────┼────────┤\n│ 1  │ 4321   │",
    "│ id │ salary │\n├────┼────────┤\n│ 1  │ ***   │",
  ],
  [
    "aligned columns",
    "   team   salary  id\n0   a b    4 321   1\n1     c  7654321   2\n\nA  last  line  here",
    "   team   salary  id\n0   a b    ***   1\n1     c  ***   2\n\nA  last  line  here",
  ],
  [
    "SQL",
    "INSERT INTO s (`note`, salary) VALUES ('a, ''b)', round(4321, 2)),\n(NULL, '4,321'); SELECT (1, 2)",
    "INSERT INTO s (`note`, salary) VALUES ('a, ''b)', ***),\n(NULL, '***'); SELECT (1, 2)",
  ],
  [
    "JSON in a string",
    JSON.stringify({ body: '{"staff":[{"salary":"4321"}]}' }),
    JSON.stringify({ body: '{"staff":[{"salary":"***"}]}' }),
  ],
])("a rule reaches its key in %s", async (_, body, expected) => {
  expect(await through(body)).toBe(expected);
});

test("a key is found as JSON escapes it", async () => {
  const rules = [{ op: "remove", matcher: "$..['lønn']" }];
  expect(await through('"l\\u00f8nn": 1, "l\\u00F8nn": 2,', { rules })).not.toMatch(/: \d/);
});

test("prose and code that only mention the key stay", async () => {
  const body = "The salary is paid.\n  salary\n  id  2\nif (salary == 1) f(salary, 2);\nx = 1  salary\ny = 2  other\n";
  expect(await through(body)).toBe(body);
});

test("a tool's own rules reach its protocol error, its blob and its links", async () => {
  const { client, server, call } = conversation({ protect: null, tools: { pay: { rules: BY_PATH } } });
  const row = { staff: [{ id: 7, salary: 4321 }] };
  await client(message({ id: 1, method: "tools/call", params: { name: "pay" } }));
  const { toClient } = await server(message({ id: 1, error: { code: 1, message: "bad salary=4321", data: row } }));
  expect(toClient[0].error).toEqual({ code: 1, message: "bad salary=***", data: { staff: [{ id: 7 }] } });
  const link = { type: "resource_link", uri: "a://b", description: "salary: 4321" };
  const blob = { type: "resource", resource: { uri: "a://c", blob: btoa(JSON.stringify(row)) } };
  const { content } = await call({ content: [link, blob] }, "pay");
  expect([content[0].description, atob(content[1].resource.blob)]).toEqual(["salary: ***", '{"staff":[{"id":7}]}']);
});

test("a text is hidden where structured content has it under a rule's key, unless that key only wraps it", async () => {
  const rules = [{ op: "remove", matcher: "$..['salary','content']" }];
  const result = (body, structuredContent) =>
    conversation({ protect: null, rules, keepStructured: true }).call({ content: [text(body)], structuredContent });
  for (const salary of [4321, "4321", { base: 4321 }]) {
    expect(await result(salary, { salary })).toEqual({ content: [text("***")], structuredContent: { salary: "***" } });
  }
  expect(textsOf(await result("A file", { content: "A file" }))).toEqual(["A file"]);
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
  await fc.assert(fc.property(fc.constantFrom(0, 2), size, size, prefix, fc.boolean(), hidesAll), runs(150));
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

test.each([
  '{"to":"ann@example.com","to":"x"}',
  '{"staff":[{"salary":4321}],"staff":[]}',
  '{"id":1}\n{"password":"fake-4321-word","password":""}',
  `{"to":"ann@example.com","to":"x","pad":"${"x ".repeat(300)}"}`,
])("the earlier value of a repeated key gets out nowhere, case %#", async (body) => {
  for (const options of [{}, { editing: true }, { keepStructured: true }]) {
    const session = conversation({ rules: BY_PATH, ...options });
    const sent = [
      await session.ask("prompts/get", { name: "p" }, { messages: [{ role: "user", content: text(body) }] }),
      await session.ask("resources/read", { uri: "a:b" }, { contents: [{ uri: "a:b", text: body }] }),
      await session.call({ content: [text(body)], structuredContent: { content: body } }),
      await session.call({ content: [text(`Got ${body} back`)] }),
      await session.call({ content: [text({ body })] }),
    ];
    expect(sent.map((result) => JSON.stringify(result)).filter((json) => /ann@|4321/.test(json))).toEqual([]);
  }
});
