import { TextStream } from "../formats/encoding.ts";
import type { Attachment, AttachmentLabel, AttachmentReader, Format } from "../formats/format.ts";
import { writeJson } from "../formats/json/write.ts";
import { IN_MEMORY } from "../formats/reader.ts";
import { MemorySpool } from "../formats/spool.ts";
import { givesText, type InputFormat, READ_FORMATS, readFormat } from "../formats/table.ts";
import { TamisError, type Warn, type Warning } from "../value/errors.ts";
import { LIMITS } from "../value/limits.ts";
import { gather } from "../value/sink.ts";
import { isObject, keysOf, type Value } from "../value/value.ts";
import { formatOf } from "./extensions.ts";
import { openInput, readAll } from "./input.ts";

/** Written in letters, but with its text encoded or among drawing commands, where protection would miss it. */
const NOT_READABLE = /^image\/|\/(?:rtf|partial)$/;

/** What is left of the limits that all attachments of one input share. */
interface Allowance {
  bytes: number;
}

function spend(allowance: Allowance, bytes: number): void {
  allowance.bytes -= bytes;
  if (allowance.bytes < 0) throw new TamisError("limit", "The attachments hold more than the limit of 256 MB in all.");
}

/** A name comes first, since senders often give a wrong or a general media type. */
function formatFor({ mediaType = "", name }: AttachmentLabel): InputFormat | undefined {
  const type = mediaType.split(";")[0].trim().toLowerCase();
  const typed = READ_FORMATS.find(({ mediaTypes }) => mediaTypes?.includes(type))?.name;
  const named = name?.toLowerCase().endsWith(".gz") ? undefined : formatOf(name);
  // A document is a document whatever it is called, as "report.txt" with the type of a PDF is.
  if (typed !== undefined && readFormat(typed).takes === "bytes" && readFormat(named).takes !== "bytes") return typed;
  return (
    named ??
    typed ??
    (/^(?:text|message)\/|\+(?:json|xml)$/.test(type) && !NOT_READABLE.test(type) ? "text" : undefined)
  );
}

/** Data that was written as text, such as CSV or XML, is best left as it was written. */
async function writtenText(
  bytes: Uint8Array,
  format: Format,
  encoding: string | undefined,
  warn: Warn,
): Promise<string> {
  const codec = format.takes === "text" ? await format.load() : undefined;
  const stream = new TextStream({ encoding, declaredEncoding: codec?.declaredEncoding, warn });
  return (stream.decode(bytes) + stream.decode()).replace(/^\ufeff/, "");
}

/** Each sheet becomes CSV under its name, which keeps a column's header above its cells for detection. */
async function workbookText(workbook: Value): Promise<string> {
  if (!isObject(workbook)) return writeJson(workbook);
  const { write } = (await import("../formats/csv/writer.ts")).tableWriter("csv");
  const sheets = keysOf(workbook).map((name) => {
    const table = write(workbook[name], { escapeFormulas: false }, () => 0);
    return table === "" ? `## ${name}\n` : `## ${name}\n\n${table}\n`;
  });
  return sheets.join("\n");
}

async function read(
  bytes: Uint8Array,
  label: AttachmentLabel,
  depth: number,
  allowance: Allowance,
): Promise<Attachment | undefined> {
  const from = formatFor(label);
  if (from === undefined) return undefined;
  if (depth > LIMITS.attachmentDepth) {
    throw new TamisError("limit", `Attachments are nested deeper than the limit of ${LIMITS.attachmentDepth} levels.`);
  }
  spend(allowance, bytes.length);
  const warnings: Warning[] = [];
  const warn = (warning: Warning): void => void warnings.push(warning);
  const format = readFormat(from);
  const encoding = /;\s*charset="?([\w.:-]+)/i.exec(label.mediaType ?? "")?.[1];
  let text: string;
  if (format.takes === "text" && format.gives === "data") text = await writtenText(bytes, format, encoding, warn);
  else {
    let document: Value = null;
    const sink = gather("An attachment", (value) => {
      document = value;
    });
    const readAttachment: AttachmentReader = (inner, innerLabel) => read(inner, innerLabel, depth + 1, allowance);
    const context = { sizes: IN_MEMORY, makeSpool: () => new MemorySpool(), warn, readAttachment };
    await readAll(await openInput({ from, encoding }, sink, context), bytes);
    text = givesText(from) ? String(document) : await workbookText(document);
  }
  spend(allowance, Math.max(0, text.length - bytes.length));
  return { text, warnings };
}

/** Gives the function that reads the attachments of one input, within limits that they share. */
export function attachmentReader(): AttachmentReader {
  const allowance: Allowance = { bytes: LIMITS.memory };
  return (bytes, label) => read(bytes, label, 1, allowance);
}

/**
 * The text of a document, not yet protected, or `undefined` where tamis has no reader for it.
 * @throws {TamisError} If the document is damaged, has a password, is a scan, or is over a limit.
 */
export const readAttachment: AttachmentReader = (bytes, label) => attachmentReader()(bytes, label);
