import type { LeftOut } from "../left-out.ts";
import type { OfficePackage } from "../office/package.ts";

/** By the type of a sheet's relationship. */
const RELATED = new Map([
  ["oleObject", "embedded object"],
  ["package", "embedded object"],
  ["hyperlink", "link target"],
]);

/** By an element of a sheet's drawing or comments. */
const ELEMENTS = new Map([
  ["xdr:pic", "image"],
  ["c:chart", "chart"],
  ["xdr:sp", "shape"],
  ["dgm:relIds", "diagram"],
  ["x:comment", "comment"],
]);

function countElements(file: OfficePackage, part: string, leftOut: LeftOut): void {
  // A fallback shows the same thing again, for older programs.
  let fallbacks = 0;
  file.readXml(part, {
    open(name) {
      if (name === "mc:Fallback") fallbacks++;
      const what = ELEMENTS.get(name);
      if (what && fallbacks === 0) leftOut.add(what);
    },
    close(name) {
      if (name === "mc:Fallback") fallbacks--;
    },
  });
}

/** Counts what a sheet has besides its cells. */
export function countExtras(file: OfficePackage, sheetPart: string, leftOut: LeftOut): void {
  for (const { type, target } of file.relationships(sheetPart)) {
    const what = RELATED.get(type);
    if (what) leftOut.add(what);
    else if ((type === "drawing" || type === "comments") && file.has(target)) countElements(file, target, leftOut);
  }
}
