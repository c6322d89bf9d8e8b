import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Readable, Writable } from "node:stream";
import { fakerEN } from "@faker-js/faker";
import { stringify } from "csv-stringify/sync";
import * as fc from "fast-check";
import { afterEach, describe, expect, it, vi } from "vitest";
import { encode } from "../../src/formats/toon/encode.ts";
import { prepareFile, prepareInBatches } from "../../src/node/prepare-file.ts";
import { Thread } from "../../src/node/workers/thread.ts";
import { createProtector } from "../../src/protect/protector.ts";
import { SCRIPT_WARNING } from "../../src/protect/recognize/script-count.ts";
import { SharedWork } from "../../src/value/shared-work.ts";
import { random } from "../support/batches.ts";
import { folder } from "../support/cli.ts";

const KEY = "k".repeat(32);
const TINY = { root: 500, member: 500, scope: 500, turns: { start: 1000, turn: 1500, lag: 3 } };

afterEach(() => vi.restoreAllMocks());

function people(seed, count) {
  fakerEN.seed(seed);
  const next = random(seed);
  const names = [];
  return Array.from({ length: count }, (_, id) => {
    const name = fakerEN.person.fullName();
    names.push(name);
    const earlier = names[Math.floor(next() * names.length)];
    return {
      id,
      who: next() < 0.9 ? name : "",
      contact: fakerEN.internet.email(),
      total: Math.floor(next() * 1e5) / 100,
      note: next() < 0.5 ? `ref ${earlier.toLowerCase()}` : `Said "no",\nthen rang ${fakerEN.phone.number()}`,
    };
  });
}

/** Records of one shape, with a few that no batch before them foretells. */
function withSurprises(records, seed) {
  const next = random(seed);
  const surprises = [
    (record) => ({ ...record, late: { items: [1, "=2"] } }),
    ({ id, ...rest }) => ({ ...rest, id }),
    (record) => ({ ...record, note: { [record.contact]: "as a key" } }),
    (record) => ({ ...record, note: "-----BEGIN PRIVATE KEY-----", total: "Fake".repeat(16) }),
    (record) => ({ ...record, note: "名前はまだ無い".repeat(10) }),
  ];
  const changed = [...records];
  for (const surprise of surprises) {
    const at = Math.floor(next() * 2 * records.length);
    if (at < records.length) changed[at] = surprise(records[at]);
  }
  return changed;
}

const TEXT_OF = {
  json: (records) => JSON.stringify({ before: 1, rows: records, more: records.slice(0, 60) }, null, 1),
  jsonl: (records) => records.map((record) => JSON.stringify(record)).join("\n"),
  toon: (records) => encode({ rows: records, more: records.slice(0, 60) }),
  csv: (records) => stringify(records, { header: true }),
};

function chunksOf(text, seed) {
  const next = random(seed);
  const bytes = Buffer.from(text);
  const chunks = [];
  for (let at = 0; at < bytes.length; at += chunks.at(-1).length) {
    chunks.push(bytes.subarray(at, at + 1 + Math.floor(next() * 2000)));
  }
  return chunks;
}

function collector() {
  const written = [];
  const stream = new Writable({ write: (chunk, _encoding, done) => done(null, written.push(chunk)) });
  return { stream, text: () => Buffer.concat(written).toString() };
}

/** All that a caller can see of a run, and how many of the workers' results it used. */
async function outcome(chunks, { protect, withPatch, ...options }, jobs, sizes = TINY) {
  const take = vi.spyOn(SharedWork.prototype, "take").mockClear();
  const [output, patch] = [collector(), collector()];
  const protector = protect && createProtector({ key: KEY, ...protect });
  const all = { ...options, protector, jobs, patch: withPatch ? patch.stream : undefined };
  const report = await prepareInBatches(Readable.from(chunks), output.stream, all, sizes).catch((error) => ({
    ...error,
    message: error.message,
  }));
  const vault = protector && Object.entries(protector.vault.toJSON().pseudonyms);
  const seen = { text: output.text(), patch: patch.text(), report, vault };
  return { seen, used: take.mock.results.filter(({ value }) => value !== undefined).length };
}

async function expectSameForAnyJobs(chunks, options, jobs, sizes) {
  const alone = await outcome(chunks, options, 1, sizes);
  const shared = await outcome(chunks, options, jobs, sizes);
  expect(shared.seen).toEqual(alone.seen);
  return { ...alone.seen, used: shared.used };
}

const RULES = [
  [],
  [{ op: "remove", matcher: "$..note" }],
  [{ op: "remove", matcher: "$..[?(@.total > 500)]" }],
  [{ op: "remove", matcher: ["$..[200]", "$..[300:310]"] }],
  [{ op: "remove", matcher: "$..[?(@property === 250)]" }],
  [{ op: "remove", matcher: "$..['late','contact','totl']" }],
  [{ op: "keep", matcher: "$..late" }],
  [{ op: "rename", matcher: "$..who", target: "late" }],
  [{ op: "replace", matcher: "$..total", value: { 2: 12345678901234567890n, 1: null } }],
  [
    { op: "root", matcher: "$..[?(@.id >= 0)]" },
    { op: "select", matcher: "$[*]", fields: ["id", "who", "late.items", "nothing"], allowEmptyValue: true },
    { op: "truncate", matcher: "$", length: 5 },
    { op: "prune", matcher: "$" },
  ],
];

/** A path with an index keeps a table's second pass on the main thread. */
const ONLY_FIRST_PASS = [{ op: "remove", matcher: "$[0]" }];

const from = fc.constantFrom(...Object.keys(TEXT_OF));
const jobs = fc.integer({ min: 2, max: 3 });
const seed = fc.nat();

describe("any number of jobs", () => {
  it.each([
    ["json", "toon"],
    ["json", "json"],
    ["jsonl", "csv"],
    ["toon", "json-compact"],
    ["csv", "json"],
    ["csv", "csv"],
  ])("shares the conversion of %s to %s", async (from, to) => {
    const rules = [{ op: "remove", matcher: "$..total" }];
    const chunks = chunksOf(TEXT_OF[from](people(1, from === "csv" ? 12_000 : 1000)), 1);
    const { used, report } = await expectSameForAnyJobs(chunks, { from, to, rules }, 2);
    expect(report.rules[0].matchCount).toBeGreaterThanOrEqual(1000);
    expect(used).toBeGreaterThan(3);
  });

  it.each([
    ["a stray quote", '5" disk', 1],
    ["spaces before a quoted cell, which mislead a worker", ' "b\nc,d,e\nf"', 0],
  ])("reads a table with %s", async (_name, odd, leastUsed) => {
    const rows = Array.from(
      { length: 20_000 },
      (_, id) => `${id},"a\n${"x".repeat(100)}",${id % 3 === 2 ? odd : "m"}\n`,
    );
    const chunks = chunksOf(`id,note,size\n${rows.join("")}`, 1);
    const { text, used } = await expectSameForAnyJobs(chunks, { from: "csv", to: "toon" }, 2);
    expect(text).toMatch(/^\[20000\]\{id,note,size\}/);
    expect(used).toBeGreaterThanOrEqual(leastUsed);
  });

  it("reads a table whose rows are longer than a batch", async () => {
    const rows = Array.from({ length: 30 }, (_, id) => `${id},${"x".repeat(100_000)}\n`);
    const sizes = { ...TINY, turns: { ...TINY.turns, turn: 200_000 } };
    const chunks = chunksOf(`id,note\n${rows.join("")}`, 1);
    const { text, used } = await expectSameForAnyJobs(chunks, { from: "csv", to: "csv" }, 2, sizes);
    expect(text).toBe(`id,note\n${rows.join("")}`);
    expect(used).toBeGreaterThan(3);
  });

  it("types a table's columns alike, and warns alike, whatever comes late", async () => {
    const surprises = [
      "1,n/a,1.5,a,100",
      "1,2,1.10,a,100",
      "1,2,1.1,a,100",
      '1,2,"1,5",a,"101,102"',
      "1,2,1.5, a ,1 000",
      '1,2,1.5,"a" b,007',
      "1,2,1.5,word,100",
      ",,,,",
      "# a comment",
      "Total,2,1.5,a,100",
    ];
    const sizes = { ...TINY, turns: { ...TINY.turns, turn: 20_000 } };
    const warnings = new Set();
    let used = 0;
    const property = fc.asyncProperty(fc.subarray(surprises), jobs, seed, async (late, jobs, seed) => {
      const next = random(seed);
      const rows = Array.from({ length: 3000 }, (_, id) => `${id},${id % 90},1.${1 + (id % 8)},${"x".repeat(700)},100`);
      for (const row of late) rows[row.startsWith("Total") ? 2999 : 1500 + Math.floor(next() * 1500)] = row;
      const chunks = chunksOf(`id,count,level,word,group\n${rows.join("\n")}\n`, seed);
      const result = await expectSameForAnyJobs(
        chunks,
        { from: "csv", to: "toon", rules: ONLY_FIRST_PASS },
        jobs,
        sizes,
      );
      for (const { message } of result.report.warnings) warnings.add(message.slice(0, 20));
      used += result.used;
    });
    await fc.assert(property, { numRuns: Number(process.env.RUNS ?? 8), seed: 30, endOnFailure: true });
    expect(warnings.size).toBeGreaterThan(5);
    expect(used).toBeGreaterThan(100);
  });

  it("converts and reshapes alike", async () => {
    const to = fc.constantFrom("toon", "json", "jsonl", "csv");
    let used = 0;
    const property = fc.asyncProperty(
      from,
      to,
      fc.constantFrom(...RULES),
      jobs,
      seed,
      async (from, to, rules, jobs, seed) => {
        const records = withSurprises(people(seed, from === "csv" ? 5000 : 500), seed);
        const chunks = chunksOf(TEXT_OF[from](records), seed);
        used += (await expectSameForAnyJobs(chunks, { from, to, rules }, jobs)).used;
      },
    );
    await fc.assert(property, { numRuns: Number(process.env.RUNS ?? 40), seed: 30, endOnFailure: true });
    expect(used).toBeGreaterThan(100);
  });

  it("gives the same first error, and the same warnings", async () => {
    const damage = fc.constantFrom('"', "}", ",", "\n\n", "\n ", "//", "\\ud800", ',"id":1', "\u0000");
    let errors = 0;
    const property = fc.asyncProperty(from, damage, fc.boolean(), seed, async (from, damage, strict, seed) => {
      const next = random(seed);
      let text = TEXT_OF[from](people(seed, from === "csv" ? 3000 : 400));
      for (let count = 0; count < 2; count++) {
        const at = Math.floor(next() * text.length);
        text = text.slice(0, at) + damage + text.slice(at);
      }
      const { report } = await expectSameForAnyJobs(chunksOf(text, seed), { from, to: "toon", strict }, 2);
      if (report.code === "input") errors++;
    });
    await fc.assert(property, { numRuns: Number(process.env.RUNS ?? 40), seed: 30, endOnFailure: true });
    expect(errors).toBeGreaterThan(5);
  });

  it("hides, numbers, patches and reports alike", async () => {
    const protect = fc.constantFrom(
      { mode: "pseudonymize" },
      { mode: "pseudonymize", keyed: true },
      { mode: "mask", thorough: true, patterns: { ref: /REF/i }, values: { city: ["rang"] } },
      { mode: "pseudonymize", ignorePaths: ["$..contact"], languages: ["en"] },
    );
    const rules = fc.constantFrom(...RULES.slice(0, 3), [{ op: "rename", matcher: "$..total", target: "password" }]);
    let used = 0;
    const property = fc.asyncProperty(from, protect, rules, jobs, seed, async (from, protect, rules, jobs, seed) => {
      const chunks = chunksOf(TEXT_OF[from](withSurprises(people(seed, 4000), seed)), seed);
      const sizes = { ...TINY, turns: { ...TINY.turns, turn: 20_000 } };
      const options = { from, to: "json", protect, rules, withPatch: true, stats: seed % 4 === 0 };
      const result = await expectSameForAnyJobs(chunks, options, jobs, sizes);
      expect(result.report.findings.name).toBeGreaterThan(1000);
      used += result.used;
    });
    await fc.assert(property, { numRuns: Number(process.env.RUNS ?? 8), seed: 30, endOnFailure: true });
    expect(used).toBeGreaterThan(20);
  });

  it("follows private keys over records, wherever a batch ends", async () => {
    const keyLines = Array.from({ length: 40 }, (_, line) => `${"Fake".repeat(15)}${1000 + line}`);
    const key = ["-----BEGIN PRIVATE KEY-----", ...keyLines, "-----END PRIVATE KEY-----"];
    const logOf = (round) => Array.from({ length: 300 + 7 * round }, (_, at) => `Step ${at} is done.`);
    const records = Array.from({ length: 40 }, (_, round) => [...logOf(round), ...key]).flat();
    const chunks = chunksOf(TEXT_OF.jsonl(records.map((message) => ({ message }))), 1);
    const sizes = { ...TINY, turns: { ...TINY.turns, turn: 150_000 } };
    const { text, used } = await expectSameForAnyJobs(
      [...chunks, Buffer.from("\n"), ...chunks, Buffer.from("\n"), ...chunks],
      { from: "jsonl", to: "json", protect: {} },
      2,
      sizes,
    );
    expect(text).not.toContain("Fake");
    expect(used).toBeGreaterThan(3);
  });

  it("puts a worker's marks at any place, and counts its scripts", async () => {
    const recordOf = (id) => {
      const mail = `"u${id}@example.org"`;
      const words = `"${"名前はまだ無い".repeat(3)}"`;
      return id % 5 === 0
        ? mail
        : `{"__proto__":{"7":[0,[${mail}]],"3":${mail}},"a":[${words},${words},${words}],"value":${mail}}`;
    };
    const chunks = chunksOf(`[${Array.from({ length: 10_000 }, (_, id) => recordOf(id)).join()}]`, 1);
    const sizes = { ...TINY, turns: { ...TINY.turns, turn: 150_000 } };
    const { text, report, used } = await expectSameForAnyJobs(
      chunks,
      { from: "json", to: "json", protect: {} },
      2,
      sizes,
    );
    expect(text).not.toContain("@");
    expect(report.findings).toEqual({ email: 26_000 });
    expect(report.warnings).toEqual([{ message: SCRIPT_WARNING }]);
    expect(used).toBeGreaterThan(3);
  });

  it("hides alike in a text whose findings span its windows", async () => {
    const keyLines = Array.from({ length: 200 }, (_, line) => `${"Fake".repeat(15)}${1000 + line}`);
    const key = ["-----BEGIN PRIVATE KEY-----", ...keyLines, "-----END PRIVATE KEY-----\n"].join("\n");
    const lines = people(2, 30_000).map(({ id, who, contact }) => `${id} INFO mail of Dr. ${who} to ${contact}\n`);
    const log = lines.join("");
    const cut = log.lastIndexOf("\n", 3 * 256 * 1024 - 5000) + 1;
    const text = log.slice(0, cut) + key + log.slice(cut);
    const options = { from: "text", to: "dense", protect: { mode: "pseudonymize" } };
    const sizes = { ...TINY, turns: { ...TINY.turns, turn: 100_000 } };
    const result = await expectSameForAnyJobs(chunksOf(text, 2), options, 2, sizes);
    expect(result.text).not.toContain("Fake");
    expect(result.used).toBeGreaterThan(0);
  });
});

describe("worker threads", () => {
  const text = TEXT_OF.jsonl(people(3, 2000));

  it("fail the run if one dies, and leave the output file as it was", async () => {
    const { ask } = Thread.prototype;
    let asked = 0;
    vi.spyOn(Thread.prototype, "ask").mockImplementation(function (request) {
      if (++asked === 20) this.worker.terminate();
      return ask.call(this, request);
    });
    const place = folder({ "out.toon": "old" });
    const output = join(place, "out.toon");
    const run = prepareInBatches(Readable.from(chunksOf(text, 3)), output, { from: "jsonl", jobs: 2 }, TINY);
    await expect(run).rejects.toMatchObject({ code: "unavailable", message: expect.stringContaining("worker thread") });
    expect([readFileSync(output, "utf8"), readdirSync(place)]).toEqual(["old", ["out.toon"]]);
  });

  it("are not started for small input", async () => {
    const ask = vi.spyOn(Thread.prototype, "ask");
    const output = collector();
    await prepareFile(Readable.from([text]), output.stream, { from: "jsonl", jobs: 4 });
    expect(output.text()).toMatch(/^\[2000\]/);
    expect(ask).not.toHaveBeenCalled();
  });

  it.each([0, 1.5, "2", 65])("are not %j", async (jobs) => {
    const run = prepareFile(Readable.from([text]), collector().stream, { jobs });
    await expect(run).rejects.toThrow("The number of jobs must be a whole number from 1 to 64.");
  });
});
