import { strToU8, type Zippable, zipSync } from "fflate";
import { MemorySpool, type Spool } from "../../../src/formats/spool.ts";

export type Parts = Record<string, string | Uint8Array>;

export const RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

export function zipOf(parts: Parts, level: 0 | 6 = 6): Uint8Array {
  const files: Zippable = {};
  for (const [name, data] of Object.entries(parts)) files[name] = typeof data === "string" ? strToU8(data) : data;
  return zipSync(files, { level, mtime: "2020-01-01" });
}

export function spoolOf(bytes: Uint8Array): Spool {
  const spool = new MemorySpool();
  spool.append(bytes);
  return spool;
}

/** A part of relationships, whose ids are rId1, rId2 and so on. */
export function relationshipsOf(...listed: [type: string, target: string][]): string {
  const elements = listed.map(([type, target], at) => {
    const mode = target.includes("://") ? ' TargetMode="External"' : "";
    return `<Relationship Id="rId${at + 1}" Type="${RELATIONSHIPS}/${type}" Target="${target}"${mode}/>`;
  });
  const namespace = "http://schemas.openxmlformats.org/package/2006/relationships";
  return `<Relationships xmlns="${namespace}">${elements.join("")}</Relationships>`;
}

/** The parts that make a zip an Office package. */
export function packageParts(mainPart: string, mainType: string): Parts {
  const types = `<Default Extension="png" ContentType="image/png"/><Override PartName="/${mainPart}" ContentType="${mainType}"/>`;
  return {
    "[Content_Types].xml": `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">${types}</Types>`,
    "_rels/.rels": relationshipsOf(["officeDocument", mainPart]),
  };
}
