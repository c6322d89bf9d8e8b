import { describe, expect, it } from "vitest";
import { createProtector, prepare } from "../../src/entries/index.ts";
import { drawing, pdfWith } from "../formats/pdf/pdf-file.ts";
import { sheetOf, workbookOf } from "../formats/xlsx/workbooks.ts";

/** A table is a line of cells for each row. A cell in ⟦ ⟧ has to be hidden, and any other has to stay. */
const TABLES = {
  "a form with two pairs in a row": [
    "Surname|⟦Vexley⟧|First name|⟦Tadwick⟧",
    "Date of birth|⟦17/05/1979⟧|Passport number|⟦X4471920⟧",
    "Password|⟦marmalade⟧|Department|Sales",
  ],
  "a form whose known labels are on the right": ["Grade|Senior|Password|⟦walnut⟧", "Plan|Gold|Surname|⟦Vexley⟧"],
  "a form with numbered rows": ["1.|Nachname|⟦Vexley⟧", "2.|Geburtsdatum|⟦17.05.1979⟧", "3.|Abteilung|Vertrieb"],
  "a record in each column": [
    "Field|One|Two",
    "Surname|⟦Brindlow⟧|⟦Yarrowby⟧",
    "Date of birth|⟦1971-01-02⟧|⟦1972-02-03⟧",
    "Password|⟦walnut⟧|⟦teapot⟧",
    "Plan|basic|gold",
  ],
  "a record in each column, with no header": [
    "Surname|⟦Brindlow⟧|⟦Yarrowby⟧",
    "Date of birth|⟦1971-01-02⟧|⟦1972-02-03⟧",
    "Password|⟦walnut⟧|⟦teapot⟧",
  ],
  "one labelled row": ["Setting|Test|Live", "Region|north|south", "Password|⟦walnut⟧|⟦teapot⟧"],
  "a password in the first of two columns' rows": ["Password|⟦walnut⟧", "Plan|gold", "Surname|⟦Vexley⟧"],
  "a second header": [
    "Product|Size|Colour",
    "Tea|small|green",
    "Surname|Date of birth|Password",
    "⟦Huxtaby⟧|⟦1944-04-14⟧|⟦pelican⟧",
    "⟦Jorvik⟧|⟦1945-04-14⟧|⟦ostrich⟧",
  ],
  "labels above their values": ["Grade|Team", "Senior|north", "Department|Password", "Sales|⟦plum⟧"],
  "a header over passwords that read as labels": ["Password|Site", "⟦secret⟧|none", "⟦mobile⟧|south", "⟦walnut⟧|west"],
  "a description of fields": ["Field|Type|Description", "Plan|Letters|Shown in lists", "Password|Hash|Salted"],
  "a column of categories": ["Event|Shop|Day", "Login|west|Sunday", "Password|north|Monday", "Password|south|Friday"],
  "a ticket about a password": ["Task|Team|Day", "Fix printer|office|Friday", "Reset password|support|Monday"],
};

const html = (rows) => `<table>${rows.map((row) => `<tr><td>${row.join("<td>")}`).join("")}</table>`;
const pdf = (rows) =>
  pdfWith(drawing(rows.flatMap((row, down) => row.map((cell, across) => [20 + 130 * across, 700 - 20 * down, cell]))));
const WRITERS = { html, pdf, xlsx: (rows) => workbookOf({ Sheet: sheetOf(rows) }), csv: (rows) => rows.join("\n") };

describe.each([...Object.entries(WRITERS), ["text", WRITERS.csv]])("in %s", (from, write) => {
  it.each(Object.entries(TABLES))("hides the values, and nothing else, of %s", async (_name, lines) => {
    const cells = lines.flatMap((line) => line.split("|"));
    const rows = lines.map((line) => line.replace(/[⟦⟧]/g, "").split("|"));
    const { text } = await prepare(write(rows), { from, protector: createProtector() });
    const shown = cells.filter((cell) => text.includes(cell.replace(/[⟦⟧]/g, "")));
    expect(shown).toEqual(cells.filter((cell) => !cell.startsWith("⟦")));
  });
});

it("hides a plain password above labels that mean nothing to it", async () => {
  const rows = [
    ["Password", "Walnut"],
    ["Network", "Guests"],
  ];
  for (const [from, write] of Object.entries(WRITERS))
    expect((await prepare(write(rows), { from, protector: createProtector() })).text).not.toContain("Walnut");
});

it("hides a value of a form wherever else it stands", async () => {
  const form = sheetOf([
    ["Surname", "Vexley"],
    ["Password", "walnut"],
  ]);
  const workbook = workbookOf({ Notes: sheetOf([["note"], ["ask vexley"]]), Form: form });
  const { text } = await prepare(workbook, { from: "xlsx", protector: createProtector() });
  expect(text).toContain("ask ***");
});

it("hides a plain password whose label is in its own cell", () => {
  expect(createProtector().protect("Grade: B\tPassword: walnut\tPlan: gold")).toBe(
    "Grade: B\tPassword: ***\tPlan: gold",
  );
});

it.each([
  ["nearly touches", 71],
  ["runs on under", 60],
])("parts a PDF's cell that %s the next", async (_name, left) => {
  const texts = [
    [20, 700, "Password"],
    [left, 700, "walnut"],
    [20, 680, "Plan"],
    [left, 680, "gold"],
  ];
  expect((await prepare(pdfWith(drawing(texts)), { from: "pdf" })).text).toContain("Password\twalnut\nPlan\tgold");
});
