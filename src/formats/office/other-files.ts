import { TamisError } from "../../value/errors.ts";
import { piecesOf, type Spool } from "../spool.ts";
import { encrypted } from "./errors.ts";

export type OfficeFormat = "xlsx" | "docx" | "pptx";

const OLD_EXTENSIONS: Record<OfficeFormat, string> = { xlsx: ".xls", docx: ".doc", pptx: ".ppt" };

/** By the content type of a package's main part. Templates and files with macros count as their plain format. */
const MAIN_TYPES: [OfficeFormat, RegExp, string][] = [
  ["xlsx", /spreadsheetml|ms-excel/, "an Excel workbook"],
  ["docx", /wordprocessingml|ms-word/, "a Word document"],
  ["pptx", /presentationml|ms-powerpoint/, "a PowerPoint presentation"],
];

const ZIP = "PK";
const COMPOUND_FILE = "\xd0\xcf\x11\xe0";
/** A compound file lists its streams in entries of this size, which start with a name in UTF-16 (MS-CFB §2.6). */
const STREAM_ENTRY_BYTES = 128;
const ENCRYPTED_STREAM = "EncryptedPackage".replace(/./g, "$&\0");

function hasAt(bytes: Uint8Array, start: number, signature: string): boolean {
  for (let at = 0; at < signature.length; at++) if (bytes[start + at] !== signature.charCodeAt(at)) return false;
  return true;
}

/** Office wraps a package that has a password in a compound file (MS-OFFCRYPTO §2.3.4.4). */
function holdsEncryptedPackage(spool: Spool): boolean {
  for (const bytes of piecesOf(spool)) {
    for (let at = 0; at < bytes.length; at += STREAM_ENTRY_BYTES) if (hasAt(bytes, at, ENCRYPTED_STREAM)) return true;
  }
  return false;
}

export function saveAs(what: string, format: OfficeFormat): TamisError {
  return new TamisError("input", `The file is ${what}, which tamis doesn't read. Open it, and save it as .${format}.`);
}

export function checkIsZip(spool: Spool, format: OfficeFormat): void {
  if (spool.size === 0) throw new TamisError("input", "The input is empty.");
  const head = spool.read(0, Math.min(spool.size, COMPOUND_FILE.length));
  if (hasAt(head, 0, ZIP)) return;
  if (!hasAt(head, 0, COMPOUND_FILE)) {
    const advice = "If it has another format, such as CSV or HTML, name that with --from.";
    throw new TamisError("input", `The input is damaged, or is no .${format} file: it isn't a zip archive. ${advice}`);
  }
  if (holdsEncryptedPackage(spool)) throw encrypted();
  throw saveAs(`in the old format of Office 97-2003 (${OLD_EXTENSIONS[format]})`, format);
}

export function checkMainType(contentType: string, format: OfficeFormat): void {
  if (contentType.includes("sheet.binary")) throw saveAs("a binary workbook (.xlsb)", "xlsx");
  const [actual, , what] = MAIN_TYPES.find(([, pattern]) => pattern.test(contentType)) ?? [format];
  if (actual !== format) throw new TamisError("input", `The file is ${what}. Read it with --from ${actual}.`);
}
