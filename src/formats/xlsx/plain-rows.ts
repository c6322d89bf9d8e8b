import { PLAIN_TEXT, type Shortcut } from "../office/shortcut.ts";
import type { SheetParser } from "./sheet-parser.ts";

const ROW_START = /<row r="(\d+)"(?: (?!xmlns|hidden="[1t]|r=)[\w:]+="[\w.: ]*")*>/y;
const ROW_END = "</row>";

const FORMULA = String.raw`<f(?: \w+="[\w:]*")*(?:/>|>${PLAIN_TEXT}</f>)`;
const VALUE = `<v>(${PLAIN_TEXT})</v>|<is><t(?: xml:space="preserve")?>(${PLAIN_TEXT})</t></is>`;
const CELL = new RegExp(
  String.raw`<c r="(\w+)"(?: s="(\d+)")?(?: t="(\w+)")?(?: ?/>|>(${FORMULA})?(?:${VALUE})?</c>)`,
  "y",
);

/** Reads rows in the form that Excel, LibreOffice and most libraries give them. */
export function plainRows(parser: SheetParser): Shortcut {
  const read = (text: string, start: number): number => {
    ROW_START.lastIndex = start;
    const row = ROW_START.exec(text);
    if (!row) return -1;
    const cells: RegExpExecArray[] = [];
    let at = ROW_START.lastIndex;
    while (!text.startsWith(ROW_END, at)) {
      CELL.lastIndex = at;
      const cell = CELL.exec(text);
      if (!cell) return -1;
      cells.push(cell);
      at = CELL.lastIndex;
    }
    parser.startRow(row[1], false);
    for (const cell of cells) {
      const inline = cell[6];
      parser.startCell(cell[1], cell[2], inline === undefined ? cell[3] : "inlineStr");
      parser.endCell(inline ?? cell[5] ?? "", cell[4] !== undefined);
    }
    parser.endRow();
    return at + ROW_END.length;
  };
  return { element: "x:row", read };
}
