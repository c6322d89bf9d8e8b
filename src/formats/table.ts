/** Every format. Their names, extensions, flags and checks are all derived from this table. */

import { docxFormat } from "./docx/format.ts";
import { mailFormat } from "./eml/format.ts";
import type { Format, OutputOnlyFormat, Writing } from "./format.ts";
import { htmlFormat } from "./html/format.ts";
import { compactJsonWriter, jsonCodec, jsonLinesCodec, jsonLinesWriter, jsonWriter } from "./json/codec.ts";
import { pdfFormat } from "./pdf/format.ts";
import { pptxFormat } from "./pptx/format.ts";
import { replyFormat } from "./reply/format.ts";
import { plainTextCodec, plainTextWriter } from "./text.ts";
import { toonMemoryWriter } from "./toon/memory-writer.ts";
import { xlsx } from "./xlsx/format.ts";
import { xmlFormat } from "./xml/format.ts";

const TABLE = [
  {
    name: "json",
    title: "JSON",
    extensions: ["json"],
    mediaTypes: ["application/json"],
    takes: "text",
    gives: "data",
    readsInThreads: true,
    load: async () => jsonCodec,
    writes: { inThreads: true, load: async () => jsonWriter },
  },
  { name: "json-compact", title: "Minified JSON", writes: { inThreads: true, load: async () => compactJsonWriter } },
  {
    name: "jsonl",
    title: "JSON Lines",
    extensions: ["jsonl", "ndjson"],
    mediaTypes: ["application/jsonl", "application/x-ndjson"],
    takes: "text",
    gives: "data",
    readsInThreads: true,
    load: async () => jsonLinesCodec,
    writes: { lines: true, inThreads: true, load: async () => jsonLinesWriter },
  },
  {
    name: "toon",
    title: "TOON",
    extensions: ["toon"],
    takes: "text",
    gives: "data",
    readsInThreads: true,
    load: async () => (await import("./toon/reader.ts")).toonCodec,
    writes: {
      inThreads: true,
      load: async (isInMemory?: boolean) =>
        isInMemory ? toonMemoryWriter : (await import("./toon/codec.ts")).toonWriter,
    },
  },
  {
    name: "dense",
    title: "Dense",
    extensions: ["dense"],
    takes: "text",
    gives: "data",
    readsWhole: true,
    load: async () => (await import("./dense/codec.ts")).denseCodec,
    writes: { whole: true, load: async () => (await import("./dense/writer.ts")).denseWriter },
  },
  {
    name: "csv",
    title: "CSV",
    extensions: ["csv"],
    mediaTypes: ["text/csv"],
    takes: "text",
    gives: "data",
    readsInThreads: true,
    load: async () => (await import("./csv/codec.ts")).tableCodec("csv"),
    writes: { lines: true, inThreads: true, load: async () => (await import("./csv/writer.ts")).tableWriter("csv") },
  },
  {
    name: "tsv",
    title: "TSV",
    extensions: ["tsv", "tab"],
    mediaTypes: ["text/tab-separated-values"],
    takes: "text",
    gives: "data",
    readsInThreads: true,
    load: async () => (await import("./csv/codec.ts")).tableCodec("tsv"),
    writes: { lines: true, inThreads: true, load: async () => (await import("./csv/writer.ts")).tableWriter("tsv") },
  },
  {
    name: "yaml",
    title: "YAML",
    extensions: ["yaml", "yml"],
    mediaTypes: ["application/yaml"],
    takes: "text",
    gives: "data",
    readsWhole: true,
    load: async () => (await import("./yaml/codec.ts")).yamlCodec,
    writes: { load: async () => (await import("./yaml/writer.ts")).yamlWriter },
  },
  { name: "llm", title: "llm", writes: { whole: true, load: async () => (await import("./llm.ts")).llmWriter } },
  {
    name: "properties",
    title: "Properties",
    writes: { whole: true, load: async () => (await import("./properties.ts")).propertiesWriter },
  },
  {
    name: "text",
    title: "Plain text",
    extensions: ["txt", "log", "md"],
    mediaTypes: ["text/plain", "text/markdown"],
    takes: "text",
    gives: "text",
    readsInThreads: true,
    load: async () => plainTextCodec,
    writes: { whole: true, load: async () => plainTextWriter },
  },
  replyFormat,
  xmlFormat,
  docxFormat,
  pptxFormat,
  htmlFormat,
  xlsx,
  pdfFormat,
  mailFormat,
] as const satisfies readonly (Format | OutputOnlyFormat)[];

type Row = (typeof TABLE)[number];

export type InputFormat = Extract<Row, { takes: string }>["name"];
/** A format that a text can be in. */
export type TextFormat = Extract<Row, { writes: Writing }>["name"];

const rows: readonly (Format | OutputOnlyFormat)[] = TABLE;

export const READ_FORMATS = rows.filter((row) => "takes" in row) as readonly (Format & { name: InputFormat })[];
export const WRITTEN_FORMATS = rows.filter((row) => row.writes) as readonly (OutputOnlyFormat & { name: TextFormat })[];

export const readFormat = (name: InputFormat = "json"): Format =>
  READ_FORMATS.find((format) => format.name === name) as Format;

export const writingOf = (name: TextFormat): Writing =>
  WRITTEN_FORMATS.find((format) => format.name === name)?.writes as Writing;

/** Whether this input becomes plain text, as a PDF does, and not data. */
export const givesText = (name: InputFormat | undefined): boolean => readFormat(name).gives === "text";

/** Whether this names a format that is read and never written. */
export const isReadOnly = (name: unknown): boolean =>
  READ_FORMATS.some((format) => format.name === name && !format.writes);
