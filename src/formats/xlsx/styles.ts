import { getFormatFromId } from "numfmt";
import { BoundedCache } from "../../value/bounded-cache.ts";
import { TamisError } from "../../value/errors.ts";
import type { OfficePackage } from "../office/package.ts";
import { type NumberFormat, numberFormatOf } from "./number-formats.ts";

/** Excel takes 65,490. */
const MAX_STYLES = 1_000_000;

/** The format of each style, by the number that a cell names. */
export function readStyles(file: OfficePackage, part: string, is1904: boolean): (NumberFormat | undefined)[] {
  const patterns = new Map<number, string>();
  const ids: number[] = [];
  // Conditional formats and named styles have the same elements.
  let list = "";
  file.readXml(part, {
    open(name, { numFmtId = "0", formatCode = "" }) {
      if (name === "x:numFmts" || name === "x:cellXfs") list = name;
      else if (name === "x:numFmt" && list === "x:numFmts") patterns.set(Number(numFmtId), formatCode);
      else if (name === "x:xf" && list === "x:cellXfs") ids.push(Number(numFmtId));
      if (ids.length + patterns.size <= MAX_STYLES) return;
      throw new TamisError("limit", "The workbook has more styles than the limit of 1,000,000.");
    },
    close(name) {
      if (name === list) list = "";
    },
  });
  const formats = new BoundedCache((pattern) => numberFormatOf(pattern, is1904) ?? null);
  return ids.map((id) => formats.get(patterns.get(id) ?? getFormatFromId(id)) ?? undefined);
}
