import { expect, it } from "vitest";
import { prepare } from "../../../src/pipeline/prepare.ts";
import { createProtector } from "../../../src/protect/protector.ts";
import { strict } from "../docx/documents.ts";
import { zipOf } from "../office/packages.ts";
import { cell, deckParts, frame, line, shape, table } from "./decks.ts";

async function read(parts, options) {
  const { text, report } = await prepare(zipOf(parts), { from: "pptx", ...options });
  return { text: text.trimEnd(), warnings: (report.warnings ?? []).map(({ message }) => message) };
}

const title = (text) => shape(line(text), 'type="title"');
const numbered = (text) => line(text, '<a:pPr><a:buAutoNum type="alphaLcParenR" startAt="2"/></a:pPr>');

it.each([
  ["the master's bullets", shape(line("a") + line("b", '<a:pPr lvl="1"/>'), 'idx="1"'), "- a\n  - b"],
  ["no bullets where the layout has none, or in a text box", shape(line("a"), 'idx="2"') + shape(line("b")), "a\nb"],
  [
    "numbers",
    shape(numbered("x") + numbered("") + numbered("y") + line("z") + numbered("w")),
    "b) x\nc) y\n\nz\n\nb) w",
  ],
  ["groups", `<p:grpSp><p:grpSp>${shape(line("a"))}</p:grpSp>${shape(line("b"))}</p:grpSp>`, "a\nb"],
  [
    "runs and links",
    shape(
      '<a:p><a:r><a:t>ann@</a:t></a:r><a:r><a:t>a.test</a:t></a:r><a:br/><a:r><a:rPr><a:hlinkClick r:id="rId1"/></a:rPr><a:t>docs</a:t></a:r></a:p>',
    ),
    "ann@a.test\n[docs](https://a.test/b)",
  ],
  [
    "merged cells",
    table(
      cell("a") + cell("b") + cell("c"),
      cell("1", 'rowSpan="2"') + cell("2", 'gridSpan="2"') + cell("", 'hMerge="1"'),
      cell("", 'vMerge="1"') + cell("3") + cell("4"),
    ),
    "| a | b | c |\n|-|-|-|\n| 1 | 2 | |\n| 1 | 3 | 4 |",
  ],
])("writes %s, in transitional and strict files", async (_, shapes, text) => {
  const parts = deckParts([{ shapes }]);
  for (const form of [parts, strict(parts)])
    expect(await read(form)).toEqual({ text: `# Slide 1\n\n${text}`, warnings: [] });
});

it("keeps the order of slides, gives what recurs once, and counts what it leaves out", async () => {
  const running = shape(line("Draft"), 'type="ftr"') + shape(line("7"), 'type="sldNum"');
  const slides = [
    { shapes: running + title("First") },
    { shapes: title("Unseen"), attributes: 'show="0"' },
    {
      shapes: `${title("Last")}${running}<p:pic/>${frame("chart")}${frame("ole")}${shape(line("x"), "", 'hidden="1"')}`,
    },
  ];
  expect(await read(deckParts(slides, shape(line("Acme"))))).toEqual({
    text: "# Slide 1: First\n\nDraft\nAcme\n\n# Slide 3: Last",
    warnings: ["Left out: 1 hidden slide, 1 image, 1 chart, 1 embedded object, 1 hidden shape."],
  });
});

it("gives speaker notes, and comments of both forms with no author left to read", async () => {
  const notes = shape(line("Smile"), 'type="body"') + shape(line("1"), 'type="sldNum"');
  const reply = `<n:replyLst><n:reply authorId="0"><n:txBody>${line("c")}</n:txBody></n:reply></n:replyLst>`;
  const comments = `<p:cm authorId="0"><p:text>a</p:text></p:cm><n:cm authorId="0">${reply}<n:txBody>${line("b")}</n:txBody></n:cm>`;
  const { text } = await read(deckParts([{ notes, comments }]), { protector: createProtector() });
  const items = ["a", "b", "c"].map((comment) => `- Author name: ***\n  ${comment}`);
  expect(text).toBe(`# Slide 1\n\nSpeaker notes:\nSmile\n\nComments:\n\n${items.join("\n")}`);
});

it("refuses a file that lacks one of its slides", async () => {
  const { "ppt/s1.xml": _, ...parts } = deckParts([{}, {}]);
  await expect(read(parts)).rejects.toThrow(/damaged: the part ppt\/s1.xml is missing/);
});
