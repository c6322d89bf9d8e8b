import { Readable, Writable } from "node:stream";
import { describe, expect, it } from "vitest";
import { records } from "../../bench/records.ts";
import { ListSurvey } from "../../src/budget/survey/list.ts";
import { HELD } from "../../src/budget/survey/sinks.ts";
import { prepareInBatches } from "../../src/node/prepare-file.ts";
import { prepare } from "../../src/pipeline/prepare.ts";
import { LIMITS } from "../../src/value/limits.ts";
import { times } from "./cut.ts";

const SMALL = { characters: 8000, charactersPerToken: 1, fewRowsFactor: 2 };

/** Runs with limits so low that the inputs here can't be held. */
async function streamed(text, options, held: Partial<typeof HELD> = SMALL, memory = 60_000) {
  let output = "";
  const target = new Writable({
    write(chunk, _, done) {
      output += chunk;
      done();
    },
  });
  const pieces = times(Math.ceil(text.length / 9000), (index) => text.slice(9000 * index, 9000 * (index + 1)));
  const before = { held: { ...HELD }, memory: LIMITS.memory };
  Object.assign(HELD, held);
  Object.assign(LIMITS, { memory });
  try {
    const report = await prepareInBatches(Readable.from(pieces), target, options, { root: 4000, member: 4000 });
    return { text: output.trimEnd(), cuts: report.cuts };
  } finally {
    Object.assign(HELD, before.held);
    Object.assign(LIMITS, { memory: before.memory });
  }
}

const rows = records("nested", 5000).map((row, index) => (index === 4321 ? { ...row, error: "no stock" } : row));
const flat = records("flat", 3000);
const INPUTS = {
  jsonl: rows.map((row) => JSON.stringify(row)).join("\n"),
  json: JSON.stringify({ data: { rows }, next: "abc" }),
  csv: [Object.keys(flat[0]), ...flat.map(Object.values)].join("\n"),
  text: flat
    .map(({ id, title }) => (id === 2222 ? "ERROR no stock\n  at pick (a.js:1)" : `${id} sent a ${title}`))
    .join("\n"),
};

describe("a budget on input that is larger than what may be held", () => {
  it.each([
    ["jsonl", {}],
    ["json", { pin: "$.data.rows[?@.id == 3777].trace", focus: "1234" }],
    ["csv", { to: "csv" }],
    ["text", { focus: "1717" }],
  ])("gives for %s what it gives in memory", async (from, more) => {
    const options = { from, to: from === "text" ? "text" : "toon", budget: 700, ...more };
    const { text, report } = await prepare(INPUTS[from], options);
    expect(await streamed(INPUTS[from], options)).toEqual({ text: text.trimEnd(), cuts: report.cuts });
    expect(text.includes("no stock")).toBe(from !== "csv");
  });

  it.each([
    ["a wide object", JSON.stringify(Object.fromEntries(flat.entries())), {}, /A budget.*256 MB/],
    ["a pin that counts from the end", JSON.stringify(flat), { pin: "$[-1]" }, /this pin.*256 MB/],
    ["a pin on every row", JSON.stringify(flat), { pin: "$[*].id" }, /pinned values need at least/],
  ])("refuses %s by name", (_, text, more, message) =>
    expect(streamed(text, { budget: 300, ...more })).rejects.toThrow(message),
  );
});

describe("a budget on wide rows, which are packed", () => {
  const cell = (row, column) => (column === 77 && row === 5 ? "refused" : (row * 7919 + column * 104_729) % 1000);
  const objectOf = (row, width, key = (column) => `c${column}`) =>
    Object.fromEntries(times(width, (column) => [key(column), cell(row, column)]));
  const csvOf = (rows) => [Object.keys(rows[0]), ...rows.map(Object.values)].join("\n");
  const linesOf = (rows) => rows.map((row) => JSON.stringify(row)).join("\n");
  const maps = times(12, (row) => ({ ...objectOf(row, 2100), total: row, "…": "own" }));
  const wideRecords = times(40, (row) => ({ id: row, same: "x", ...objectOf(row, 150) }));
  const backwards = (row) => times(2100, (column) => `"${3000 - column}":${row + column}.10000000000000000001`);
  const PACKED = { wideMembers: 1000, charactersPerToken: 1 };

  it.each([
    ["maps", "csv", csvOf(maps), {}],
    ["maps with a focus", "csv", csvOf(maps), { focus: "refused c1999" }],
    ["maps of which one is pinned", "csv", csvOf(maps), { pin: "$[3].c1500" }],
    ["records", "csv", csvOf(wideRecords), {}],
    ["records that stay as they were typed", "csv", csvOf(wideRecords).replaceAll(",x,", ',"x",'), { to: "csv" }],
    ["records of which one is pinned", "csv", csvOf(wideRecords), { pin: "$[30]", budget: 2000 }],
    ["maps beside empty objects", "jsonl", linesOf(maps.map((map, id) => ({ id, data: id % 2 ? {} : map }))), {}],
    ["maps beside records", "jsonl", linesOf([...maps, ...wideRecords]), {}],
    ["exact numbers under keys out of order", "jsonl", times(12, (row) => `{${backwards(row)}}`).join("\n"), {}],
  ])("gives for %s what it gives in memory", async (_, from, input, more) => {
    const options = { from, to: "toon", budget: 900, ...more };
    const { text, report } = await prepare(input, options);
    expect(await streamed(input, options, PACKED, LIMITS.memory)).toEqual({ text: text.trimEnd(), cuts: report.cuts });
  });

  it.each([{}, { focus: "refused" }])("shows the error in a map within a record, with %o", async (more) => {
    const input = linesOf(maps.map((data, id) => ({ id, data })));
    const { text } = await streamed(input, { from: "jsonl", to: "toon", budget: 900, ...more }, PACKED, LIMITS.memory);
    expect(text).toMatch(/c77(?:=|: )refused/);
  });

  it("stops counting by value where the columns together have too many values, but not where one has few", () => {
    const survey = new ListSurvey({ capacity: 256, focus: undefined });
    for (let row = 0; row < 100; row++) survey.add({ state: row % 2 ? "open" : "sent", ...objectOf(row, 1000) });
    const counted = survey.columns.filter(({ step, values }) => step !== undefined && values);
    expect(counted.map(({ step, values }) => [step, values?.get("open")?.count])).toEqual([["state", 50]]);
  });
});
