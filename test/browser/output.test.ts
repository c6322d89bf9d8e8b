import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { tamis } from "../support/cli.ts";
import { tickets, usePlayground } from "./session.ts";

const playground = usePlayground();
const FILES = { "tickets.json": tickets(12) };

test("rules from the map and pseudonyms give the command's output and patch", async () => {
  const tab = await playground(FILES);
  await tab.open("tickets.json");
  expect(await tab.text("#output-notices")).toContain("Auto chose");
  await tab.choose("TOON");
  await tab.addRule("$.tickets[*].debug", "Remove");
  await tab.addRule("$.tickets[*].team", "Pseudonymize");
  await tab.choose("Pseudonymize");
  const output = await tab.text("#output");
  expect(output).toContain("tickets[12]{id,email,team,body}:\n  12345678901234567890,EMAIL_1,TEAM_1,");
  expect(await tab.page.locator("#outcomes .matches").allTextContents()).toEqual(["12 matches", "12 matches"]);
  expect(await tab.runCommand("--patch command.patch")).toBe(`${output}\n`);
  await tab.choose("Patch");
  const patch = JSON.parse(readFileSync(join(tab.folder, "command.patch"), "utf8"));
  expect(JSON.parse(await tab.download("#download-output"))).toEqual(patch);
});

test("a budget and another tokenizer cut as the command does", async () => {
  const tab = await playground(FILES);
  await tab.open("tickets.json");
  await tab.page.selectOption("#tokenizer", "cl100k_base");
  await tab.fill("#budget", "200");
  expect(await tab.text("#output-notices")).toContain("Cut to the budget");
  expect(await tab.text("#command")).toBe("tamis tickets.json --to auto --budget 200 --tokenizer cl100k_base");
  expect(await tab.runCommand()).toBe(await tab.download("#download-output"));
});

test("plain text is protected thoroughly and cut around a focus, as by the command", async () => {
  const lines = Array.from({ length: 400 }, (_, index) => `step ${index} of job ${index * 7} is done\n`);
  const tab = await playground({ "run.log": `Ask @zed_k9 about passport no. X1234567\n${lines.join("")}` });
  await tab.open("run.log");
  await tab.choose("Pseudonymize");
  expect(await tab.text("#output")).toContain("Ask @zed_k9 about passport no. ID_1\nstep 0");
  await tab.page.check("#thorough");
  await tab.fill("#budget", "200");
  await tab.fill("#focus", "1519");
  const output = await tab.download("#download-output");
  expect(output).toMatch(/^Ask @USERNAME_1 .*lines cut.*step 217 of job 1519 is done\n/s);
  expect(await tab.text("#output-notices")).toMatch(/1 user name.*1 ID|1 ID.*1 user name/);
  expect(await tab.runCommand()).toBe(output);
});

test.each([
  ["it's a table.csv", Buffer.from("town,size\nM\xfcnster,3\n", "latin1")],
  ["-list.yml", "- town: Münster\n  size: 3\n"],
  ["lines.ndjson.gz", gzipSync('{"town":"Münster","size":3}\n')],
  ["inspect", Buffer.from('\ufeff[{"town":"Münster","size":3}]', "utf16le")],
])("the file %s is read as the command reads it", async (name, content) => {
  const tab = await playground({ [name]: content });
  await tab.open(name);
  await tab.choose("TOON");
  expect(await tab.page.inputValue("#input")).toContain("Münster");
  expect(await tab.text("#output")).toBe("[1]{town,size}:\n  Münster,3");
  expect(await tab.runCommand()).toBe("[1]{town,size}:\n  Münster,3\n");
});

test("the example can be downloaded and run, and its output copied", async () => {
  const tab = await playground();
  await tab.page.getByRole("button", { name: "Start from the example" }).click();
  await tab.settled();
  await tab.choose("TOON");
  await tab.addRule("$.orders[*].items", "Keep");
  await tab.addRule("$.orders[*].placed_at", "Keep");
  await tab.download("#download-input");
  await tab.page.click("#copy-output");
  await expect.poll(() => tab.text("#copy-output")).toBe("Copied");
  const copied = await tab.page.evaluate(() => navigator.clipboard.readText());
  expect(copied).toMatch(/^orders\[14\]:\n {2}- placed_at: .*\n {4}items\[1\]/);
  expect(await tab.runCommand()).toBe(copied);
});

test("a reply is restored, and a pseudonym that was never issued is named", async () => {
  const tab = await playground(FILES);
  await tab.open("tickets.json");
  await tab.choose("Pseudonymize");
  await tab.page.fill("#reply", "Ask EMAIL_1 or EMAIL_900.");
  await expect.poll(() => tab.text("#restored")).toBe("Ask user0@example.com or EMAIL_900.");
  expect(await tab.text("#reply-notices")).toContain("EMAIL_900");
});

test("what the browser encrypts, Node decrypts, and the key is in neither the rules nor the command", async () => {
  const tab = await playground(FILES);
  await tab.open("tickets.json");
  await tab.choose("Minified JSON");
  await tab.choose("Encrypt");
  expect(await tab.text("#output-notices")).toContain("need a key");
  expect(await tab.text("#output")).toBe("");
  await tab.page.getByRole("button", { name: "Generate a key" }).click();
  await tab.settled();
  const key = (await tab.download("#download-key")).trim();
  const input = await tab.text("#output");
  expect(input).not.toContain("@example");
  expect(await tab.runCommand()).toContain("ENCRYPTED|");
  expect((await tab.download("#download-rules")) + (await tab.text("#command"))).not.toContain(key);
  const { stdout } = tamis(["--decrypt", "--to", "json-compact"], { input, env: { TAMIS_KEY: key } });
  expect(stdout).toBe(`${FILES["tickets.json"]}\n`);
});
