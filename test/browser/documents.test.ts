import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { docx, paragraph } from "../formats/docx/documents.ts";
import { zipOf } from "../formats/office/packages.ts";
import { deckParts, line, shape } from "../formats/pptx/decks.ts";
import { sheetOf, workbookOf } from "../formats/xlsx/workbooks.ts";
import { usePlayground } from "./session.ts";

const playground = usePlayground();
const sample = (path) => readFileSync(new URL(`../formats/${path}`, import.meta.url));
const MASK = JSON.stringify({ rules: [], protect: { mode: "mask" } });

test.each([
  ["staff.pdf", sample("pdf/samples/staff.pdf"), "Staff of the Köln office", "letmein9"],
  ["refund.eml", sample("eml/refund.eml"), "Привет", "sesame12"],
  ["orders.xml", '<orders><order id="007"><surname>Zielke</surname></order></orders>', "007", "Zielke"],
  [
    "staff.xlsx",
    workbookOf({
      Staff: sheetOf([
        ["last_name", "duty"],
        ["Zielke", "keys"],
      ]),
    }),
    "keys",
    "Zielke",
  ],
  ["letter.docx", docx(paragraph("Write to ann@corp.test")), "Write to", "corp.test"],
  ["plan.pptx", zipOf(deckParts([{ shapes: shape(line("Write to ann@corp.test")) }])), "Write to", "corp.test"],
  ["help.html", "<h1>Returns</h1><p>Write to ann&#64;corp.test</p>", "# Returns", "corp.test"],
])("%s is read by code that loads on use, and as the command reads it", async (name, content, kept, hidden) => {
  const tab = await playground({ [name]: content, "a.json": '{"a":1}' });
  await tab.open("a.json");
  const requestsBefore = tab.requests.length;
  await tab.open(name);
  expect(tab.requests.length).toBeGreaterThan(requestsBefore);
  await tab.fill("#rules", MASK);
  const output = await tab.text("#output");
  expect(output).toContain(kept);
  expect(output).not.toContain(hidden);
  expect((await tab.page.locator("#marks mark").allTextContents()).join(" ")).toContain(hidden);
  expect((await tab.runCommand()).trimEnd()).toBe(output.trimEnd());
  expect(
    tab.requests.filter(
      (request) =>
        !request
          .url()
          .replace(/^blob:/, "")
          .startsWith(tab.url),
    ),
  ).toEqual([]);
});

test("a scan is refused, and a PDF under another name is told by its content", async () => {
  const form = sample("pdf/samples/form.pdf");
  const tab = await playground({ "scan.pdf": sample("pdf/samples/scan.pdf"), download: form, "form.json": form });
  await tab.open("scan.pdf");
  expect(await tab.text("#input-notices")).toContain("is a scan");
  await tab.open("download");
  expect(await tab.text("#output")).toContain("Application");
  await tab.open("form.json");
  await tab.click("role=button[name='Read as PDF']");
  expect(await tab.text("#output")).toContain("Application");
});
