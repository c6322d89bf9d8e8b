import { parse } from "csv-parse/sync";
import * as fc from "fast-check";
import { expect, it } from "vitest";
import { CellEditor } from "../../../src/formats/csv/cell-editor.ts";
import { SAMPLE_CHARACTERS } from "../../../src/formats/csv/layout.ts";
import { runs, trickyString } from "../../support/arbitraries.ts";

const edited = (text, value) => new CellEditor("csv", (cell) => cell.replace("X", () => value)).push(text, true);

it.each([
  ["a,b\nX,1\n", "Lee, Ann", 'a,b\n"Lee, Ann",1\n'],
  ["a;b\r\nX;1", "Lee, Ann", "a;b\r\nLee, Ann;1"],
  ['a,b\n"to X",X', '"Bo" $&', 'a,b\n"to ""Bo"" $&","""Bo"" $&"'],
  ['\ufeff"X",b\n\n,\n X ,"X",3\n\n', "y", '\ufeff"y",b\n\n,\n y ,"y",3\n\n'],
  ["\ufeffsep=~\nX", "y~z", '\ufeffsep=~\n"y~z"'],
  ['a,b\n"open,X\nX,2', "y,z", 'a,b\n"open,"y,z"\n"y,z",2'],
])("in %j, %j gives %j", (text, value, output) => expect(edited(text, value)).toBe(output));

it("gives another parser the new content in its cell", async () => {
  await fc.assert(
    fc.property(trickyString, fc.constantFrom(",", ";", "\t", "|"), (value, delimiter) => {
      const text = ["a,b,c", 'X,"X",1'].join("\n").replaceAll(",", delimiter);
      expect(parse(edited(text, value), { delimiter })[1]).toEqual([value, value, "1"]);
    }),
    runs(200),
  );
});

it("changes no other character of any text", async () => {
  const pieces = fc.array(fc.constantFrom(...'ab,;\t" \r\n\ufeff'), { maxLength: 30 });
  await fc.assert(
    fc.property(pieces, (all) => {
      expect(edited(all.join(""), "y")).toBe(all.join(""));
    }),
    runs(500),
  );
});

it("gives rows back before the end, wherever the chunks are cut", () => {
  const rows = `X,"${"p".repeat(500)}\nq"\r\n\r\n`.repeat(SAMPLE_CHARACTERS / 400);
  const editor = new CellEditor("csv", (cell) => cell.replace("X", "y,z"));
  const early = rows.match(/.{1,97}/gs).map((chunk) => editor.push(chunk, false));
  expect(early.join("").length).toBeGreaterThan(SAMPLE_CHARACTERS);
  expect(early.join("") + editor.push("", true) === rows.replaceAll("X", '"y,z"')).toBe(true);
});
