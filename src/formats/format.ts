/** What a format is. Each one is an object of these types, and a line in `table.ts`. */
import type { Warn, Warning } from "../value/errors.ts";
import type { Step } from "../value/pointer.ts";
import type { SharedWork } from "../value/shared-work.ts";
import type { Sink } from "../value/sink.ts";
import type { Value } from "../value/value.ts";
import type { TypedTable } from "./csv/typed.ts";
import type { Reader, Sizes } from "./reader.ts";
import type { Spool, SpoolMaker } from "./spool.ts";
import type { DecodeOptions, Delimiter, LayoutOptions } from "./toon/options.ts";
import type { TypedYaml } from "./yaml/typed.ts";

/** The user's options that concern a reader. */
export interface ReaderOptions extends Omit<DecodeOptions, "indentSize"> {
  /** The character encoding of bytes, where it can't be told from them. */
  encoding?: string;
  /** `false` says that the first row of a table or a sheet is a record. */
  header?: boolean;
}

/** Names the place of a value in its file, such as `Orders!B7`, given the steps that lead to it from the root. */
export type Locator = (steps: readonly Step[]) => string | undefined;

/** What a sender says of an attachment. The media type may have a `charset` parameter. */
export interface AttachmentLabel {
  mediaType?: string;
  name?: string;
}

export interface Attachment {
  text: string;
  warnings: Warning[];
}

/** Gives `undefined` where tamis has no reader for the attachment. */
export type AttachmentReader = (bytes: Uint8Array, label: AttachmentLabel) => Promise<Attachment | undefined>;

export interface ReadContext {
  options: ReaderOptions;
  /** `IN_MEMORY` where the document is wanted in one piece. */
  sizes: Sizes;
  warn: Warn;
  /** The run disposes of its spools. */
  makeSpool: SpoolMaker;
  /** Whether each record is to be passed on as soon as it is complete. */
  live?: boolean;
  /** Is called once the input has turned out to be records or lines. */
  onRecords?: () => void;
  /** From a table to a table, the reader notes here how the input was typed. */
  typedTable?: TypedTable;
  /** The same from YAML to YAML. */
  typedYaml?: TypedYaml;
  /** Is called if the value is an array of documents. */
  onDocuments?: () => void;
  /** Reads a file that lies within this one. */
  readAttachment?: AttachmentReader;
  /** Given where threads share the run. */
  shared?: SharedWork;
  /** Given only if places are wanted. A reader of data calls it once, before it passes anything on. */
  onLocator?: (locate: Locator) => void;
}

/** Takes what a reader of text finds, in pieces of any size. It then flows as plain text does. */
export interface TextOutput {
  write(text: string): void;
  /** What is written from here on lies in this part of the file, such as `page 3` or `slide 2`. */
  startPlace(name: string): void;
}

/**
 * Work in short steps, between which the caller may let other work run. A generator function gives it.
 * Where threads share a run, a step may give a promise to await before the next.
 */
export type Steps = Iterable<Promise<void> | void>;

export interface TextCodecReader extends Reader {
  /** Runs after `end`, in a reader that has to see all of its input before it passes any on. */
  secondPass?(): Steps;
}

/** Reads text, which comes in pieces. */
export interface TextCodec<Output> {
  open(output: Output, context: ReadContext): TextCodecReader;
  /** A key of an opened object may come again in a later batch, which the pipeline then has to settle. */
  mayRepeatKeys?: true;
  /** The encoding that a document names for itself, given its first 1,024 bytes as a character each. */
  declaredEncoding?(head: string): string | undefined;
}

/** Reads a complete file, which lies in a private spool. */
export interface BytesCodec<Output> {
  /**
   * Whatever has to be awaited comes first, while no vault is locked. Only the steps may write to the output.
   * A reader that awaits nothing can be a generator function.
   */
  read(file: Spool, output: Output, context: ReadContext): Steps | Promise<Steps>;
}

/** The user's options that concern a writer. */
export interface WriterOptions extends Omit<LayoutOptions, "indentSize" | "lengthMarker" | "delimiter"> {
  delimiter?: Delimiter | ";";
  legend?: boolean;
  escapeFormulas?: boolean;
  /** From YAML to YAML, how the input was typed. */
  typedYaml?: TypedYaml;
}

export interface StreamWriter {
  sink: Sink;
  /** The text that could not be emitted on the way. */
  rest?(): Iterable<Uint8Array | string>;
  /** Is called if the input was several documents. */
  onDocuments?: () => void;
}

export interface WriteContext {
  emit(text: string): void;
  /** Takes UTF-8 in the place of text, which spares encoding what another thread has written. Copy what you keep. */
  emitBytes?(bytes: Uint8Array): void;
  makeSpool: SpoolMaker;
}

export interface Writer {
  /** A whole document, with no line break added at its end. */
  write(value: Value, options: WriterOptions, count: (text: string) => number): string;
  /** Writes a document as it comes. A format that is written `whole` has none. */
  open?(options: WriterOptions, context: WriteContext): StreamWriter;
}

export interface Writing {
  /** The writer needs the whole document in memory. */
  whole?: true;
  /** Each record has its line, so a list of none is an empty file. */
  lines?: true;
  /** Its sink offers `sharers`, so threads can write its batches. */
  inThreads?: true;
  /** @param isInMemory Whether the document comes in one piece, for which less code may do. */
  load(isInMemory?: boolean): Promise<Writer>;
}

interface Named {
  /** As `--from` and `--to` take it. */
  name: string;
  /** For people, as in a menu: "JSON Lines", "Excel". */
  title: string;
  /** In lower case, with no dot. The usual one comes first. */
  extensions: readonly string[];
  /** By which an attachment is known. */
  mediaTypes?: readonly string[];
  /** The reader needs its whole input in memory. */
  readsWhole?: true;
  /** The reader passes on the same batches in every thread, so threads can share a run. */
  readsInThreads?: true;
  writes?: Writing;
}

/** A format that tamis reads. `load` imports the reader, so that the object itself costs nothing. */
export type Format = Named &
  (
    | { takes: "text"; gives: "data"; load(): Promise<TextCodec<Sink>> }
    | { takes: "text"; gives: "text"; load(): Promise<TextCodec<TextOutput>> }
    | { takes: "bytes"; gives: "data"; load(): Promise<BytesCodec<Sink>> }
    | { takes: "bytes"; gives: "text"; load(): Promise<BytesCodec<TextOutput>> }
  );

/** A format that tamis only writes. */
export interface OutputOnlyFormat extends Pick<Named, "name" | "title"> {
  writes: Writing;
}
