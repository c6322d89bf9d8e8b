/** Chooses the format of an input for which none was given. */
import { TextStream } from "../formats/encoding.ts";
import { opensAsJson } from "../formats/json/opening.ts";
import { JsonReader } from "../formats/json/reader.ts";
import { STREAMED } from "../formats/reader.ts";
import { readFormat } from "../formats/table.ts";
import { likelyCause } from "../pipeline/diagnose.ts";
import { formatOf } from "../pipeline/extensions.ts";
import type { InputFormat, PrepareOptions } from "../pipeline/options.ts";
import { withInputRecovery } from "../pipeline/readers.ts";
import { TamisError } from "../value/errors.ts";
import { NOWHERE } from "../value/nowhere.ts";
import type { Source } from "./source.ts";

export interface FormatHints extends Pick<PrepareOptions, "from" | "to" | "encoding"> {
  /** Whether a stream that isn't JSON is text. With nothing to hide or cut, it is more likely a mistake. */
  pipeMayBeText?: boolean;
}

export interface ChosenFormat {
  from: InputFormat;
  /** Tells the user of a format that was guessed. */
  notice?: string;
}

const HEAD_CHARACTERS = 64 * 1024;
/** A stream is kept so that it can be read again, so one that is JSON for this long is JSON. */
const MAX_TRIED_STREAM_CHARACTERS = 1024 * 1024;
/** Git looks this far for a zero byte. */
const SHORT_HEAD_CHARACTERS = 8000;

/** The others are white space, a terminal's backspace and escape, or what parts the fields of some exports. */
const RARE_CONTROL = /[\cB-\cG\cN-\cZ]/g;
const MAX_CONTROL_SHARE = 0.1;

const MAIL_HEADERS = /^(?:From .*\r?\n)?(?:[\w-]+:.*\r?\n(?:[ \t].*\r?\n)*)+/;
/** Under these, a mail's words are not as they read, so detection would pass over them. */
const MAIL_ENCODING =
  /^Content-Transfer-Encoding:\s*(?:quoted-printable|base64)|^Content-Type:\s*multipart\/|=\?[\w-]+\?[BQ]\?/im;

const warn = (): void => {};

/** A file of small numbers passes for UTF-16, and then has control characters in place of its zero bytes. */
function looksBinary(head: string): boolean {
  const start = head.slice(0, SHORT_HEAD_CHARACTERS);
  const controls = start.match(RARE_CONTROL)?.length ?? 0;
  return start.includes("\0") || controls > MAX_CONTROL_SHARE * start.length;
}

/** An input as far as it has been read as JSON. */
class JsonTrial {
  /** The input's start, or all of it. */
  head = "";
  length = 0;
  hasRecords = false;
  hasEnded = false;
  fault: TamisError | undefined;

  /** JSON that is only too large or too deep must not pass the rules as text. */
  get isJson(): boolean {
    return this.fault?.code !== "input";
  }

  /** It stops at the first fault, so other text costs one read. */
  async run(source: Source, encoding: string | undefined, isEnough: () => boolean): Promise<void> {
    const onRecords = (): void => {
      this.hasRecords = true;
    };
    const live = source.size === undefined;
    const json = new JsonReader(NOWHERE, { sizes: STREAMED, warn, lines: false, live, onRecords });
    const reader = withInputRecovery(json, {}, warn);
    const bytes = new TextStream({ encoding, warn });
    const take = (text: string): void => {
      this.length += text.length;
      if (this.head.length < HEAD_CHARACTERS) this.head += text;
      this.attempt(() => reader.push(text));
    };
    for await (const chunk of source.chunks()) {
      take(typeof chunk === "string" ? chunk : bytes.decode(chunk));
      if (this.fault || isEnough()) return;
    }
    take(bytes.decode());
    this.hasEnded = true;
    if (!this.fault) this.attempt(() => reader.end());
  }

  private attempt(read: () => void): void {
    try {
      read();
    } catch (error) {
      if (!(error instanceof TamisError)) throw error;
      this.fault = error;
    }
  }
}

function formatOfOtherText(head: string): ChosenFormat {
  if (looksBinary(head)) throw new TamisError("input", "The input is binary, and in no format that tamis reads.");
  const start = head.trimStart();
  if (MAIL_ENCODING.test(MAIL_HEADERS.exec(start)?.[0] ?? ""))
    return { from: "eml", notice: "The input is read as mail, since it has a mail's encoded parts." };
  const cause = likelyCause(start.slice(0, SHORT_HEAD_CHARACTERS), "json");
  const advice = cause?.includes("--from") ? ` ${cause}` : "";
  return { from: "text", notice: `The input isn't JSON, so it is read as plain text.${advice}` };
}

async function formatOfUnnamed(source: Source, { to, encoding }: FormatHints): Promise<ChosenFormat> {
  const trial = new JsonTrial();
  // Records on their way to JSON Lines are not kept waiting.
  const isStreamDue = (): boolean => trial.length > MAX_TRIED_STREAM_CHARACTERS || (trial.hasRecords && to === "jsonl");
  await trial.run(
    source,
    encoding,
    () => opensAsJson(trial.head, false) || (source.size === undefined && isStreamDue()),
  );
  const isWhole = trial.hasEnded && trial.length === trial.head.length;
  return trial.isJson || opensAsJson(trial.head, isWhole) ? { from: "json" } : formatOfOtherText(trial.head);
}

/** The source can be read from its start afterwards. */
export async function chooseFormat(source: Source, hints: FormatHints, path: unknown): Promise<ChosenFormat> {
  if (hints.from !== undefined) return { from: hints.from };
  const named = formatOf(path);
  const isStream = source.size === undefined;
  if (named === undefined) return isStream && !hints.pipeMayBeText ? { from: "json" } : formatOfUnnamed(source, hints);
  if (named !== "text" || hints.to === "text" || isStream) return { from: named };
  // JSON is often saved as `.log` or `.txt`, and rules need it read.
  const trial = new JsonTrial();
  await trial.run(source, hints.encoding, () => false);
  return { from: trial.isJson ? "json" : "text" };
}

/** Whether a file is neither text nor, by its name, a document that tamis reads. */
export async function isBinary(source: Source, { from }: FormatHints, path: string): Promise<boolean> {
  if (readFormat(from ?? formatOf(path)).takes === "bytes") return false;
  for await (const chunk of source.chunks()) {
    try {
      return looksBinary(new TextStream({ warn }).decode(chunk as Uint8Array));
    } catch (error) {
      if (error instanceof TamisError) return true;
      throw error;
    }
  }
  return false;
}
