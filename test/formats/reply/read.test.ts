import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import * as dense from "../../../src/entries/dense.ts";
import { parse, prepare, TamisError } from "../../../src/entries/index.ts";
import * as toon from "../../../src/entries/toon.ts";
import { writeJson } from "../../../src/formats/json/write.ts";
import { documents, plainPrimitive, runs } from "../../support/arbitraries.ts";

const read = (reply, options = {}) => parse(reply, { from: "reply", ...options });
const fenced = (label, body) => `\`\`\`${label}\n${body}\n\`\`\``;
const indented = (text, margin) => text.replace(/^/gm, margin);

function warningsOf(reply, options = {}) {
  const warnings = [];
  read(reply, { ...options, onWarning: (warning) => warnings.push(warning) });
  return warnings;
}

function errorOf(reply, options = {}) {
  let value: unknown;
  try {
    value = read(reply, options);
  } catch (error) {
    if (error instanceof TamisError) return error;
    throw error;
  }
  throw new Error(`It was read as ${JSON.stringify(value)}.`);
}

const DATA = {
  users: [
    { id: 1, name: "Ada" },
    { id: 2, name: "Bo" },
  ],
};
const TABLE = "users[2]{id,name}:\n  1,Ada\n  2,Bo";
const NOTATIONS = [
  ["json", JSON.stringify(DATA)],
  ["json", JSON.stringify(DATA, null, 2)],
  ["toon", TABLE],
  ["toon", TABLE.replaceAll("  ", "    ")],
  ["dense", "# Dense JSON. Shape @s(a,b) makes s(1,2) mean {a:1,b:2}.\n@u(id,name)\n{users:[2 u:\n1,Ada\n2,Bo\n]}"],
  ["dense", "@u(id,name)\n{users:[u(1,Ada),u(2,Bo)]}"],
  ["dense", "{users:[{id:1,name:Ada},{id:2,name:Bo}]}"],
];

/** Model-written. */
const SURROUNDINGS = {
  alone: (body) => body,
  "after a sentence": (body) => `Here is the data:\n${body}`,
  "between sentences, with no blank line": (body) => `Sure! Here you go:\n${body}\nLet me know if you need more.`,
  "between paragraphs": (body) => `I found two users.\n\n${body}\n\nNote: ids start at 1.`,
  "after a label": (body) => `Result:\n${body}\n\nThat is all.`,
  "after a heading": (body) => `## Users\n\n**Output:**\n${body}\n\n---\n*Done.*`,
  "in Chinese": (body) => `以下是数据：\n${body}\n希望对你有帮助。`,
  "with citations": (body) => `Two studies [1][2] agree [3, 4].\n\n${body}\n\n[1] Lee, 2020\n[2]: https://example.com`,
  "with brackets in prose": (body) =>
    `See [the docs](https://example.com), users[0] and {name} in [0, 1).\n- [ ] check [sic]\n- [x] done\n\n${body}`,
  "after reasoning": (body) => `<think>\nMaybe {"a":1}? Or\n${fenced("json", "[")}\n</think>\n\n${body}`,
  "on the last line of reasoning": (body) => `<thinking>Try {"a":1}.</thinking>${body}`,
  "after reasoning with no opening tag": (body) => `Maybe {"a":1}.\n</think>\n${body}`,
  "in tags": (body) => `<answer>\n${body}\n</answer>`,
  "in tags on its own lines": (body) => `<answer>${body}</answer>`,
  "beside code": (body) =>
    `${body}\n\nLoad it so:\n\n${fenced("python", 'rows = json.loads(text)\nprint({"n": 1})')}\n\n${fenced("", "curl -d '{\"a\":1}' localhost")}`,
  "indented in a list": (body) => `1. Save this:\n\n${indented(body, "   ")}\n\n2. Run it.`,
  "with CRLF and a byte-order mark": (body) => `\ufeffHere it is:\n\n${body}\n\nDone.\n`.replaceAll("\n", "\r\n"),
};

describe.each(Object.entries(SURROUNDINGS))("data %s", (_name, surround) => {
  it.each(NOTATIONS)("is found as %s: %j", (label, body) => {
    for (const form of [body, fenced(label, body), fenced("", body), `~~~${label.toUpperCase()}\n${body}\n~~~`]) {
      expect(read(surround(form)), surround(form)).toEqual(DATA);
    }
  });
});

it.each([
  ['The record is {"a":1}, as you asked.', { a: 1 }],
  ['Answer: [{"a":"]}"}]', [{ a: "]}" }]],
  ["The primes are [2, 3, 5].", [2, 3, 5]],
  ['I would tag it ["bug", "ui"], as [1] suggests.', ["bug", "ui"]],
  ["Nothing matched, so the result is `[]`.", []],
  ["Matches:\n[]", []],
  ["[1]", [1]],
  ["42", 42],
  [fenced("json", '"yes"'), "yes"],
  ['```json {"a":1}```', { a: 1 }],
  ['Here: ```json\n{"a":1}```\nDone.', { a: 1 }],
  [`- ${indented(fenced("toon", "a: 1"), "  ").trimStart()}`, { a: 1 }],
  [indented(fenced("json", '{\n"a":1\n}'), "> "), { a: 1 }],
  [fenced("json", JSON.stringify({ md: fenced("js", "x") })), { md: fenced("js", "x") }],
  [fenced("json", '{"a":"<think>"}'), { a: "<think>" }],
  [fenced("jsonl", '{"a":1}\n{"a":2}'), [{ a: 1 }, { a: 2 }]],
  [fenced("javascript", '{"a":1}'), { a: 1 }],
  [fenced("yaml", TABLE), DATA],
  [`Here it is: ${TABLE}`, DATA],
  ['Output:\n  {"a":1}', { a: 1 }],
  ['json: {"a":1}', { a: 1 }],
  [
    "Here is the data:\nname: Ada\nfirst job: none\nhome:\n  city: Oslo\nThanks!",
    { name: "Ada", "first job": "none", home: { city: "Oslo" } },
  ],
  ["id: 1\n# the owner\nname: Ada\nnumber of open orders: 2", { id: 1, name: "Ada", "number of open orders": 2 }],
  ['Here is the result ```json\n{"a":1}\n``` Let me know!', { a: 1 }],
  ['Put ``` around it. It is 5" wide {see: above\n{"a":1}', { a: 1 }],
  [`${fenced("", "npm: not found")}\n${fenced("json", "[1]")}`, [1]],
  ["Name: Ada\nAge: 36", { Name: "Ada", Age: 36 }],
  ["The rows:\n[2]{a}:\n  1\n  2", [{ a: 1 }, { a: 2 }]],
  ["Both:\na[1]: 1\n\nb[1]:\n  - c: 2\n    d: 3\n\nEnjoy.", { a: [1], b: [{ c: 2, d: 3 }] }],
  [`${fenced("dense", '!dense 3\n`2 plain lines:\n```\n{"a":1}\n`')}\nDone.`, '```\n{"a":1}\n'],
])("reads %j", (reply, value) => {
  expect(read(reply)).toEqual(value);
});

it("keeps every digit and the order of keys, also through prepare", async () => {
  const json = '{"b":12345678901234567890,"2":0.10000000000000001,"__proto__":null}';
  const { text } = await prepare(`${fenced("json", json)}\nAnything else?`, { from: "reply", to: "json-compact" });
  expect(text).toBe(json);
});

it("reads a string with millions of escapes", () => {
  const text = "a\n".repeat(5e6);
  expect(read(`Here:\n${JSON.stringify([text])}`)[0] === text).toBe(true);
});

it("reads whatever tamis writes, from a fence and from between paragraphs", async () => {
  const records = documents(plainPrimitive).map((value) => ({ id: 1, value }));
  const property = fc.property(records, (record) => {
    for (const [label, body, expected] of [
      ["json", writeJson(record, 2), record],
      ["toon", toon.encode(record), toon.decode(toon.encode(record))],
      ["dense", dense.encode(record), record],
    ]) {
      for (const form of [body, fenced(label, body)]) {
        expect(writeJson(read(`Here is the data:\n\n${form}\n\nThat is all.`))).toBe(writeJson(expected));
      }
    }
  });
  await fc.assert(property, runs(200));
});

it.each([
  [`Before:\n${fenced("json", '{"a":1}')}\nAfter:\n${fenced("json", '{"a":2}')}`, "lines 3 and 7"],
  [`${fenced("toon", TABLE)}\n\nOr as JSON:\n{"a":1}`, "lines 2 and 8"],
  [fenced("json", '{"a":1}\n{"a":2}\n\n{"a":3}'), "lines 2, 3 and 5"],
  ['Either {"a":1} or {"a":2}.', "line 1"],
  ["First:\na[1]: 1\nAnd then the second.\nb[1]: 2", "lines 2 and 4"],
  [`${fenced("json", '{"a":oops}')}\nSorry, I meant:\n${fenced("json", '{"a":1}')}`, "lines 2 and 6"],
  ['{"a":1}\n'.repeat(500), "19, 20 and more"],
])("gives the lines of the several pieces in %j", (reply, lines) => {
  expect(errorOf(reply).message).toMatch(new RegExp(`several.* ${lines}\\.`));
});

describe("a reply that was cut off", () => {
  it.each(NOTATIONS)("is called so wherever a fence of %s is cut", (label, body) => {
    const reply = `Here it is:\n${fenced(label, body)}`;
    for (let end = reply.indexOf("```") + 3; end < reply.length; end++) {
      expect(errorOf(reply.slice(0, end)).message, reply.slice(0, end)).toMatch(/cut off/);
    }
  });

  it.each(NOTATIONS)("gives no part of bare %s", (label, body) => {
    // Nothing shows a cut in the last cell of TOON.
    const last = label === "toon" ? body.lastIndexOf(",") + 1 : body.length;
    for (let end = 0; end < last; end++) {
      const { message } = errorOf(`Here it is:\n${body.slice(0, end)}`);
      if (end > 12) expect(message, body.slice(0, end)).toMatch(/cut off/);
    }
  });

  it.each([
    '<think>The answer is {"a":1}, or',
    `${fenced("json", '{"a":1}')}\nAnd the rest:\n\`\`\`json\n{"b":`,
    '{"a":1}\nAnd the rest:\n{"b":',
    "name: Ada\nag",
    `${TABLE}\n\norders[2]{id,`,
  ])("is called so: %j", (reply) => {
    expect(errorOf(reply).message).toMatch(/cut off/);
  });

  it("is refused without strict mode too, where a miscount is only a warning", () => {
    const short = TABLE.replace("2", "3");
    expect(errorOf(short, { strict: false }).message).toMatch(/cut off/);
    expect(warningsOf(`Hi.\n${fenced("toon", short)}`, { strict: false })).toEqual([
      { message: expect.stringContaining("declares 3 rows, but has 2"), line: 3 },
    ]);
  });
});

it.each([
  ["", /empty/],
  ["I can't help with that [1].", /no JSON/],
  ["Sources: [1, 2]", /no JSON/],
  ["Note: I found nothing.", /no JSON/],
  [fenced("python", 'x = {"a": 1}'), /no JSON/],
  [fenced("yaml", "a: 'x'\nb: ~"), /no JSON/],
  ["- name: Ada\n  age: 36\n  city: Oslo", /no JSON/],
  ['Here:\n{"a": oops,\n "b": {"c":1}\n}', /Expected a value/],
  ["{'a': [1, 2], 'b': {\"c\": 1}}", /Python/],
  ['{name: "Ada", home: {"city": "Oslo"}}', /double quotes/],
  ['Here: {"a":{"b":1}}, "c":2}', /end of the JSON/],
  ['[oops, {"a":1}]', /end of the JSON/],
  [fenced("json", '[{"a":1}, ...]'), /Expected a value/],
  ["name: Ada\ntags:\n- a\n- b", /Expected "key: value"/],
])("takes no part of %j for the data", (reply, message) => {
  expect(errorOf(reply).message).toMatch(message);
});

it.each([
  ["json", '{\n"a":?}', 5],
  ["toon", 'a: 1\nb: "x', 4],
  ["dense", "@u(a)\n{a:v(1)}", 4],
])("places a fault in %s by the reply's lines and columns", (label, body, column) => {
  const error = errorOf(`Here:\n\n${indented(fenced(label, body), "  ")}\nDone.`);
  expect([error.line, error.column]).toEqual([5, column + 2]);
});

it.each([
  [`Each looks like \`{"id":1}\`:\n${fenced("toon", TABLE)}`, 3, /line 1 was taken for part of the text/],
  [`${TABLE}\nNote: Cy has left.`, 4, /left out/],
  [fenced("json", "[1,\n// and so on\n2]"), 2, /comments/],
  ["id: 1\nhome:", 2, /may be cut off/],
])("warns of what it passed over in %j", (reply, line, message) => {
  expect(warningsOf(reply)).toEqual([{ line, message: expect.stringMatching(message) }]);
});

it("gives data or a TamisError for any mixture of the pieces of replies", async () => {
  const pieces = ["\n", "\n", "```", "json", "toon", "dense", "[", "]", "{", "}", '"a"', ":", "1", ",", "  ", "> "];
  const more = ["<think>", "</think>", "<a>", "</a>", "Note: ", "a[1]", "@u(a)", "!dense 2", "- ", "`", "//"];
  const replies = fc.array(fc.constantFrom(...pieces, ...more), { maxLength: 30 }).map((parts) => parts.join(""));
  const property = fc.property(replies, (reply) => {
    try {
      return read(reply) !== undefined;
    } catch (error) {
      return error instanceof TamisError;
    }
  });
  await fc.assert(property, runs(3000));
});
