import { fstatSync } from "node:fs";
import { problemOf } from "../formats/toon/errors.ts";
import { builtin } from "../node/builtin.ts";
import type { Target } from "../node/destination.ts";
import { fileError, systemCode } from "../node/file-error.ts";
import { withoutPasswordsOf } from "../node/postgres/url.ts";
import type { Origin } from "../node/source.ts";
import { namesItsSubject, TamisError, type Warning } from "../value/errors.ts";
import { printable } from "../value/excerpt.ts";

const COLOURS = { red: 31, yellow: 33, cyan: 36, dim: 2 };

/** Setting up `process.stdout` takes a tenth of a small run, and only a Windows console needs it. */
export const stdout = (): Target => (process.platform === "win32" ? process.stdout : "/dev/stdout");

export const targetOf = (path: string | undefined): Target => (path === undefined || path === "-" ? stdout() : path);

export const isTerminal = (descriptor: 0 | 1 | 2): boolean =>
  fstatSync(descriptor).isCharacterDevice() && builtin("tty").isatty(descriptor);

export function paint(colour: keyof typeof COLOURS, text: string, descriptor: 1 | 2 = 2): string {
  const { NO_COLOR, TERM } = process.env;
  return !NO_COLOR && TERM !== "dumb" && isTerminal(descriptor) ? `\u001b[${COLOURS[colour]}m${text}\u001b[0m` : text;
}

let showsProgress = false;

export function clearProgress(): void {
  if (showsProgress) process.stderr.write("\r\u001b[K");
  showsProgress = false;
}

/** Writes a short text, such as the help, to stdout. Its reader may leave early, as `head` does. */
export function print(text: string): void {
  if (process.stdout.listenerCount("error") === 0) {
    process.stdout.on("error", (error) => {
      if (systemCode(error) === "EPIPE") return;
      say(describe(fileError(error, "write", "the output") as TamisError));
      process.exitCode = 1;
    });
  }
  process.stdout.write(text);
}

const MAX_HELD_MESSAGES = 100;
let held: { messages: Set<string>; dropped: number } | undefined;

/** Keeps messages back while another program has the screen, and then says each of them once. */
export async function holdingMessages<T>(work: () => Promise<T>): Promise<T> {
  const own = { messages: new Set<string>(), dropped: 0 };
  held = own;
  try {
    return await work();
  } finally {
    held = undefined;
    for (const message of own.messages) say(message);
    if (own.dropped > 0) say(`${grouped(own.dropped)} more messages are left out.`);
  }
}

/** Writes a line to stderr. */
export function say(text: string): void {
  if (held) {
    if (held.messages.size < MAX_HELD_MESSAGES) held.messages.add(text);
    else if (!held.messages.has(text)) held.dropped++;
    return;
  }
  clearProgress();
  if (process.stderr.listenerCount("error") === 0) process.stderr.on("error", () => {});
  process.stderr.write(`${withoutPasswordsOf(process.argv, text)}\n`);
}

/** Shows how far a run has come, once it has taken a second, on a terminal only. */
export function progress(): (bytes: number, total: number | undefined) => void {
  const start = Date.now();
  const megabytes = (bytes: number): string => grouped(Math.round(bytes / 1e6));
  return (bytes, total) => {
    if (Date.now() - start < 1000 || !isTerminal(2)) return;
    const share = total ? ` of ${megabytes(total)} MB (${Math.floor((bytes / total) * 100)}%)` : " MB";
    process.stderr.write(`\r\u001b[KRead ${megabytes(bytes)}${share}`);
    showsProgress = true;
  };
}

export const grouped = (number: number): string => number.toLocaleString("en-US");

export const isStdin = (input: string | undefined): input is undefined | "-" => input === undefined || input === "-";
export const nameOf = (input: string | undefined): string => (isStdin(input) ? "<stdin>" : input);

export function originOf(input: string | undefined): Origin {
  if (!isStdin(input)) return input;
  if (isTerminal(0)) say(paint("dim", "Reading from the keyboard. Ctrl-D ends the input."));
  return process.stdin;
}

const placeOf = (file: string | undefined, line?: number, column?: number): string =>
  file === undefined ? "" : `${[file, line, line && column].filter(Boolean).join(":")}: `;

export function warn({ message, line }: Warning, file?: string): void {
  say(`${paint("yellow", "warning:")} ${printable(placeOf(file, line) + message)}`);
}

/** The file that an error is about, which only the caller that opened it knows. */
const files = new WeakMap<object, string>();

/** In a job of several inputs, an error says itself which it is about. */
function fileOf(error: TamisError & { file?: string }): string | undefined {
  return namesItsSubject(error) ? undefined : (error.file ?? files.get(error));
}

/** Does work on a file, and has its errors name that file. */
export async function withFileName<T>(file: string, work: () => Promise<T>, codes?: readonly string[]): Promise<T> {
  try {
    return await work();
  } catch (error) {
    const isAbout = error instanceof TamisError && !namesItsSubject(error) && (codes?.includes(error.code) ?? true);
    if (isAbout && !files.has(error)) files.set(error, file);
    throw error;
  }
}

/** An error in TOON reads as it does in the TOON command, for scripts that look for those words. */
function messageOf(error: TamisError): string {
  const problem = problemOf(error);
  return problem === undefined ? error.message : `Failed to decode TOON at line ${error.line}: ${problem}`;
}

/** An expected error's place and message. */
export const headlineOf = (error: TamisError): string =>
  placeOf(fileOf(error), error.line, error.column) + messageOf(error);

/** An expected error as a message, with its place and its excerpt. */
export function describe(error: TamisError): string {
  const { line, excerpt } = error;
  const lines = headlineOf(error).split("\n");
  const text = lines.map((part) => `${paint("red", "error:")} ${printable(part)}`).join("\n");
  if (!excerpt) return text;
  const gutter = line === undefined ? "  " : `  ${line} | `;
  return `${text}\n\n${paint("dim", gutter)}${excerpt.text}\n${" ".repeat(gutter.length + excerpt.caret)}${paint("red", "^")}`;
}
