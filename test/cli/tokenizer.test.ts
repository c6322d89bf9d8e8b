import { expect, test } from "vitest";
import { countTokens, inspect, prepare } from "../../src/entries/index.ts";
import { folder, tamis } from "../support/cli.ts";

const ROWS = Array.from({ length: 200 }, (_, id) => ({ id, state: id % 3 ? "open" : "held", amount: id * 37 }));
const characters = (text) => [...text].length;

/** With no merges, each character is a token. Its post-processor would add one at the start. */
const TOKENIZER = JSON.stringify({
  added_tokens: [{ id: 1, content: "<s>", special: true }],
  normalizer: null,
  pre_tokenizer: null,
  decoder: null,
  post_processor: {
    type: "TemplateProcessing",
    single: [{ SpecialToken: { id: "<s>", type_id: 0 } }, { Sequence: { id: "A", type_id: 0 } }],
  },
  model: { type: "BPE", unk_token: "?", vocab: { "?": 0, "<s>": 1 }, merges: [] },
});

test.each(["auto", "toon", "dense", "json"])("a budget holds in the caller's tokens, as %s", async (to) => {
  const { text, report } = await prepare(ROWS, { to, budget: 900, tokenizer: characters, stats: true });
  expect(characters(text)).toBeLessThanOrEqual(900);
  expect(characters(text)).toBeGreaterThan(600);
  expect(report.tokens).toMatchObject({ tokenizer: "custom", output: characters(text) });
});

test("countTokens and inspect take a function too", async () => {
  expect(await countTokens("four", { tokenizer: characters })).toBe(4);
  expect((await inspect(ROWS, { tokenizer: characters })).tokens["json-compact"]).toBe(JSON.stringify(ROWS).length);
});

test.each([() => [1, 2], async () => 1, () => Number.NaN, () => -1])(
  "a function that gives no count is refused",
  async (tokenizer) => {
    await expect(prepare(ROWS, { budget: 100, tokenizer })).rejects.toThrow("must return a number");
  },
);

test("--tokenizer counts with a tokenizer.json", () => {
  const cwd = folder({ "tokenizer.json": TOKENIZER });
  const input = JSON.stringify(ROWS);
  const { stdout } = tamis(["--budget", "900", "--tokenizer", "tokenizer.json"], { cwd, input });
  expect(characters(stdout)).toBeLessThanOrEqual(900);
  expect(characters(stdout)).toBeGreaterThan(600);
  const inspection = JSON.parse(tamis(["inspect", "--json", "--tokenizer", "tokenizer.json"], { cwd, input }).stdout);
  expect(inspection.tokens["json-compact"]).toBe(input.length);
});

test.each([
  ["o200k", "Choose from o200k_base"],
  ["config.json", "config.json is not a tokenizer.json"],
  ["pointer.json", "git lfs pull"],
])("--tokenizer %s says what is wrong", (name, message) => {
  const cwd = folder({ "config.json": "{}", "pointer.json": "version https://git-lfs.github.com/spec/v1\n" });
  expect(tamis(["--tokenizer", name], { cwd, input: "1" })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(message),
  });
});
