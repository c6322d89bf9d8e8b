import { TamisError } from "../../value/errors.ts";
import { damaged } from "../office/errors.ts";
import type { OfficePackage } from "../office/package.ts";
import type { Attributes } from "../office/xml.ts";
import { unescaped } from "./cell-text.ts";

export interface SheetEntry {
  name: string;
  part: string;
  /** The type of its relationship: `worksheet`, `chartsheet`, `xlMacrosheet`. */
  type: string;
  isHidden: boolean;
}

export interface Workbook {
  sheets: SheetEntry[];
  is1904: boolean;
  /** Programs that can't calculate ask Excel to do so, and some save 0 for every result. */
  wantsCalculation: boolean;
  stringsPart: string | undefined;
  stylesPart: string | undefined;
}

const MAX_SHEETS = 50_000;

export const isTrue = (attribute: string | undefined): boolean => attribute === "1" || attribute === "true";

export function readWorkbookPart(file: OfficePackage): Workbook {
  const related = file.relationships(file.mainPart).filter(({ isExternal }) => !isExternal);
  const byId = new Map(related.map((relationship) => [relationship.id, relationship]));
  const partOf = (wanted: string): string | undefined =>
    related.find(({ type, target }) => type === wanted && file.has(target))?.target;
  const workbook: Workbook = {
    sheets: [],
    is1904: false,
    wantsCalculation: false,
    stringsPart: partOf("sharedStrings"),
    stylesPart: partOf("styles"),
  };
  const addSheet = ({ name = "", state = "visible", "r:id": id = "" }: Attributes): void => {
    const { sheets } = workbook;
    const isHidden = state === "hidden" || state === "veryHidden";
    // Excel lists a module of macros as a hidden sheet with no part.
    if (!byId.has(id) && !isHidden) throw damaged(`sheet ${sheets.length + 1} is missing`);
    const { target: part = "", type = "" } = byId.get(id) ?? {};
    if (sheets.push({ name: unescaped(name), part, type, isHidden }) <= MAX_SHEETS) return;
    throw new TamisError("limit", "The workbook has more sheets than the limit of 50,000.");
  };
  file.readXml(file.mainPart, {
    open(name, attributes) {
      if (name === "x:sheet") addSheet(attributes);
      else if (name === "x:workbookPr") workbook.is1904 = isTrue(attributes.date1904);
      else if (name === "x:calcPr") workbook.wantsCalculation = isTrue(attributes.fullCalcOnLoad);
    },
  });
  if (workbook.sheets.length === 0) throw damaged("it lists no sheet");
  return workbook;
}
