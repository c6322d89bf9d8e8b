import { writeJson } from "../../../formats/json/write.ts";
import {
  isObject,
  type JsonObject,
  keysOf,
  objectOr,
  setMember,
  type Value,
  withMembers,
} from "../../../value/value.ts";
import type { StoppedCall } from "../../memory.ts";
import { objectIn } from "../../request/body.ts";
import { movedBy, type RetriedPart, type Retrying, totalUsage } from "../../retry/retrying.ts";
import { objectsIn, stringOr } from "../../shape.ts";
import { CallFragments, merge } from "./call-fragments.ts";
import { paragraphs } from "./reply.ts";
import { assistantMessage, REASONING_KEYS } from "./request.ts";

/** The members of a message whose text comes in pieces. */
const TEXT_KEYS = ["content", "refusal", "reasoning", "reasoning_content", "reasoning_text"];
const NO_CALLS = { tool_calls: undefined, function_call: undefined };

const choiceOf = ({ choices }: JsonObject): JsonObject => objectsIn(choices)[0] ?? {};
const messageOf = (completion: JsonObject): JsonObject => objectOr(choiceOf(completion).message);
const deltaOf = (chunk: JsonObject): JsonObject => objectOr(choiceOf(chunk).delta);
const withChoice = (completion: JsonObject, changes: Record<string, Value | undefined>): JsonObject =>
  withMembers(completion, { choices: [withMembers(choiceOf(completion), changes)] });

function callsOf({ tool_calls, function_call }: JsonObject): JsonObject[] {
  const calls: JsonObject[] = objectsIn(tool_calls).map((call) => ({ tool_calls: [call] }));
  return isObject(function_call) ? [...calls, { function_call }] : calls;
}

function callsIn(attempt: JsonObject, request: JsonObject): JsonObject[] {
  const isWhole = ["tool_calls", "function_call", "stop"].includes(stringOr(choiceOf(attempt).finish_reason));
  return isWhole && (request.n ?? 1) === 1 ? callsOf(messageOf(attempt)) : [];
}

function resultFor({ id, tool, item, reason }: StoppedCall): JsonObject {
  if (item.function_call) return { role: "function", name: tool, content: reason };
  return { role: "tool", tool_call_id: id, content: reason };
}

/** Without what only a reply has, which strict servers refuse in a request. */
function inHistory(message: JsonObject): JsonObject {
  const calls = objectsIn(message.tool_calls).map((call) => withMembers(call, { index: undefined }));
  const entry: JsonObject = { role: "assistant", content: message.content ?? null };
  for (const key of [...REASONING_KEYS, "function_call", "extra_content"]) if (message[key]) entry[key] = message[key];
  return calls.length > 0 ? { ...entry, tool_calls: calls } : entry;
}

/** A later message or delta, whose citations point at the same words once it follows an earlier one's text. */
function withMovedCitations(later: JsonObject, earlier: JsonObject): JsonObject {
  const before = stringOr(earlier.content);
  if (before === "" || !Array.isArray(later.annotations)) return later;
  const distance = [...`${before}\n\n`].length;
  const annotations = objectsIn(later.annotations).map((annotation) => {
    if (!isObject(annotation.url_citation)) return annotation;
    const url_citation = movedBy(movedBy(annotation.url_citation, "start_index", distance), "end_index", distance);
    return withMembers(annotation, { url_citation });
  });
  return withMembers(later, { annotations });
}

function join(earlier: JsonObject, later: JsonObject): JsonObject {
  const first = messageOf(earlier);
  const message = withMembers(withMovedCitations(messageOf(later), first), {});
  for (const key of keysOf(first)) {
    const [before, after] = [first[key], message[key]];
    if (Array.isArray(before) && Array.isArray(after)) setMember(message, key, [...before, ...after]);
    else if (!after) setMember(message, key, before);
    else if (TEXT_KEYS.includes(key) && typeof after === "string") message[key] = paragraphs(stringOr(before), after);
  }
  return withMembers(withChoice(later, { message }), { usage: totalUsage(earlier.usage, later.usage) });
}

/** Some servers give every call the same id, or none. */
function keyOf({ id, function: named, custom }: JsonObject): string {
  const { name, arguments: args, input } = objectOr(named ?? custom);
  return writeJson([id ?? "", name ?? "", objectIn(stringOr(args)) ?? args ?? input ?? ""]);
}

/** A joined message with the text and the reasoning of its last attempt alone, unless the program has edited its text. */
function expanded(message: JsonObject, { turn }: RetriedPart): JsonObject[] {
  const [last] = turn.lastParts;
  const own = Object.fromEntries(REASONING_KEYS.filter((key) => message[key]).map((key) => [key, last[key]]));
  const { content } = message;
  if (typeof content === "string" && content.endsWith(stringOr(last.content))) own.content = last.content ?? null;
  return [...turn.entries, withMembers(message, own)];
}

/** Signed reasoning comes as pieces of blocks, and a signature or encrypted data ends its block. */
function addPieces(blocks: JsonObject[], pieces: JsonObject[]): JsonObject[] {
  for (const piece of pieces) {
    const last = blocks.at(-1);
    const continues = last && last.type === piece.type && last.index === piece.index && !last.signature && !last.data;
    if (!continues) {
      blocks.push(withMembers(piece, {}));
      continue;
    }
    for (const key of keysOf(piece)) {
      const isText = key === "text" || key === "summary" || key === "thinking";
      setMember(last, key, isText ? stringOr(last[key]) + stringOr(piece[key]) : last[key] || piece[key]);
    }
  }
  return blocks;
}

function collect(chunks: JsonObject[]): JsonObject {
  const message: JsonObject = {};
  const fragments = new CallFragments();
  for (const delta of chunks.map(deltaOf)) {
    for (const fragment of objectsIn(delta.tool_calls)) fragments.add(fragment);
    for (const key of keysOf(delta).filter((name) => name !== "tool_calls" && delta[name])) {
      const value = delta[key];
      if (key === "function_call") message[key] = merge(objectOr(message[key]), objectOr(value));
      else if (Array.isArray(value)) setMember(message, key, addPieces(objectsIn(message[key]), objectsIn(value)));
      else setMember(message, key, TEXT_KEYS.includes(key) ? stringOr(message[key]) + stringOr(value) : value);
    }
  }
  if (fragments.calls.length > 0) message.tool_calls = fragments.calls;
  const finish_reason = chunks.map(choiceOf).findLast((choice) => choice.finish_reason)?.finish_reason ?? null;
  const { id, created } = chunks.find((chunk) => chunk.id) ?? {};
  const usage = chunks.findLast((chunk) => chunk.usage)?.usage;
  return withMembers({ choices: [{ message, finish_reason }] }, { id, created, usage });
}

function withoutCallEvents(chunks: JsonObject[]): JsonObject[] {
  return chunks.flatMap((chunk): JsonObject[] => {
    const delta = withMembers(deltaOf(chunk), NO_CALLS);
    if (!Object.values(delta).some(Boolean)) return [];
    return [withMembers(withChoice(chunk, { delta, finish_reason: null }), { usage: undefined })];
  });
}

function continuing(earlier: JsonObject): (chunk: JsonObject) => JsonObject[] {
  const before = messageOf(earlier);
  const unbroken = new Set(TEXT_KEYS.filter((key) => before[key]));
  return (chunk) => {
    if (!Array.isArray(chunk.choices)) return [chunk];
    const usage = chunk.usage && totalUsage(earlier.usage, chunk.usage);
    const continued = withMembers(chunk, {
      id: earlier.id ?? chunk.id,
      created: earlier.created ?? chunk.created,
      usage,
    });
    if (chunk.choices.length === 0) return [continued];
    const delta = withMembers(withMovedCitations(deltaOf(chunk), before), before.role ? { role: undefined } : {});
    for (const key of TEXT_KEYS) if (stringOr(delta[key]) && unbroken.delete(key)) delta[key] = `\n\n${delta[key]}`;
    return [withChoice(continued, { delta })];
  };
}

export const retrying: Retrying = {
  call: assistantMessage,
  callsIn,
  entriesOf: (attempt, stopped) => [inHistory(messageOf(attempt)), ...stopped.map(resultFor)],
  followUp: (request, _, entries) => withMembers(request, { messages: [...objectsIn(request.messages), ...entries] }),
  withoutCalls: (attempt) => withChoice(attempt, { message: withMembers(messageOf(attempt), NO_CALLS) }),
  join,

  partsOf: (completion) => [messageOf(completion)],
  keysOf: ({ tool_calls }) => objectsIn(tool_calls).slice(0, 1).map(keyOf),
  putBack(request, find) {
    if (!Array.isArray(request.messages)) return;
    request.messages = request.messages.flatMap((message): Value[] => {
      const found = isObject(message) && find(message);
      return found ? expanded(message, found) : [message];
    });
  },

  opensCall: (chunk) => callsOf(deltaOf(chunk)).length > 0,
  isLast: ({ error }) => Boolean(error),
  collect,
  withoutCallEvents,
  continuing,
};
