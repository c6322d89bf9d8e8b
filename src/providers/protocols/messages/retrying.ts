import { clone, isObject, type JsonObject, objectOr, type Value, withMembers } from "../../../value/value.ts";
import { objectIn } from "../../request/body.ts";
import {
  movedBy,
  type RetriedPart,
  type Retrying,
  stoppedRange,
  totalUsage,
  withoutPositions,
} from "../../retry/retrying.ts";
import { objectsIn, stringOr } from "../../shape.ts";
import { isCall, resultFor } from "./reply.ts";
import { toolUse } from "./request.ts";

const blocksOf = ({ content }: JsonObject): JsonObject[] => objectsIn(content);
const opensCall = (event: JsonObject): boolean => event.type === "content_block_start" && isCall(event.content_block);

function followUp(request: JsonObject, attempt: JsonObject, entries: JsonObject[]): JsonObject {
  // Code that waits for a call's result runs in this container.
  const container = request.container ?? objectOr(attempt.container).id;
  if (!request.thread)
    return withMembers(request, { container, messages: [...objectsIn(request.messages), ...entries] });
  const thread = { type: "continue", previous_message_id: attempt.id };
  return withMembers(request, { container, thread, messages: entries.slice(1) });
}

function expanded(message: JsonObject, find: (part: JsonObject) => RetriedPart | undefined): JsonObject[] {
  const blocks = message.role === "assistant" ? blocksOf(message) : [];
  for (const [position, block] of blocks.entries()) {
    const found = find(block);
    if (!found) continue;
    const [start, end] = stoppedRange(found, position, 0);
    const before = start > 0 ? [withMembers(message, { content: blocks.slice(0, start) })] : [];
    return [...before, ...found.turn.entries, ...expanded(withMembers(message, { content: blocks.slice(end) }), find)];
  }
  return [message];
}

/** The counts of a stream's end replace those of its start, except where they are null. */
const updatedUsage = (usage: Value | undefined, update: Value | undefined): JsonObject => ({
  ...objectOr(usage),
  ...Object.fromEntries(Object.entries(objectOr(update)).filter(([, count]) => count !== null)),
});

function addDelta(block: JsonObject, { type, ...delta }: JsonObject): void {
  if (type === "citations_delta") block.citations = [...objectsIn(block.citations), delta.citation];
  else if (type === "compaction_delta" || type === "signature_delta") Object.assign(block, delta);
  else {
    for (const key of ["text", "thinking", "partial_json"]) {
      if (typeof delta[key] === "string") block[key] = stringOr(block[key]) + delta[key];
    }
  }
}

function withInput({ partial_json, ...block }: JsonObject): JsonObject {
  const json = stringOr(partial_json);
  return json === "" ? block : { ...block, input: objectIn(json) ?? json };
}

function collect(events: JsonObject[]): JsonObject {
  let message: JsonObject = {};
  const blocks = new Map<Value, JsonObject>();
  for (const { type, index, delta, usage, ...event } of events) {
    if (type === "message_start") message = objectOr(event.message);
    else if (type === "content_block_start") blocks.set(index, objectOr(clone(event.content_block ?? null)));
    else if (type === "content_block_delta") addDelta(blocks.get(index) ?? {}, objectOr(delta));
    else if (type === "message_delta") {
      const container = objectOr(delta).container ?? message.container ?? null;
      message = { ...message, ...objectOr(delta), container, usage: updatedUsage(message.usage, usage) };
    }
  }
  return { ...message, content: [...blocksOf(message), ...Array.from(blocks.values(), withInput)] };
}

function continuing(earlier: JsonObject): (event: JsonObject) => JsonObject[] {
  const offset = blocksOf(earlier).length;
  let usage: Value | undefined;
  const ending = (event: JsonObject): JsonObject =>
    withMembers(event, { usage: totalUsage(earlier.usage, updatedUsage(usage, event.usage)) });
  return (event) => {
    if (event.type === "message_delta") return [ending(event)];
    if (event.type !== "message_start") return [movedBy(event, "index", offset)];
    const message = objectOr(event.message);
    usage = message.usage;
    // Code that goes on to its next call sends the whole message at the start.
    const events: JsonObject[] = blocksOf(message).flatMap((block, index): JsonObject[] => [
      { type: "content_block_start", index: offset + index, content_block: block },
      { type: "content_block_stop", index: offset + index },
    ]);
    const delta = { stop_reason: message.stop_reason, stop_sequence: null };
    return message.stop_reason ? [...events, ending({ type: "message_delta", delta })] : events;
  };
}

export const retrying: Retrying = {
  call: toolUse,
  callsIn(attempt) {
    const calls = blocksOf(attempt).filter(isCall);
    return attempt.stop_reason === "tool_use" && calls.every(({ input }) => isObject(input)) ? calls : [];
  },
  entriesOf: (attempt, stopped) => [
    // The API refuses a block with no text, though it may write one.
    {
      role: "assistant",
      content: blocksOf(attempt).filter(({ type, text }) => type !== "text" || stringOr(text).trim()),
    },
    { role: "user", content: stopped.map(resultFor) },
  ],
  followUp,
  withoutCalls: (attempt) => withMembers(attempt, { content: blocksOf(attempt).filter((block) => !isCall(block)) }),
  join: (earlier, later) =>
    withMembers(later, {
      content: [...blocksOf(earlier), ...blocksOf(later)],
      usage: totalUsage(earlier.usage, later.usage),
    }),

  partsOf: blocksOf,
  keysOf: ({ id, signature, data }) => [id, signature, data].map(stringOr).filter(Boolean),
  putBack(request, find) {
    const { messages } = request;
    if (Array.isArray(messages))
      request.messages = messages.flatMap((item): Value[] => (isObject(item) ? expanded(item, find) : [item]));
  },

  opensCall,
  isLast: ({ type }) => type === "message_stop" || type === "error",
  collect,
  withoutCallEvents(events) {
    const ofBlocks = events.filter(({ type }) => type !== "message_delta" && type !== "message_stop");
    const calls = events.filter(opensCall).map(({ index }) => index);
    return withoutPositions(ofBlocks, "index", calls);
  },
  continuing,
};
