import type { CsvReader } from "../formats/csv/read.ts";
import type { TypedTable } from "../formats/csv/typed.ts";
import { GUESSED, TextStream } from "../formats/encoding.ts";
import { IN_MEMORY, type Reader } from "../formats/reader.ts";
import { pieceDecoder, piecesOf, type SpoolMaker } from "../formats/spool.ts";
import { TextReader } from "../formats/text.ts";
import { UniqueKeys } from "../formats/unique-keys.ts";
import { TamisError } from "../value/errors.ts";
import { ParseEstimate } from "../value/heap.ts";
import type { Sink } from "../value/sink.ts";
import type { ReadOptions } from "./options.ts";
import { type ReadContext, streamReader, wholeReader, withInputRecovery } from "./readers.ts";

/** Takes the input as bytes or text, in pieces. */
export interface Input {
  push(piece: Uint8Array | string): void;
  /** Finishes in steps, between which the caller may let other work run. */
  end(): Iterable<void>;
}

export interface InputContext extends ReadContext {
  makeSpool: SpoolMaker;
  /** Sees the text as it was written. */
  onText?: (text: string) => void;
  typedTable?: TypedTable;
  onDocuments?: () => void;
}

interface TwoPassReader extends Reader {
  secondPass?(): Iterable<void>;
}

/** A column's type depends on all of its cells, so the text is set aside and read again. */
function tableReader(table: CsvReader, sink: Sink, makeSpool: SpoolMaker): TwoPassReader {
  const spool = makeSpool(true);
  // The spool holds UTF-8, so the first half of a surrogate pair waits for the second.
  let half = "";
  return {
    push(piece) {
      table.survey(piece);
      const text = half + piece;
      half = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : "";
      spool.append(text.slice(0, text.length - half.length));
    },
    end() {
      spool.append(half);
      table.endSurvey();
    },
    *secondPass() {
      const decode = pieceDecoder();
      sink.open("array", undefined);
      for (const piece of piecesOf(spool)) yield sink.batch(table.read(decode(piece)), piece.length);
      sink.batch(table.end(), 0);
      sink.close();
    },
  };
}

async function readerFor(options: ReadOptions, sink: Sink, context: InputContext): Promise<TwoPassReader> {
  const { from } = options;
  const { warn, makeSpool, sizes, typedTable, onDocuments } = context;
  if (from === "text") return new TextReader(sink, context);
  if (from === "dense") return wholeReader("dense", (await import("../formats/dense/decode.ts")).decodeDense, sink);
  if (from === "yaml") {
    const { readYaml } = await import("../formats/yaml.ts");
    return wholeReader("YAML", (text) => readYaml(text, { warn, onDocuments }), sink);
  }
  if (from !== "csv" && from !== "tsv") return streamReader(options, new UniqueKeys(sink, makeSpool), context);
  const csv = await import("../formats/csv/read.ts");
  const reading = { format: from, warn, typedTable };
  if (sizes === IN_MEMORY) return wholeReader("a table", (text) => csv.readCsv(text, reading), sink);
  return tableReader(new csv.CsvReader(reading), sink, makeSpool);
}

export async function openInput(options: ReadOptions, sink: Sink, context: InputContext): Promise<Input> {
  const inner = await readerFor(options, sink, context);
  const reader = options.from === "text" ? inner : withInputRecovery(inner, options, context.warn);
  const bytes = new TextStream({ encoding: options.encoding, strict: options.from === "toon", warn: context.warn });
  const isWhole = context.sizes === IN_MEMORY || options.from === "dense" || options.from === "yaml";
  const estimate = isWhole ? new ParseEstimate(options.from) : undefined;
  const read = (text: string, isLast = false): void => {
    estimate?.add(text);
    context.onText?.(text);
    context.typedTable?.noteEncoding(text, bytes.isUtf8);
    try {
      reader.push(text);
      if (isLast) reader.end();
    } catch (error) {
      // In encodings such as Shift JIS, half of a character can be a backslash.
      if (bytes.hasGuessed && error instanceof TamisError && error.code === "input") error.message += ` ${GUESSED}`;
      throw error;
    }
  };
  return {
    push: (piece) => read(typeof piece === "string" ? piece : bytes.decode(piece)),
    *end() {
      read(bytes.decode(), true);
      yield* inner.secondPass?.() ?? [];
    },
  };
}
