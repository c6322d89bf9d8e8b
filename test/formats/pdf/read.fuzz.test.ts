import * as fc from "fast-check";
import { expect, it } from "vitest";
import { pageText } from "../../../src/formats/pdf/layout.ts";
import { damaged, runs } from "../../support/arbitraries.ts";
import { expectTextOrRefusal } from "../../support/fuzz-documents.ts";
import { drawing, pdfWith } from "./pdf-file.ts";

const SAMPLE = pdfWith(
  drawing([
    [50, 700, "qq"],
    [200, 700, "qq"],
    [50, 688, "qq"],
  ]),
).toString("latin1");
const PIECES = [
  ..."()<>[]/ \n0-9\0",
  "stream\n",
  "endstream",
  "endobj",
  "/Filter/FlateDecode",
  "/Subtype/Image",
  "3 0 R",
];

it("gives text, or an error of ours that quotes nothing, for any damaged PDF", async () => {
  await fc.assert(
    fc.asyncProperty(damaged(fc.constant(SAMPLE), PIECES), (pdf) =>
      expectTextOrRefusal(Buffer.from(pdf, "latin1"), "pdf"),
    ),
    runs(200),
  );
});

it("lays out every piece of text once, wherever it is drawn", async () => {
  const place = fc.record({
    x: fc.integer({ min: 0, max: 300 }),
    y: fc.integer({ min: 0, max: 80 }),
    width: fc.constantFrom(0, 20, 130),
    matrix: fc.constantFrom(
      [10, 0, 0, 10],
      [10, 0, 0, 10],
      [6, 0, 0, 6],
      [0, 10, -10, 0],
      [10, 0, 0, -10],
      [0, 0, 0, 0],
    ),
    dir: fc.constantFrom("ltr", "ltr", "ltr", "rtl", "ttb"),
  });
  await fc.assert(
    fc.property(fc.array(place, { maxLength: 40, size: "max" }), (places) => {
      const drawn = places.map(({ x, y, matrix, ...rest }, index) => ({
        str: `[${index}]`,
        transform: [...matrix, x, y],
        height: 10,
        ...rest,
      }));
      const found = pageText(drawn).match(/\[\d+\]/g) ?? [];
      expect(found.toSorted()).toEqual(drawn.map(({ str }) => str).toSorted());
    }),
    runs(500),
  );
});
