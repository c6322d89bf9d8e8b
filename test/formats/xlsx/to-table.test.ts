import { expect, it } from "vitest";
import { prepare } from "../../../src/pipeline/prepare.ts";
import { sheetOf, workbookOf } from "./workbooks.ts";

const ORDERS = sheetOf([
  ["id", "item"],
  [1, "pen"],
]);
const toCsv = async (sheets: Record<string, string>, options = {}): Promise<string> =>
  (await prepare(workbookOf(sheets), { from: "xlsx", to: "csv", ...options })).text;

it.each([{}, { budget: 100 }])("writes the only sheet that has rows as a table, with %j", async (options) => {
  expect(await toCsv({ Before: "", Orders: ORDERS, After: "" }, options)).toBe("id,item\n1,pen");
  expect(await toCsv({ Empty: "", Other: "" }, options)).toBe("");
});

it("says how to choose among several sheets, and that advice works", async () => {
  const sheets = { Empty: "", "Q1 orders": ORDERS, Notes: sheetOf([["note"], ["a"]]) };
  await expect(toCsv(sheets)).rejects.toThrow(`"Q1 orders", "Notes". Choose one, as in --keep '$["Q1 orders"]'.`);
  expect(await toCsv(sheets, { rules: [{ op: "keep", matcher: '$["Q1 orders"]' }] })).toBe("id,item\n1,pen");
});
