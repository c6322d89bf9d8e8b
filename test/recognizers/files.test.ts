import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { PassThrough, Readable } from "node:stream";
import { text as textOf } from "node:stream/consumers";
import { describe, expect, it, vi } from "vitest";
import { createProtector } from "../../src/entries/index.ts";
import { openVault, prepareFile } from "../../src/entries/node.ts";
import { prepareInBatches } from "../../src/node/prepare-file.ts";
import { transact } from "../../src/pipeline/transaction.ts";
import { engineOf } from "../../src/protect/engine.ts";
import { Answers } from "../../src/protect/recognize/answers.ts";
import { protectStages } from "../../src/protect/stages.ts";
import { gather } from "../../src/value/sink.ts";
import { clone } from "../../src/value/value.ts";
import { KEY } from "../protect/samples.ts";
import { feedInBatches } from "../support/batches.ts";
import { folder } from "../support/cli.ts";
import { CODE_NAME, recording } from "./stand-ins.ts";

const TINY = { root: 40, member: 40 };
const wordFor = (n) => `qzaaaa${[...String(n)].map((digit) => "abcdefghij"[digit]).join("")}`;
const ROWS = Array.from({ length: 300 }, (_, n) => ({ n, by: wordFor(n % 90), raw: wordFor(n + 900) }));
const KEYED_ROWS = ROWS.map((row) => ({ ...row, [wordFor(row.n + 400)]: [row.n] }));
const SOURCES = {
  json: JSON.stringify({ [wordFor(7)]: KEYED_ROWS }),
  jsonl: KEYED_ROWS.map((row) => `${JSON.stringify(row)}\n`).join(""),
  csv: `n,by,raw\n${ROWS.map((row) => `${Object.values(row)}\n`).join("")}`,
  text: ROWS.map(({ by, raw }) => `met ${by}, then ${raw}.\n`).join(""),
};

function* piecesOf(text, size) {
  for (let at = 0; at < text.length; at += size) yield text.slice(at, at + size);
}

async function streamed(source, options, size = 97) {
  const path = join(folder(), "out");
  await prepareInBatches(Readable.from(piecesOf(source, size)), path, options, TINY);
  return readFileSync(path, "utf8");
}

/** Protects a document as one of many megabytes is protected, and asks after each call to the stages. */
async function inSmallScopes(protect, calls, options = {}) {
  const protector = createProtector(protect);
  const answers = Answers.for(engineOf(protector));
  let hidden = null;
  const end = gather("A test", (value) => (hidden = value));
  const sink = protectStages(protector, end, { answers, maxScopeCharacters: 2, ...options });
  for (const call of calls) {
    call(sink);
    while (answers?.isWaiting) await transact({}, { once: async () => answers.resume() }, answers);
  }
  return hidden;
}

/** Runs a stream into a stream, which passes each record on at once. */
function live(options) {
  const [input, output] = [new PassThrough(), new PassThrough()];
  const seen = { text: "" };
  output.on("data", (chunk) => (seen.text += chunk));
  return { input, seen, done: prepareFile(input, output, options) };
}

describe("input in pieces", () => {
  const rename = [{ op: "rename", matcher: "$..by", target: "qzowner" }];
  const settings = [
    ["masks", { mode: "mask" }, undefined],
    ["pseudonyms", { mode: "pseudonymize" }, undefined],
    ["keyed pseudonyms", { mode: "pseudonymize", keyed: true, key: KEY }, undefined],
    ["ignored paths", { mode: "pseudonymize", ignorePaths: ["$..raw", "$[3]"] }, undefined],
    ["a rule", { mode: "pseudonymize" }, rename],
    ["a rule and keyed pseudonyms", { mode: "pseudonymize", keyed: true, key: KEY }, rename],
  ];
  const cases = Object.keys(SOURCES).flatMap((from) =>
    settings.filter(([, , rules]) => from !== "text" || !rules).map((setting) => [from, ...setting]),
  );

  it.each(cases)("as %s with %s gives what a pattern gives", async (from, _, protect, rules) => {
    const run = (more) => {
      const protector = createProtector({ ...protect, ...more });
      return streamed(SOURCES[from], { from, to: from === "text" ? from : "json", rules, protector });
    };
    expect(await run({ recognizers: [recording().recognizer] })).toBe(await run({ patterns: { project: CODE_NAME } }));
  });

  it("that is too large for one scope gives what a pattern gives, and no ignored path is shown", async () => {
    const document = { qzfirst: [KEYED_ROWS.slice(0, 9), { qzrows: KEYED_ROWS.slice(9, 20) }], raw: [["qzabel"]] };
    const protect = { mode: "pseudonymize", ignorePaths: ["$.raw", "$.qzfirst[0][4]", "$..qzrows[*].raw"] };
    for (let seed = 0; seed < 20; seed++) {
      const calls = [];
      const record = (name) => (first, second) => calls.push((sink) => sink[name](clone(first ?? null), second));
      feedInBatches(document, { open: record("open"), batch: record("batch"), close: record("close") }, seed);
      const { recognizer, shown } = recording();
      const hidden = await inSmallScopes({ ...protect, recognizers: [recognizer] }, calls);
      expect(hidden).toEqual(await inSmallScopes({ ...protect, patterns: { project: CODE_NAME } }, calls));
      expect(shown().filter((text) => ["qzabel", ROWS[4].by, ROWS[9].raw].includes(text))).toEqual([]);
    }
  });

  it("that is a long text has each value seen whole, also one that two pieces share", async () => {
    const lines = Array.from({ length: 700 }, (_, n) => `qzsecond ${"words and more ".repeat(60)}${wordFor(n)}\n`);
    const calls = [
      (sink) => sink.open("array"),
      ...lines.map((line) => (sink) => sink.batch([line], line.length)),
      (sink) => sink.close(),
    ];
    const { recognizer } = recording({ pattern: /qz[a-z]+\nqzsecond/g });
    const pieces = await inSmallScopes({ detect: [], recognizers: [recognizer] }, calls, { isText: true });
    expect(pieces.length).toBeGreaterThan(2);
    expect(pieces.join("")).toBe(lines.join("").replace(/qz[a-z]+\nqzsecond/g, "***"));
  });

  it.each([
    ["jsonl", (word) => `{"a":"${word}"}\n`],
    ["text", (word) => `by ${word}\n`],
  ])("that is live %s leaves line by line, and stops at a failure", async (from, lineOf) => {
    let isDown = false;
    const { recognizer } = recording({ onCall: async () => isDown && Promise.reject(new Error("down")) });
    const { input, seen, done } = live({ from, to: from, protector: createProtector({ recognizers: [recognizer] }) });
    for (const [index, word] of ["qzabel", "qzbruno"].entries()) {
      input.write(lineOf(word));
      await vi.waitFor(() => expect(seen.text).toBe(lineOf("***").repeat(index + 1)), 10_000);
    }
    isDown = true;
    input.write(lineOf("qzcarla"));
    await expect(done).rejects.toThrow(/recognizer failed/);
    expect(seen.text).toBe(lineOf("***").repeat(2));
  });

  it("that is live keeps the records before a broken one", async () => {
    const protector = createProtector({ recognizers: [recording().recognizer] });
    const { input, seen, done } = live({ from: "jsonl", to: "jsonl", protector });
    input.end('{"a":"qzabel"}\n{"a":"qzbruno"}\n{"a":nope}\n');
    await expect(done).rejects.toMatchObject({ code: "input" });
    expect(seen.text).toBe('{"a":"***"}\n{"a":"***"}\n');
  });
});

describe("with a vault file", () => {
  async function setUp(onCall) {
    const cwd = folder({ "in.jsonl": SOURCES.jsonl, "out.jsonl": "old" });
    const path = join(cwd, "vault");
    const vaultFile = await openVault(path);
    const { recognizer, calls } = recording({ onCall: () => onCall(path) });
    const protector = createProtector({ mode: "pseudonymize", vault: vaultFile.vault, recognizers: [recognizer] });
    return { cwd, path, calls, options: { protector, vaultFile, from: "jsonl", to: "jsonl" } };
  }

  it.each([
    ["a file", (cwd) => join(cwd, "in.jsonl")],
    ["a stream", () => Readable.from(piecesOf(SOURCES.jsonl, 3000))],
  ])("another writer has the lock while %s is asked about", async (_, inputIn) => {
    const locks = [];
    const { cwd, path, options } = await setUp(async (vault) => {
      locks.push(existsSync(`${vault}.lock`));
      const other = await openVault(vault);
      const protector = createProtector({ mode: "pseudonymize", vault: other.vault });
      await other.update(() => protector.protect(`u${locks.length}@example.com`));
    });
    const output = new PassThrough();
    const [hidden] = await Promise.all([textOf(output), prepareFile(inputIn(cwd), output, options)]);
    expect(new Set(locks)).toEqual(new Set([false]));
    expect(hidden).not.toContain("qz");
    expect(createProtector({ vault: readFileSync(path, "utf8") }).restore(hidden)).toBe(SOURCES.jsonl);
  });

  it("a failure in a later batch leaves the output and the vault as they were", async () => {
    let count = 0;
    const { cwd, path, options } = await setUp(async () => ++count === 2 && Promise.reject(new Error("down")));
    const output = join(cwd, "out.jsonl");
    await expect(prepareFile(join(cwd, "in.jsonl"), output, options)).rejects.toThrow(/recognizer failed/);
    expect([readFileSync(output, "utf8"), (await openVault(path)).vault.size]).toEqual(["old", 0]);
  });
});
