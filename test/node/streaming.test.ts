import { createReadStream, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { PassThrough, Readable, Writable } from "node:stream";
import { gzipSync } from "node:zlib";
import * as fc from "fast-check";
import jsonPatch from "fast-json-patch";
import { describe, expect, it, vi } from "vitest";
import { createProtector, parse, prepare } from "../../src/entries/index.ts";
import { openVault, prepareFile } from "../../src/entries/node.ts";
import { encode } from "../../src/entries/toon.ts";
import { writeJson } from "../../src/formats/json/write.ts";
import { FileSpool } from "../../src/node/file-spool.ts";
import { prepareInBatches } from "../../src/node/prepare-file.ts";
import { TamisError } from "../../src/value/errors.ts";
import { LIMITS } from "../../src/value/limits.ts";
import { documents, exactNumber, plainPrimitive, runs } from "../support/arbitraries.ts";
import { chunksOf } from "../support/chunks.ts";
import { folder } from "../support/cli.ts";

const TINY = { root: 8, member: 8 };

function collector() {
  const chunks = [];
  const stream = new Writable({
    write(chunk, _encoding, done) {
      chunks.push(chunk);
      done();
    },
  });
  return Object.assign(stream, { text: () => Buffer.concat(chunks).toString() });
}

async function streamed(data, options, sizes = TINY, seed = 1) {
  const output = collector();
  const report = await prepareInBatches(Readable.from(chunksOf(Buffer.from(data), seed)), output, options, sizes);
  return { text: output.text(), report };
}

const refusal = (error) => {
  if (!(error instanceof TamisError)) throw error;
  return "refused";
};

describe("a streamed run", () => {
  const sensitive = fc.constantFrom("ann@example.com", "from 203.0.113.9 to bo@example.com", "EMAIL_1");
  const values = documents(fc.oneof(plainPrimitive, plainPrimitive, sensitive, exactNumber));
  const rule = fc.constantFrom(
    { op: "remove", matcher: "$..a" },
    { op: "remove", matcher: "$[*].b" },
    { op: "remove", matcher: "$.*[?@.id]" },
    { op: "remove", matcher: "$[-1]" },
    { op: "replace", matcher: "$..id", value: { x: [1] } },
    { op: "rename", matcher: "$..c", target: "z" },
    { op: "keep", matcher: ["$..a", "$..id"] },
    { op: "mask", matcher: "$.*.b" },
  );
  const settings = fc.record({
    from: fc.constantFrom("json", "jsonl", "toon"),
    to: fc.constantFrom("toon", "toon", "json", "json-compact", "jsonl"),
    rules: fc.array(rule, { maxLength: 2 }),
    mode: fc.constantFrom(undefined, "mask", "pseudonymize"),
  });
  const sizes = fc.record({ root: fc.nat(50), member: fc.nat(30) });

  it("gives the text and the patch of a run in memory, wherever the bytes are cut", async () => {
    const property = fc.property(values, settings, sizes, fc.nat(), async (value, { mode, ...rest }, sizes, seed) => {
      const lines = (Array.isArray(value) ? value : [value]).map((record) => `${writeJson(record)}\n`).join("");
      const text = { json: writeJson(value, seed % 2), jsonl: lines, toon: encode(value) }[rest.from];
      const options = () => ({ ...rest, protector: mode && createProtector({ mode }) });
      const patch = collector();
      // Batches may change the order of a rule's operations, but not their effect.
      const input = writeJson(parse(text, { from: rest.from })).replaceAll("__proto__", "proto");
      const replayed = (operations) =>
        jsonPatch.applyPatch(JSON.parse(input), JSON.parse(operations.replaceAll("__proto__", "proto"))).newDocument;
      const whole = await prepare(text, options()).then(
        (result) => [result.text, replayed(writeJson(result.patch)), result.report.findings],
        refusal,
      );
      const batched = await streamed(text, { ...options(), patch }, sizes, seed).then(
        (result) => [result.text.replace(/\n$/, ""), replayed(patch.text()), result.report.findings],
        refusal,
      );
      expect(batched).toEqual(whole);
    });
    await fc.assert(property, runs(600));
  });

  it("turns a table on disk into a list when its last row breaks the shape", async () => {
    const rows = Array.from({ length: 120_000 }, (_, id) => (id % 999 ? { id, v: "é, x" } : { v: "y", id }));
    const value = { data: { rows: [...rows, { id: [] }] } };
    const path = join(folder({ "in.json": JSON.stringify(value) }), "in.json");
    await prepareInBatches(path, `${path}.toon`, {}, { root: 1000, member: 1000 });
    expect(readFileSync(`${path}.toon`, "utf8") === `${encode(value)}\n`).toBe(true);
  });

  it.each([
    [
      "a key that repeats far apart",
      '{"a":[1,2,3,4,5,6,7,8],"b":[1,2,3,4,5,6,7,8],"a":0}',
      '{"a":0,"b":[1,2,3,4,5,6,7,8]}\n',
    ],
    ["a second value after a large one", "[1,2,3,4,5,6,7,8,9,10,11,12] [2]", "[[1,2,3,4,5,6,7,8,9,10,11,12],[2]]\n"],
  ])("starts again in memory for %s", async (_name, input, output) => {
    expect((await streamed(input, { to: "json-compact" })).text).toBe(output);
  });

  it("counts the tokens that a run in memory does", async () => {
    const text = JSON.stringify(
      Array.from({ length: 200 }, (_, id) => ({ id, note: "café 😀" })),
      null,
      2,
    );
    const { report } = await streamed(text, { stats: true });
    expect(report.tokens).toEqual((await prepare(text, { from: "json", stats: true })).report.tokens);
  });

  it("reads gzip, UTF-16 and CSV in pieces", async () => {
    const { text } = await streamed(gzipSync(Buffer.from("\ufeffa;b\r\né;1,5\r\n😀;2\r\n", "utf16le")), {
      from: "csv",
    });
    expect(text).toBe("[2]{a,b}:\n  é,1.5\n  😀,2\n");
  });

  it("keeps an emoji of a CSV text whose pieces end between its halves", async () => {
    const output = collector();
    await prepareFile(Readable.from(["a\nx\ud83d", "\ude00y\n"]), output, { from: "csv", to: "jsonl" });
    expect(output.text()).toBe('{"a":"x😀y"}\n');
  });

  it("writes nothing when the input fails late", async () => {
    const output = collector();
    const input = Readable.from(chunksOf(Buffer.from(`[${"[1,2],".repeat(50)}oops]`), 1));
    await expect(prepareInBatches(input, output, { to: "json" }, TINY)).rejects.toThrow(
      expect.objectContaining({ column: 302 }),
    );
    expect(output.text()).toBe("");
  });
});

describe("past the limit for work in memory", () => {
  const rows = JSON.stringify(Array.from({ length: 100 }, (_, id) => ({ id })));
  const lowered = (test) => async () => {
    const { memory } = LIMITS;
    LIMITS.memory = 300;
    await test().finally(() => Object.assign(LIMITS, { memory }));
  };

  it(
    "auto takes TOON",
    lowered(async () => {
      const { text, report } = await streamed(rows, { to: "auto" });
      expect([text, report.format]).toEqual([`${encode(JSON.parse(rows))}\n`, "toon"]);
    }),
  );

  it.each([
    [{ to: "dense" }, /Writing dense.*256 MB/],
    [{ budget: 100, pin: "$[-1]" }, /A budget.*256 MB/],
    [
      {
        rules: [
          { op: "remove", matcher: "$[*].x" },
          { op: "remove", matcher: "$[?@.id == $[0].id]" },
        ],
      },
      /Rule 2.*256 MB/,
    ],
  ])("%j is refused by name", (options, message) =>
    lowered(() => expect(streamed(rows, options)).rejects.toThrow(message))(),
  );
});

describe("JSON Lines in and out", () => {
  it("writes each record as it arrives, after saving its pseudonyms", async () => {
    const path = join(folder(), "vault");
    const vaultFile = await openVault(path);
    const protector = createProtector({ mode: "pseudonymize", vault: vaultFile.vault });
    const [input, output] = [new PassThrough(), collector()];
    const done = prepareFile(input, output, { from: "jsonl", to: "jsonl", protector, vaultFile });
    input.write('{"to":"ann@example.com"}\n{"to":');
    await vi.waitFor(() => expect(output.text()).toBe('{"to":"EMAIL_1"}\n'), 20_000);
    expect(readFileSync(path, "utf8")).toContain("ann@example.com");
    input.end('"bo@example.com"}');
    await done;
    expect(output.text()).toBe('{"to":"EMAIL_1"}\n{"to":"EMAIL_2"}\n');
  });

  it("writes every record before one that can't be read, and saves their pseudonyms", async () => {
    const vaultFile = await openVault(join(folder(), "vault"));
    const protector = createProtector({ mode: "pseudonymize", vault: vaultFile.vault });
    const [input, output] = [Readable.from(['"ann@example.com"\n2\n{"a" 3}\n4\n']), collector()];
    await expect(prepareFile(input, output, { from: "jsonl", to: "jsonl", protector, vaultFile })).rejects.toThrow(
      /colon/,
    );
    expect([output.text(), readFileSync(vaultFile.path, "utf8")]).toEqual([
      '"EMAIL_1"\n2\n',
      expect.stringContaining("EMAIL_1"),
    ]);
  });

  it("stops before a record on which a rule fails", async () => {
    const output = collector();
    const input = Readable.from(['{"a":1}\n', '{"a":2,"b":3}\n', '{"a":4}\n']);
    const rules = [{ op: "rename", matcher: "$[*].a", target: "b" }];
    await expect(prepareFile(input, output, { from: "jsonl", to: "jsonl", rules })).rejects.toThrow(/already exists/);
    expect(output.text()).toBe('{"b":1}\n');
  });

  it("takes no more input while the output is blocked", async () => {
    let taken = 0;
    let unblock = () => {};
    async function* input() {
      for (; taken < 100; taken++) yield '{"a":1}\n';
    }
    const blocked = new Promise((resolve) => {
      unblock = resolve;
    });
    const output = new Writable({ write: (_chunk, _encoding, done) => void blocked.then(() => done()) });
    const done = prepareFile(input(), output, { from: "jsonl", to: "jsonl" });
    await vi.waitFor(() => expect(output.writableLength).toBeGreaterThan(0), 20_000);
    expect(taken).toBeLessThan(3);
    unblock();
    await done;
    expect(taken).toBe(100);
  });
});

it("prepareFile refuses what would lose a file or a pseudonym, and survives a stream that fails at once", async () => {
  const root = folder({ "in.json": "1" });
  const [input, output, vault] = ["in.json", "out", "vault"].map((name) => join(root, name));
  const vaultFile = await openVault(vault);
  const protector = createProtector({ vault: vaultFile.vault });
  await expect(prepareFile(input, output, { patch: input })).rejects.toThrow(/same file/);
  await expect(prepareFile(input, vault, { protector, vaultFile })).rejects.toThrow(/same file/);
  await expect(prepareFile(input, output, { protector: createProtector(), vaultFile })).rejects.toThrow(
    /vaultFile\.vault/,
  );
  await expect(prepareFile(Buffer.from("1"), output)).rejects.toThrow(/use prepare/);
  await expect(prepareFile(createReadStream(output), output, { stats: true })).rejects.toThrow(/no such file/);
});

describe("a spool on disk", () => {
  it.each([false, true])("gives back any stretch and has no name, with private %s", (isPrivate) => {
    vi.stubEnv("TMPDIR", folder());
    const bytes = Buffer.from(Uint8Array.from({ length: 3_000_001 }, (_, i) => (i * 7) % 251));
    const spool = new FileSpool(isPrivate);
    for (const chunk of chunksOf(bytes, 1, 200_000)) spool.append(chunk);
    for (const [start, end] of [
      [0, 5],
      [17, 1_500_003],
      [2_999_990, 3_000_001],
      [1_000_001, 3_000_001],
    ]) {
      expect(bytes.subarray(start, end).equals(spool.read(start, end))).toBe(true);
    }
    expect(readdirSync(process.env.TMPDIR)).toEqual([]);
    spool.dispose();
    vi.unstubAllEnvs();
  });
});
