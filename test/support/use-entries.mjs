// Uses every entry of the built package, and prints the results. An argument is JSON to add to Object.prototype.
import { readFileSync, writeFileSync } from "node:fs";
import * as dense from "../../dist/dense.js";
import { createFetch } from "../../dist/fetch.js";
import { createProtector, inspect, parse, prepare } from "../../dist/index.js";
import tools from "../../dist/json-tools.js";
import { query } from "../../dist/jsonpath.js";
import { prepareFile } from "../../dist/node.js";
import { runTransformer } from "../../dist/remap.js";
import * as toon from "../../dist/toon.js";

Object.assign(Object.prototype, JSON.parse(process.argv[2] ?? "{}"));

const data = () => ({
  people: Array.from({ length: 30 }, (_, id) => ({ id, name: "Ann Lee", at: { mail: `u${id}@example.com`, n: 1 } })),
  keyed: { a: { x: 1 }, b: { x: 2 } },
  table: { meta: { columns: ["city", "phone"] }, rows: [["Oslo", "555 0100"]] },
  mixed: [{}, { 2: null, b: "" }, [1]],
});
const RULES = [
  { op: "rename", matcher: "$..n", target: "count" },
  { op: "remove", matcher: "$..[?(@.id == 3)]" },
  { op: "replace", matcher: "$.keyed.*.x", value: { y: 1 } },
  { op: "move", matcher: "$.mixed", target: "/table/mixed" },
];
const RESHAPING = [
  { op: "prune", matcher: "$" },
  { op: "truncate", matcher: "$", length: 5 },
  { op: "root", matcher: "$.people" },
  { op: "select", matcher: "$[*]", fields: ["id", "at"] },
];
const protector = createProtector({ mode: "pseudonymize" });
const results = [];

for (const to of ["json", "jsonl", "toon", "dense", "yaml", "llm", "properties", "auto"]) {
  results.push(await prepare(data(), { to, rules: RULES, protector }), await prepare(data(), { to, budget: 400 }));
}
for (const from of ["json", "jsonl", "toon", "dense", "yaml", "csv"]) {
  const { text } = await prepare(data(), { to: from, rules: RESHAPING });
  results.push(text, await prepare(text, { from, stats: true }));
}
results.push(await prepare('<a b="1"><c>2</c></a>', { from: "xml" }), await prepare("<p id=a>b</p>", { from: "html" }));
results.push(await inspect(data()), parse('Here: {"a":{"1":2}}', { from: "reply", numbers: "double" }));
results.push(protector.restore(protector.protect(data())), query(data(), "$..*"), runTransformer(data(), RULES, {}));
results.push(toon.encode(data(), { keyFolding: "safe" }), toon.decode(toon.encode(data())));
results.push([...toon.decodeStreamSync(toon.encodeLines(data()))], dense.decode(dense.encode(data())));

const hidden = data();
tools.obfuscate.strings(hidden);
results.push(hidden, tools.typeStats(data()), tools.getDepth(data()), tools.transform.toArray(data()));

const fetch = createFetch({ protector, budget: 300, fetch: async (_, { body }) => new Response(body) });
const messages = [{ role: "tool", tool_call_id: "1", content: JSON.stringify(data()) }];
const echo = await fetch("http://localhost/v1/chat/completions", {
  method: "POST",
  body: JSON.stringify({ messages }),
});
results.push(await echo.text());

writeFileSync("in.json", JSON.stringify(data()));
results.push(await prepareFile("in.json", "out.toon", { protector }), readFileSync("out.toon", "utf8"));
console.log(JSON.stringify(results, null, 1));
