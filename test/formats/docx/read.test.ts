import { expect, it } from "vitest";
import { prepare } from "../../../src/pipeline/prepare.ts";
import { createProtector } from "../../../src/protect/protector.ts";
import { zipOf } from "../office/packages.ts";
import { cell, documentParts, docx, field, fieldMark, paragraph, run, strict, table } from "./documents.ts";

async function read(bytes, options) {
  const { text, report } = await prepare(bytes, { from: "docx", ...options });
  return { text: text.trimEnd(), warnings: (report.warnings ?? []).map(({ message }) => message) };
}

const set = (name, value) => `<w:${name} w:val="${value}"/>`;
const item = (text, list, level = 0) =>
  paragraph(text, `<w:numPr>${set("ilvl", level)}${set("numId", list)}</w:numPr>`);
const level = (index, format, pattern) =>
  `<w:lvl w:ilvl="${index}">${set("start", 1)}${set("numFmt", format)}${set("lvlText", pattern)}</w:lvl>`;
const style = (id, content) => `<w:style w:styleId="${id}">${content}</w:style>`;
const reference = (kind, id) => `<w:r><w:${kind}Reference w:id="${id}"/></w:r>`;
const control = (settings, content) =>
  `<w:sdt><w:sdtPr>${settings}</w:sdtPr><w:sdtContent>${content}</w:sdtContent></w:sdt>`;
const box = `<w:txbxContent>${paragraph("Boxed")}</w:txbxContent>`;
const math = (name, text) => `<m:${name}><m:r><m:t>${text}</m:t></m:r></m:${name}>`;

it.each([
  [
    "runs as one text",
    paragraph(`${run("a_b@ex", "<w:b/>")}<w:r><w:softHyphen/></w:r><w:proofErr/>${run("ample.com")}`),
    "a_b@example.com",
  ],
  [
    "breaks and tabs",
    paragraph("<w:r><w:t>a</w:t><w:tab/><w:t>1</w:t><w:noBreakHyphen/><w:t>2</w:t><w:br/><w:t>b</w:t></w:r>"),
    "a\t1-2\nb",
  ],
  [
    "a link",
    paragraph(`<w:hyperlink r:id="rId1" w:anchor="c">${run("the ")}${run("docs")}</w:hyperlink>`),
    "[the docs](https://a.test/b#c)",
  ],
  ["a field's link", paragraph(field('HYPERLINK "mailto:ann%40a.test"', run("Ann"))), "[Ann](mailto:ann@a.test)"],
  [
    "the result of nested fields",
    paragraph(
      fieldMark("begin") + field("MERGEFIELD x", run("1")) + fieldMark("separate") + run("Yes") + fieldMark("end"),
    ),
    "Yes",
  ],
  [
    "the text after a field that never ends",
    paragraph(fieldMark("begin")) + paragraph(field("DATE", run("May"))),
    "May",
  ],
  [
    "a tick box",
    paragraph(fieldMark("begin", "<w:ffData><w:checkBox><w:checked/></w:checkBox></w:ffData>") + fieldMark("end")),
    "[x]",
  ],
  [
    "content controls, without their prompts",
    control(set("alias", "Surname"), paragraph("Lee")) +
      paragraph(run("City:") + control("<w:showingPlcHdr/>", run("Click"))),
    "Surname: Lee\nCity:",
  ],
  [
    "a text box once",
    paragraph(
      `${run("Anchor")}<w:r><mc:AlternateContent><mc:Choice><w:drawing>${box}</w:drawing></mc:Choice><mc:Fallback><w:pict>${box}</w:pict></mc:Fallback></mc:AlternateContent></w:r>`,
    ),
    "Anchor\nBoxed",
  ],
  ["a large initial", paragraph("A", '<w:framePr w:dropCap="drop"/>') + paragraph("nn"), "Ann"],
  [
    "what changes a number",
    paragraph(
      `${run("10")}${run("2", set("vertAlign", "superscript"))}<w:r><w:sym w:font="Symbol" w:char="F06D"/></w:r>${run("g ")}<m:oMath><m:f>${math("num", 1)}${math("den", "x+2")}</m:f></m:oMath>`,
    ),
    "10^2μg (1/(x+2))",
  ],
  [
    "merged cells",
    table(
      cell("a") + cell("b") + cell("c"),
      cell("1", set("vMerge", "restart")) + cell("2", set("gridSpan", 2)),
      cell("", "<w:vMerge/>") + control("", cell("3")) + cell("4"),
      `<w:trPr>${set("gridBefore", 2)}</w:trPr>${cell("5", set("gridSpan", 999_999_999))}`,
    ),
    "| a | b | c |\n|-|-|-|\n| 1 | 2 | |\n| 1 | 3 | 4 |\n| | | 5 |",
  ],
  [
    "a nested table",
    table(cell("a") + cell("b"), `${cell("1")}<w:tc>${table(cell("c") + cell("d"), cell("2") + cell("3"))}</w:tc>`),
    "| a | b |\n|-|-|\n| 1 | (Inner table 1) |\n\nInner table 1\n\n| c | d |\n|-|-|\n| 2 | 3 |",
  ],
])("writes %s, in transitional and strict files", async (_, body, text) => {
  expect(await read(docx(body))).toEqual({ text, warnings: [] });
  expect(await read(zipOf(strict(documentParts(body))))).toEqual({ text, warnings: [] });
});

it("follows styles to those that they are based on, also in a circle", async () => {
  const styles =
    style("U2", set("name", "heading 2")) +
    style("Mine", set("basedOn", "U2")) +
    style("Plain", `${set("basedOn", "U2")}<w:pPr>${set("outlineLvl", 9)}</w:pPr>`) +
    style("Secret", `${set("basedOn", "Secret")}<w:rPr><w:vanish/></w:rPr>`);
  const body =
    paragraph("a", set("pStyle", "Mine")) +
    paragraph("b", set("pStyle", "Plain")) +
    paragraph(run("c") + run("d", set("vanish", 0)), set("pStyle", "Secret"));
  expect(await read(docx(body, { styles }))).toEqual({
    text: "## a\n\nb\nd",
    warnings: ["Left out: 1 hidden passage."],
  });
});

it("numbers items as Word shows them", async () => {
  const levels = level(0, "upperRoman", "%1.") + level(1, "lowerLetter", "%1(%2)") + level(2, "bullet", "o");
  const restart = `<w:lvlOverride w:ilvl="0">${set("startOverride", 9)}</w:lvlOverride>`;
  const list = (id, override = "") => `<w:num w:numId="${id}">${set("abstractNumId", 0)}${override}</w:num>`;
  const numbering = `<w:abstractNum w:abstractNumId="0">${levels}</w:abstractNum>${list(1)}${list(2)}${list(3, restart)}`;
  const items = [[1], [1, 1], [1, 1], [1, 2], [2], [1, 1], [3], [3], [0]];
  const { text } = await read(docx(items.map((place) => item("x", ...place)).join(""), { numbering }));
  expect(text).toBe("I. x\n   I(a) x\n   I(b) x\n       - x\nII. x\n    II(a) x\nIX. x\nX. x\n\nx");
});

it("accepts tracked changes, and counts what it leaves out", async () => {
  const graphic = (kind, content = "") =>
    `<w:drawing><a:graphicData uri="x/${kind}">${content}</a:graphicData></w:drawing>`;
  const body =
    paragraph(
      `${run("ann@")}<w:del><w:r><w:delText>old</w:delText></w:r></w:del><w:ins>${run("new")}</w:ins>`,
      "<w:rPr><w:del/></w:rPr>",
    ) +
    paragraph(`${run(".test")}<w:moveFrom>${run("moved")}</w:moveFrom>`) +
    table(`<w:trPr><w:del/></w:trPr>${cell("gone")}`) +
    paragraph(
      `<w:moveTo>${run("moved")}</w:moveTo><w:r>${graphic("picture", "<pic:pic/>")}${graphic("chart")}<w:object/></w:r>`,
    );
  expect(await read(docx(body))).toEqual({
    text: "ann@new.test\n\nmoved",
    warnings: ["Left out: 2 tracked deletions, 1 image, 1 chart, 1 embedded object."],
  });
});

it("gives headers once, and notes and comments with no author left to read", async () => {
  const body = paragraph(
    `${run("Mail ann@")}${reference("comment", 0)}${run("example.com.")}${reference("footnote", 7)}${reference("endnote", 1)}`,
  );
  const others = {
    header1: paragraph("Draft"),
    header2: paragraph("Draft"),
    footer1: paragraph(field("PAGE", run("2"))),
    footnotes: `<w:footnote w:id="3">${paragraph("Unused")}</w:footnote><w:footnote w:id="7">${paragraph("a") + paragraph("b")}</w:footnote>`,
    endnotes: `<w:endnote w:id="1">${paragraph("c")}</w:endnote>`,
    comments: `<w:comment w:id="0" w:author="zq42">${paragraph("Check")}</w:comment>`,
  };
  const { text } = await read(docx(body, others), { protector: createProtector() });
  expect(text).toBe(
    "Page header:\nDraft\n\nMail ***[^comment1].[^1][^end1]\n\n[^1]: a\n    b\n[^end1]: c\n[^comment1]: Author name: ***\n    Check",
  );
});

it("reads tables nested as deep as XML may be, and refuses deeper ones", async () => {
  const nested = (depth) =>
    docx("<w:tbl><w:tr><w:tc>".repeat(depth) + paragraph("a") + "</w:tc></w:tr></w:tbl>".repeat(depth));
  expect((await read(nested(330))).text).toBe("a");
  await expect(read(nested(340))).rejects.toMatchObject({ code: "limit" });
});

it("refuses a long link that is used over and over", async () => {
  const parts = documentParts(paragraph(`<w:hyperlink r:id="rId1">${run("a")}</w:hyperlink>`).repeat(1000));
  const listed = "word/_rels/document.xml.rels";
  parts[listed] = parts[listed].replace("a.test/b", `a.test/${"b".repeat(100_000)}`);
  await expect(read(zipOf(parts))).rejects.toMatchObject({ code: "limit" });
});
