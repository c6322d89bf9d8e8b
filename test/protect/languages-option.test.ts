import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { LANGUAGES } from "../../src/protect/languages/list.ts";
import { createProtector } from "../../src/protect/protector.ts";
import { folder, ROOT, tamis } from "../support/cli.ts";

it.each([
  ["en", /languages must be a list of codes/],
  [[], /at least one language/],
  [["en", "xx"], /"xx", but must be one of "en", "de"/],
  [["DE"], /Did you mean "de"/],
])("refuses %j as languages", (languages, message) => {
  expect(() => createProtector({ languages })).toThrow(message);
});

it("has the same codes in the schema of rules files", () => {
  const schema = JSON.parse(readFileSync(join(ROOT, "docs/rules.schema.json"), "utf8"));
  expect(schema.$defs.protect.properties.languages.items.enum).toEqual(LANGUAGES.map(({ code }) => code));
});

it("takes the codes from a flag or a rules file", () => {
  const cwd = folder({ "rules.json": '{"protect": {"languages": ["de"]}}' });
  const run = (...flags) => tamis(["--to", "json-compact", ...flags], { cwd, input: '{"nachname":"Quorvel"}' });
  expect(run("--mask", "--languages", "en, de").stdout).toBe('{"nachname":"***"}\n');
  expect(run("--rules", "rules.json").stdout).toBe('{"nachname":"***"}\n');
  expect(run("--mask", "--languages", "en,german").stderr).toContain('"german", but must be one of');
  expect(run("--languages", "en").stderr).toContain("--languages needs --mask");
});
