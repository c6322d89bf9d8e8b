import type { OfficePackage } from "../office/package.ts";
import { type Range, rangeOf } from "./references.ts";

/** The ranges that were formatted as a table with a header (ECMA-376 Part 1 §18.5.1.2). */
export function declaredTables(file: OfficePackage, sheetPart: string): Range[] {
  const ranges: Range[] = [];
  for (const { type, target } of file.relationships(sheetPart)) {
    if (type !== "table" || !file.has(target)) continue;
    let range: Range | undefined;
    file.readXml(target, {
      open(name, { ref = "", headerRowCount }) {
        if (name === "x:table" && headerRowCount !== "0") range = rangeOf(ref);
      },
    });
    if (range) ranges.push(range);
  }
  return ranges;
}
