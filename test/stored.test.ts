// test/stored holds what earlier releases wrote. Every later release must open it, so those files never change.
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { decodeVault } from "../src/node/vault-text.ts";
import { REACH } from "../src/protect/known/reach.ts";
import { folder, ROOT, tamis } from "./support/cli.ts";

const KEY = { TAMIS_KEY: "0".repeat(64) };
const JSON_OUT = ["--to", "json-compact"];

describe("what was stored with version 3 of dense", () => {
  const stored = join(ROOT, "test/stored/3");
  const read = (name) => readFileSync(join(stored, name), "utf8");

  it.each(["spaced", "spaced-no-legend", "commas", "commas-no-legend"])("still opens: %s.dense", (name) => {
    const stdout = `${read(`${name.replace("-no-legend", "")}.json`).replaceAll("\n", "")}\n`;
    expect(tamis([`${name}.dense`, ...JSON_OUT], { cwd: stored })).toMatchObject({ status: 0, stdout });
  });

  it.each(["lines", "lines-no-legend", "plain-lines", "named-values"])("still gives its text: %s.dense", (name) => {
    const stdout = read(`${name.replace("-no-legend", "")}.txt`);
    expect(tamis([`${name}.dense`, "--to", "text"], { cwd: stored })).toMatchObject({ status: 0, stdout });
  });

  it("still follows a rules file that reshapes, unifies and gives hints", () => {
    const result = tamis(["people.json", "--rules", "rules.json", ...JSON_OUT], { cwd: stored });
    expect(result).toMatchObject({ status: 0, stdout: read("ruled.json") });
  });

  describe.each([
    ["plain.vault", {}],
    ["encrypted.vault", KEY],
  ])("%s, which has users and erased and unsure entries", (vault, env) => {
    const runOnCopy = (args, input) => {
      const cwd = folder();
      cpSync(join(stored, vault), join(cwd, vault));
      return { cwd, ...tamis([...args, "--vault", vault], { cwd, env, input }) };
    };

    it.each([
      [[], "EMAIL_1[example.com] EMAIL_2 EMAIL_3 NAME_1", "a@example.com b@example.com EMAIL_3 Maria Keller"],
      [["--user", "ann"], "EMAIL_1[example.org] EMAIL_2 NAME_1", "d@example.org e@example.org NAME_1"],
      [["--user", "bo"], "EMAIL_1", "EMAIL_1"],
    ])("still restores with %j", (flags, input, stdout) => {
      expect(runOnCopy(["restore", ...flags], input)).toMatchObject({ status: 0, stdout });
    });

    it.each([
      [[], "EMAIL_4"],
      [["--user", "bo"], "EMAIL_2"],
    ])("still gives no erased pseudonym again with %j", (flags, word) => {
      expect(runOnCopy(["--pseudonymize", ...flags, ...JSON_OUT], '["z@example.com"]').stdout).toBe(`["${word}"]\n`);
    });

    it("still knows which entry is unsure after it is saved again", () => {
      const { cwd } = runOnCopy(["--pseudonymize"], '["z@example.com"]');
      const key = "TAMIS_KEY" in env ? new Uint8Array(32) : undefined;
      const { entries } = decodeVault(readFileSync(join(cwd, vault), "utf8"), "The vault", key);
      const unsure = entries.get(undefined)?.filter(({ reach }) => reach !== undefined);
      expect(unsure).toMatchObject([{ word: "NAME_1", reach: REACH.likely }]);
    });
  });
});

describe("what was stored in version 2 of dense", () => {
  const cwd = join(ROOT, "test/stored/2");

  it.each(["document.dense", "no-legend.dense"])("still opens: %s", (name) => {
    const stdout = `${readFileSync(join(cwd, "document.json"), "utf8").replaceAll("\n", "")}\n`;
    expect(tamis([name, ...JSON_OUT], { cwd })).toMatchObject({ status: 0, stdout });
  });
});

describe.each([
  ["plain.vault", {}],
  ["encrypted.vault", KEY],
])("what was stored in version 2 of the vault, as %s and its journal", (vault, env) => {
  const stored = join(ROOT, "test/stored/2");

  it.each([
    [[], "a@example.com EMAIL_2 d@example.com 4111111111111111"],
    [["--user", "ann"], "b@example.com e@example.com EMAIL_3 CARD_1"],
    [["--user", "__proto__"], "c@example.com EMAIL_2 EMAIL_3 CARD_1"],
  ])("still restores with %j", (flags, stdout) => {
    const options = { cwd: stored, env, input: "EMAIL_1 EMAIL_2 EMAIL_3 CARD_1" };
    expect(tamis(["restore", "--vault", vault, ...flags], options)).toMatchObject({ status: 0, stdout });
  });

  it("still goes on numbering", () => {
    const cwd = folder();
    cpSync(stored, cwd, { recursive: true });
    const options = { cwd, env, input: '["f@example.com","d@example.com"]' };
    expect(tamis(["--pseudonymize", "--vault", vault, ...JSON_OUT], options).stdout).toBe('["EMAIL_4","EMAIL_3"]\n');
  });
});

describe("what was stored in version 1 of the formats", () => {
  const stored = join(ROOT, "test/stored/1");
  const read = (name) => readFileSync(join(stored, name), "utf8");
  const document = `${read("document.json").replaceAll("\n", "")}\n`;

  it.each([
    ["dense text", ["document.dense", ...JSON_OUT], {}, document],
    ["encrypted values", ["encrypted.json", "--decrypt", ...JSON_OUT], KEY, document],
    ["a vault", ["restore", "pseudonymized.json", "--vault", "plain.vault"], {}, document],
    ["an encrypted vault", ["restore", "keyed.json", "--vault", "encrypted.vault"], KEY, document],
    [
      "a vault's numbering",
      ["document.json", "--pseudonymize", "--vault", "plain.vault", ...JSON_OUT],
      {},
      read("pseudonymized.json"),
    ],
    ["keyed pseudonyms", ["document.json", "--pseudonymize", "--keyed", ...JSON_OUT], KEY, read("keyed.json")],
    ["a rules file", ["document.json", "--rules", "rules.json", ...JSON_OUT], {}, read("ruled.json")],
  ])("still works: %s", (_name, args, env, stdout) => {
    const cwd = folder();
    cpSync(stored, cwd, { recursive: true });
    expect(tamis(args, { cwd, env })).toMatchObject({ status: 0, stdout });
  });
});
