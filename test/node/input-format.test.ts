import { join } from "node:path";
import { PassThrough, Readable, Writable } from "node:stream";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { createProtector } from "../../src/entries/index.ts";
import { prepareFile } from "../../src/entries/node.ts";
import { folder } from "../support/cli.ts";

function collector(onWrite = () => {}) {
  const stream = new Writable({
    write(chunk, _encoding, done) {
      stream.text += chunk;
      onWrite();
      done();
    },
  });
  return Object.assign(stream, { text: "" });
}

async function run(input, options = { protector: createProtector() }) {
  const output = collector();
  const report = await prepareFile(input, output, options);
  return { text: output.text, format: report.format, warnings: report.warnings.map(({ message }) => message) };
}

const piped = (text) => Readable.from([Buffer.from(text)]);
const inBytes = (text) => Readable.from([...Buffer.from(text)].map((byte) => Buffer.of(byte)));
const saved = (text, name = "input.conf") => join(folder({ [name]: text }), name);
const WAYS = [piped, inBytes, saved];

test.each([
  "[db]\nhost = a\n",
  "[[bin]]\nname = 1\n",
  "[INFO] started\n",
  "[12:30:01] started\n",
  "[    0.000000] Linux version 6\n",
  "[1] Smith, 2019\n",
  "[ ] buy milk\n",
  "2026-03-01 10:00:02 started\n",
  "200 OK\n",
  '"Hello," she said.\n',
  "{{ title }}\n",
  "// a module\nexport const a = 1;\n",
  "/* never closed\n",
  "```python\nprint(1)\n```\n",
  "true story\n",
  "",
])("%j is text, and is said to be", async (text) => {
  for (const way of WAYS) {
    expect(await run(way(text))).toEqual({ text, format: "text", warnings: [expect.stringContaining("plain text")] });
  }
});

test.each([
  '{"a":[1,2',
  '{\n  "a": 1,,\n}',
  "{",
  '[{"a":1},{',
  '["a", b]',
  "[1, 2",
  "[1",
  "[[1],[2",
  "[null, oops]",
  '\ufeff// settings\n{"a" 1}',
  '```json\n{"a":\n```\n',
  '{"a":1}\npanic\n',
])("%j is broken JSON", async (text) => {
  for (const way of WAYS) await expect(run(way(text))).rejects.toMatchObject({ code: "input" });
});

test.each([
  ['{"a":1}', "a: 1\n"],
  ["1\n2\n", "[2]: 1,2\n"],
  ['"a"', "a\n"],
  ["// note\n[1]", "[1]: 1\n"],
  ['```json\n{"a":1}\n```\n', "a: 1\n"],
])("%j is still JSON", async (input, text) => {
  for (const way of WAYS) expect(await run(way(input))).toEqual({ text, format: "toon", warnings: [] });
});

test("a pipe is text only with protection or a budget, and a .json file never", async () => {
  await expect(run(piped("hello\n"), {})).rejects.toThrow("--from text");
  expect((await run(piped("hello\n"), { budget: 50 })).text).toBe("hello\n");
  expect((await run(saved("hello\n"), {})).text).toBe("hello\n");
  await expect(run(saved("hello\n", "a.json"))).rejects.toThrow("--from text");
});

test("binary data is refused, and encoded mail is decoded", async () => {
  await expect(run(saved("\x7fELF\x02\x01\0\0\0"))).rejects.toThrow("binary");
  const mail = "From: a@example.com\nContent-Transfer-Encoding: base64\n\nYW5uQGV4YW1wbGUuY29t\n";
  expect((await run(piped(mail))).text).toMatch(/^From: \*\*\*\n+\*\*\*\n$/);
});

test("a table is told to use --from csv, and SQL is not", async () => {
  expect((await run(piped('id,note\n1,"a, b"\n'))).warnings[0]).toContain("--from csv");
  for (const sql of ["INSERT INTO t (a, b) VALUES (1, 2);\nINSERT INTO t (a, b) VALUES (3, 4);\n", "BEGIN;\nCOMMIT;\n"])
    expect((await run(piped(sql))).warnings[0]).not.toContain("csv");
});

test("a live stream's first line is passed on before the second has come", async () => {
  const input = new PassThrough();
  const output = collector(() => input.writableEnded || input.end("bye\n"));
  input.write("[INFO] mail to ann@example.com\n");
  await prepareFile(input, output, { protector: createProtector() });
  expect(output.text).toBe("[INFO] mail to ***\nbye\n");
});

test("looking at a slow gzip stream loses none of it", async () => {
  const text = Array.from({ length: 20_000 }, (_, index) => `line ${index * 7919}\n`).join("");
  const packed = gzipSync(text);
  async function* slowly() {
    for (let at = 0; at < packed.length; at += 4000) {
      await new Promise((resolve) => setTimeout(resolve, 2));
      yield packed.subarray(at, at + 4000);
    }
  }
  expect((await run(slowly(), { protector: createProtector({ detect: ["email"] }) })).text).toBe(text);
});
