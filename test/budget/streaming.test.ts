import { Readable, Writable } from "node:stream";
import { describe, expect, it } from "vitest";
import { records } from "../../bench/records.ts";
import { HELD } from "../../src/budget/survey/sinks.ts";
import { prepareInBatches } from "../../src/node/prepare-file.ts";
import { prepare } from "../../src/pipeline/prepare.ts";
import { LIMITS } from "../../src/value/limits.ts";
import { times } from "./cut.ts";

/** Runs with limits so low that the inputs here can't be held. */
async function streamed(text, options) {
  let output = "";
  const target = new Writable({
    write(chunk, _, done) {
      output += chunk;
      done();
    },
  });
  const pieces = times(Math.ceil(text.length / 9000), (index) => text.slice(9000 * index, 9000 * (index + 1)));
  const before = { held: { ...HELD }, memory: LIMITS.memory };
  Object.assign(HELD, { characters: 8000, charactersPerToken: 1, fewRowsFactor: 2 });
  Object.assign(LIMITS, { memory: 60_000 });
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
