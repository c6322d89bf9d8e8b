import { readFileSync } from "node:fs";
import { countTokens } from "gpt-tokenizer/encoding/o200k_base";
import { expect, test } from "vitest";
import { INPUT_FORMATS, OUTPUT_FORMATS } from "../../src/pipeline/options.ts";
import { prepare } from "../../src/pipeline/prepare.ts";
import { docx, paragraph } from "../formats/docx/documents.ts";
import { zipOf } from "../formats/office/packages.ts";
import { deckParts, line, shape } from "../formats/pptx/decks.ts";
import { sheetOf, workbookOf } from "../formats/xlsx/workbooks.ts";
import { tickets, usePlayground } from "./session.ts";

const playground = usePlayground();
const sample = (path) => readFileSync(new URL(`../formats/${path}`, import.meta.url));
const RECORDS = [
  '{"email":"ann@corp.test","price":10.50,"id":12345678901234567890}',
  '{"email":"","price":1e2,"id":7}',
];
const JSON_TEXT = `[${RECORDS}]`;
const LOG = Array.from({ length: 40 }, (_, step) => `10:00:${10 + step} INFO step ${step} for ann@corp.test\r\n`);

/** Each has spellings that a second pipeline would lose. */
const INPUTS = {
  json: JSON_TEXT,
  jsonl: `${RECORDS.join("\n")}\n`,
  toon: "[2]{email,price}:\n  ann@corp.test,10.50\n  bo@corp.test,3\n",
  dense: (await prepare(tickets(12), { from: "json", to: "dense" })).text,
  csv: '\ufeffemail;price;paid;note\r\nann@corp.test;10.50;TRUE;"ü"\r\n"bo@corp.test";007;false;=1+1\r\n',
  tsv: "email\tprice\tpaid\nann@corp.test\t10.50\tTRUE\n",
  yaml: "# Orders\nemail: 'ann@corp.test'\nprice: 10.50\nmode: 0o17\n---\nemail: ~\nprice: 0x10\n",
  text: LOG.join(""),
  reply: `Here they are:\n\n\`\`\`json\n${JSON_TEXT}\n\`\`\`\nAnything else?\n`,
  xml: '<orders><order id="007"><email>ann@corp.test</email></order></orders>',
  docx: docx(paragraph("Write to ann@corp.test")),
  pptx: zipOf(deckParts([{ shapes: shape(line("Write to ann@corp.test")) }])),
  html: "<h1>Returns</h1><p>Write to ann&#64;corp.test</p>",
  xlsx: workbookOf({
    Staff: sheetOf([
      ["email", "duty"],
      ["ann@corp.test", "keys"],
    ]),
  }),
  pdf: sample("pdf/samples/staff.pdf"),
  eml: sample("eml/refund.eml"),
};

test.each(INPUT_FORMATS)(
  "from %s, every format has the command's bytes, and its bar has their count",
  async (from) => {
    const tab = await playground({ "in.data": INPUTS[from] });
    await tab.open("in.data");
    await tab.page.selectOption("#from", from);
    await tab.choose("Pseudonymize");
    await tab.download("#download-rules");
    expect(await tab.text("#output")).toMatch(/EMAIL_1|NAME_1/);
    for (const to of OUTPUT_FORMATS) {
      const row = `#formats label:has([value="${to}"])`;
      await tab.click(row);
      const { status, stdout } = await tab.shell();
      const figure = await tab.text(`${row} .figure`);
      if (status === 0) {
        expect(await tab.download("#download-output"), to).toBe(stdout);
        expect(figure, to).toBe(countTokens(stdout.replace(/\r?\n$/, "")).toLocaleString("en-US"));
      } else {
        expect([await tab.text("#output"), figure], to).toEqual(["", "can't"]);
        expect(await tab.text("#output-notices .error"), to).not.toMatch(/--(?:from|to|keep)/);
      }
    }
  },
  180_000,
);

test("a table keeps its separator, quotes and spellings, with a budget too", async () => {
  const rows = Array.from({ length: 80 }, (_, index) => `"item ${index}";10.50;TRUE\n`);
  const tab = await playground({ "a.csv": `item;price;paid\n${rows.join("")}` });
  await tab.open("a.csv");
  await tab.choose("CSV");
  expect(await tab.text("#output")).toContain('item;price;paid\n"item 0";10.50;TRUE\n');
  await tab.fill("#budget", "120");
  expect(await tab.download("#download-output")).toBe(await tab.runCommand());
});

test("a budget cuts an input of several batches as the command does", async () => {
  const tab = await playground({ "a.json": tickets(7000) });
  await tab.page.fill("#budget", "600");
  await tab.open("a.json");
  expect(await tab.download("#download-output")).toBe(await tab.runCommand());
});
