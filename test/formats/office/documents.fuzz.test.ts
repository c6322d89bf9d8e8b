import * as fc from "fast-check";
import { expect, it } from "vitest";
import { prepare } from "../../../src/pipeline/prepare.ts";
import { TamisError } from "../../../src/value/errors.ts";
import { runs } from "../../support/arbitraries.ts";
import { documentParts } from "../docx/documents.ts";
import { deckParts } from "../pptx/decks.ts";
import { zipOf } from "./packages.ts";

const VALUES = [
  "",
  "0",
  "1",
  "1",
  "2",
  "-1",
  "999999999",
  "x",
  "begin",
  "separate",
  "end",
  "rId1",
  "rId2",
  "%1%9",
  "__proto__",
];

/** Well-formed XML of these elements and attributes, in any arrangement. */
function soup(elements, attributes) {
  const attribute = fc.tuple(fc.constantFrom(...attributes.split(" ")), fc.constantFrom(...VALUES));
  const written = fc.uniqueArray(attribute, { maxLength: 3, selector: ([name]) => name });
  const step = fc.tuple(fc.constantFrom(...elements.split(" ")), written, fc.nat(3));
  return fc.array(step, { maxLength: 30, size: "max" }).map((steps) => {
    const open = [];
    const close = (count) => Array.from({ length: Math.min(count, open.length) }, () => open.pop()).join("");
    const pieces = steps.map(([path, pairs, closed]) => {
      const names = path.split("/");
      const starts = names.map((name) => `<${name}${pairs.map(([key, value]) => ` ${key}="${value}"`).join("")}>`);
      open.push(...names.map((name) => `</${name}>`));
      return `${starts.join("")}qq${close(closed * 2)}`;
    });
    return pieces.join("") + close(open.length);
  });
}

const words = soup(
  "w:p/w:r/w:t w:p/w:r w:p w:r/w:t w:tbl/w:tr/w:tc/w:p/w:r/w:t w:tr/w:tc w:tc/w:tcPr/w:vMerge w:tcPr/w:gridSpan w:tcPr/w:hMerge " +
    "w:trPr/w:gridBefore w:p/w:pPr/w:numPr/w:numId w:ilvl w:pPr/w:outlineLvl w:pPr/w:pStyle w:sdt/w:sdtContent w:del w:hyperlink " +
    "w:r/w:fldChar w:r/w:sym w:r/w:footnoteReference w:r/w:drawing/w:txbxContent mc:AlternateContent/mc:Choice m:oMath/m:f " +
    "w:style/w:basedOn w:num/w:abstractNumId w:abstractNum/w:lvl/w:lvlText w:start w:lvlOverride/w:startOverride w:footnote/w:p",
  "w:val w:val w:id w:styleId w:numId w:abstractNumId w:ilvl w:fldCharType w:char w:font r:id",
);
const shapes = soup(
  "p:sp/p:txBody/a:p/a:r/a:t p:sp/p:nvSpPr/p:nvPr/p:ph p:grpSp a:p/a:pPr/a:buAutoNum a:r/a:rPr/a:hlinkClick a:br p:cm/p:text " +
    "p:graphicFrame/a:graphicData/a:tbl/a:tr/a:tc/a:txBody/a:p/a:r/a:t a:tr/a:tc a:tc/a:txBody/a:p/a:r/a:t mc:AlternateContent",
  "lvl type idx startAt gridSpan rowSpan hMerge vMerge baseline r:id authorId",
);

it.each([
  [
    "docx",
    fc
      .tuple(words, words)
      .map(([body, other]) => documentParts(body, { styles: other, numbering: other, footnotes: other })),
  ],
  [
    "pptx",
    fc.tuple(shapes, shapes).map(([own, other]) => deckParts([{ shapes: own, notes: other, comments: other }], other)),
  ],
])("gives text, or an error of ours that quotes nothing, for any arrangement of %s", async (from, files) => {
  await fc.assert(
    fc.asyncProperty(files, async (parts) => {
      try {
        expect((await prepare(zipOf(parts, 0), { from })).text).not.toMatch(/undefined|NaN|\[object/);
      } catch (error) {
        if (!(error instanceof TamisError)) throw error;
        expect(error.message).not.toContain("qq");
      }
    }),
    runs(300),
  );
});
