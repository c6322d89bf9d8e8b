import { createRequire } from "node:module";
import { expect, test } from "vitest";
import { sheetOf, workbookOf } from "../formats/xlsx/workbooks.ts";
import { tamis } from "../support/cli.ts";
import { tree } from "../support/tree.ts";

/** The schema is written in draft 4, which only the package's own, older Ajv reads. */
function sarifValidator() {
  const require = createRequire(createRequire(import.meta.url).resolve("@microsoft/jest-sarif/package.json"));
  const ajv = new (require("ajv"))({ schemaId: "auto", allErrors: true, format: "full", unicode: false });
  ajv.addMetaSchema(require("ajv/lib/refs/json-schema-draft-04.json"));
  const validate = ajv.compile(require("./lib/schemas/sarif-2.1.0-rtm.5.json"));
  return (log) => (validate(log) ? [] : validate.errors);
}

test("the log is valid SARIF 2.1.0, with findings of every form, with none, and after a failure", () => {
  const faultsOf = sarifValidator();
  const cwd = tree({
    "ä [1] 50%.txt": "ann@example.com",
    "bo@example.com.txt": "x",
    "book.xlsx": workbookOf({ "{1}": sheetOf([["email"], ["ann@example.com"]]) }),
    "broken.json": "{",
    "clean.txt": "hello",
  });
  const logOf = (path) => JSON.parse(tamis(["check", path, "--sarif"], { cwd }).stdout);
  const [all, absolute, clean] = [".", cwd, "clean.txt"].map(logOf);
  expect(all.runs[0].results).toHaveLength(3);
  expect(all.runs[0].invocations[0].executionSuccessful).toBe(false);
  expect([all, absolute, clean].flatMap(faultsOf)).toEqual([]);
  expect(faultsOf({ ...all, version: "2" })).not.toEqual([]);
});
