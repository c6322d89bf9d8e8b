/** Reads the one piece of JSON, TOON or dense text in a model's reply (docs/formats.md). */
import { TamisError, type Warn } from "../../value/errors.ts";
import type { Sink } from "../../value/sink.ts";
import type { Value } from "../../value/value.ts";
import type { ReaderOptions, TextCodec } from "../format.ts";
import { wholeReader } from "../reader.ts";
import { type Candidate, cutOff } from "./candidate.ts";
import { isJson, readBracketed } from "./json.ts";
import { candidatesIn, MAX_CANDIDATES } from "./scan.ts";

/** "line 3", "lines 3, 8 and 12". */
function linesOf(candidates: Candidate[]): string {
  const numbers = [...new Set(candidates.map(({ row }) => String(row + 1)))];
  const listed = numbers.length > MAX_CANDIDATES ? [...numbers.slice(0, MAX_CANDIDATES), "more"] : numbers;
  return listed.length === 1 ? `line ${listed[0]}` : `lines ${listed.slice(0, -1).join(", ")} and ${listed.at(-1)}`;
}

function noData(lines: string[]): TamisError {
  if (lines.at(-1)?.endsWith(":")) return cutOff("it ends where its data should follow", lines.length - 1);
  const problem = lines.join("") === "" ? "The reply is empty." : "The reply holds no JSON, TOON or dense data.";
  return new TamisError("input", problem);
}

function several(candidates: Candidate[]): TamisError {
  const problem = `The reply holds several pieces of data, on ${linesOf(candidates)}.`;
  return new TamisError("input", `${problem} Keep one of them, or ask for only one.`, { line: candidates[0].row + 1 });
}

function readReply(reply: string, options: ReaderOptions, warn: Warn): Value {
  const text = reply.replace(/^\ufeff/, "").trimEnd();
  if (isJson(text)) return readBracketed(text, { row: 0, column: 0 }, warn);
  const lines = text.split(/\r\n?|\n/);
  const all = candidatesIn(lines);
  const data = all.filter(({ isMention }) => !isMention);
  const candidates = data.length > 0 ? data : all;
  if (candidates.length === 0) throw noData(lines);
  if (candidates.length > 1) throw several(candidates);
  const [chosen] = candidates;
  const value = chosen.read(options, warn);
  const mentions = all.filter((candidate) => candidate !== chosen);
  if (mentions.length > 0) {
    const message = `The data starts here. What looks like data on ${linesOf(mentions)} was taken for part of the text.`;
    warn({ message, line: chosen.row + 1 });
  }
  return value;
}

export const replyCodec: TextCodec<Sink> = {
  open: (sink, { options, warn }) => wholeReader("a reply", (text) => readReply(text, options, warn), sink),
};
