import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { prepareFile } from "../../../src/node/prepare-file.ts";
import { prepare } from "../../../src/pipeline/prepare.ts";
import { createProtector } from "../../../src/protect/protector.ts";
import { folder } from "../../support/cli.ts";
import { sheetOf, workbookOf } from "./workbooks.ts";

const PEOPLE = ["Anna Schmidt", "Maria Garcia", "John Smith", "Zorvath Quellin", "Peter Brown"];
const ROWS = [
  ["id", "who", "password", "pin", "card", "born", "status"],
  ...Array.from({ length: 3000 }, (_, id) => {
    return [id, PEOPLE[id % 5], `word${id}`, 100_000 + id, 4111111111111111, "1984-03-02", "open"];
  }),
];

const masking = () => ({ protector: createProtector({ mode: "mask" }), to: "json-compact" }) as const;

it("hides in each sheet what it hides in the same CSV", async () => {
  const { text } = await prepare(ROWS.join("\n"), { ...masking(), from: "csv" });
  expect(text).not.toMatch(/Zorvath|word\d|4111/);
  const cwd = folder();
  writeFileSync(join(cwd, "in.xlsx"), workbookOf({ First: sheetOf(ROWS), Second: sheetOf([["Title"], ...ROWS]) }));
  await prepareFile(join(cwd, "in.xlsx"), join(cwd, "out"), masking());
  expect(readFileSync(join(cwd, "out"), "utf8").trim()).toBe(`{"First":${text},"Second":${text}}`);
});

it("gives away no name through a sheet's warning", async () => {
  const sheets = { Zorvath: sheetOf([["a", "a"]]), People: sheetOf([["surname"], ["Zorvath"]]) };
  const result = await prepare(workbookOf(sheets), { ...masking(), from: "xlsx" });
  expect(result.report.warnings).toHaveLength(1);
  expect(JSON.stringify([result.text, result.report])).not.toContain("Zorvath");
});
