import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { prepare } from "../../../src/pipeline/prepare.ts";
import { folder } from "../../support/cli.ts";

const hasOffice = spawnSync("soffice", ["--version"]).status === 0;
if (!hasOffice) process.stderr.write("SKIPPED: the spreadsheet test needs LibreOffice's soffice, which is absent.\n");

/** Splits at commas, semicolons and tabs, trims spaces, and runs formulas. */
const FILTER = "--infilter=CSV:44/59/9,34,76,1,,0,false,true,false,false,true,-1,true";
const CELLS = ["=1+1", "+1+1", "@SUM(1,2)", "\t=1+1", " =1+1", "\0=1+1", "x;=1+1", "x\t=1+1", "x\n=1+1", -5];

it.skipIf(!hasOffice)("LibreOffice runs no cell of the output, and sees numbers", { timeout: 120_000 }, async () => {
  const records = CELLS.map((cell) => ({ "=2+2": cell, b: "x" }));
  const csv = async (escapeFormulas) => (await prepare(records, { to: "csv", escapeFormulas })).text;
  const cwd = folder({ "safe.csv": await csv(true), "raw.csv": await csv(false) });
  const profile = `-env:UserInstallation=${pathToFileURL(join(cwd, "profile"))}`;
  execFileSync("soffice", [profile, "--headless", FILTER, "--convert-to", "fods", "safe.csv", "raw.csv"], { cwd });
  const [safe, raw] = ["safe.fods", "raw.fods"].map((name) => readFileSync(join(cwd, name), "utf8"));
  expect(raw).toContain("table:formula=");
  expect(safe).not.toContain("table:formula=");
  expect(safe).toContain('office:value="-5"');
});
