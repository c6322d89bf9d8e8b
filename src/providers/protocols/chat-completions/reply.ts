import {
  clone,
  equal,
  isObject,
  type JsonObject,
  keysOf,
  objectOr,
  type Value,
  withMembers,
} from "../../../value/value.ts";
import type { EventRestorer } from "../../protocol.ts";
import type { ReasoningStream } from "../../reply/reasoning-stream.ts";
import type { Reply } from "../../reply/reply.ts";
import type { TextStream } from "../../reply/text-stream.ts";
import { keep, members, objectsIn, prose, stringOr } from "../../shape.ts";
import { withMovedOffsets } from "../openai/citations.ts";
import { CallFragments, merge } from "./call-fragments.ts";
import { assistantMessage, partsOf, reasoningPieces } from "./request.ts";

export const paragraphs = (...texts: string[]): string => texts.filter(Boolean).join("\n\n");

/** Takes the stopped calls out of a message, and gives what is said in their place. */
function stopCalls(message: JsonObject, reply: Reply): string {
  const notices: string[] = [];
  const passes = (item: JsonObject): boolean => {
    const notice = reply.noticeFor(item, assistantMessage);
    if (notice !== undefined) notices.push(notice);
    return notice === undefined;
  };
  const calls = objectsIn(message.tool_calls).filter((call) => passes({ tool_calls: [call] }));
  const [first] = objectsIn(message.tool_calls);
  // Gemini signs only the first call, and refuses a history in which the first is not signed.
  if (first?.extra_content && first !== calls[0]) (calls[0] ?? message).extra_content ??= first.extra_content;
  if (notices.length > 0 && calls.length === 0) delete message.tool_calls;
  else if (notices.length > 0) message.tool_calls = calls;
  if (isObject(message.function_call) && !passes({ function_call: message.function_call }))
    delete message.function_call;
  return paragraphs(...notices);
}

/** A choice whose calls were all stopped has simply ended. */
function mendFinishReason(choice: JsonObject, { tool_calls, function_call }: JsonObject): void {
  const wasCall = choice.finish_reason === "tool_calls" || choice.finish_reason === "function_call";
  if (wasCall && !tool_calls && !function_call) choice.finish_reason = "stop";
}

function moveCitations(message: JsonObject, written: string, reply: Reply): void {
  for (const annotation of objectsIn(message.annotations)) {
    const citation = annotation.url_citation;
    if (isObject(citation)) annotation.url_citation = withMovedOffsets(citation, written, reply);
  }
}

export function restore(completion: JsonObject, reply: Reply): void {
  for (const choice of objectsIn(completion.choices)) {
    const message = objectOr(choice.message);
    reply.ending.finish(choice.finish_reason);
    const notice = stopCalls(message, reply);
    if (notice !== "") {
      const { content } = message;
      message.content = Array.isArray(content)
        ? [...content, { type: "text", text: notice }]
        : paragraphs(stringOr(content), notice);
      mendFinishReason(choice, message);
    }
    moveCitations(message, stringOr(message.content), reply);
    reply.restore(message, assistantMessage);
  }
}

const TRANSCRIPT = "transcript";

/** One choice of a streamed completion. */
class ChoiceStream {
  private readonly texts = new Map<string, TextStream>();
  private readonly fragments = new CallFragments();
  /** The older form, of which a choice has one. */
  private functionCall: JsonObject | undefined;
  private readonly args = new Map<JsonObject, TextStream>();
  private readonly reasoning: ReasoningStream;

  constructor(private readonly reply: Reply) {
    this.reasoning = reply.reasoningStream();
  }

  /** Restores a delta in place. */
  push(delta: JsonObject): void {
    this.reasoning.push(delta, reasoningPieces);
    const audio = objectOr(delta.audio);
    if (typeof audio.transcript === "string") audio.transcript = this.textOf(TRANSCRIPT).push(audio.transcript);
    for (const key of ["content", "refusal"]) {
      const chunk = delta[key];
      if (typeof chunk === "string") delta[key] = this.textOf(key).push(chunk);
      else if (chunk) this.reply.restore(delta, members({ [key]: partsOf(prose) }, keep, keep));
    }
    moveCitations(delta, this.texts.get("content")?.written ?? "", this.reply);
    for (const fragment of objectsIn(delta.tool_calls)) this.pushCall(this.fragments.add(fragment), fragment);
    if (isObject(delta.function_call)) {
      const fragment = { function: delta.function_call };
      this.functionCall = merge(this.functionCall ?? {}, fragment);
      this.pushCall(this.functionCall, fragment);
    }
    if (!this.reply.checksCalls) return;
    if (delta.tool_calls) delete delta.tool_calls;
    if (delta.function_call) delete delta.function_call;
  }

  /** Gives a choice with all that is still held, if anything is. @param last The one with the reason for finishing. */
  end(last: JsonObject): JsonObject | undefined {
    this.reasoning.end();
    const delta = this.deltaOf((call) => (this.reply.checksCalls ? call : this.restOf(call)));
    const notice = this.reply.checksCalls ? stopCalls(delta, this.reply) : "";
    if (this.reply.checksCalls) this.reply.restore(delta, assistantMessage);
    if (notice !== "") {
      const content = this.textOf("content");
      delta.content = content.push(content.written === "" ? notice : `\n\n${notice}`);
      for (const [index, call] of objectsIn(delta.tool_calls).entries()) call.index = index;
      mendFinishReason(last, delta);
    }
    for (const [key, stream] of this.texts) {
      const rest = stringOr(delta[key]) + stream.end();
      if (rest !== "") Object.assign(delta, key === TRANSCRIPT ? { audio: { transcript: rest } } : { [key]: rest });
    }
    return keysOf(delta).length > 0 ? { index: last.index ?? 0, delta, finish_reason: null } : undefined;
  }

  private textOf(key: string): TextStream {
    const stream = this.texts.get(key) ?? this.reply.proseStream();
    this.texts.set(key, stream);
    return stream;
  }

  private pushCall(call: JsonObject, fragment: JsonObject): void {
    if (this.reply.checksCalls) return;
    const { id, index, custom, function: named = custom } = call;
    if (index !== undefined && fragment.index !== undefined) fragment.index = index;
    const [holder, key] = custom ? [objectOr(fragment.custom), "input"] : [objectOr(fragment.function), "arguments"];
    const chunk = holder[key];
    if (typeof chunk !== "string" || chunk === "") return;
    const tool = stringOr(objectOr(named).name);
    const args = this.args.get(call) ?? this.reply.argumentsStream({ id: stringOr(id), tool }, !custom);
    this.args.set(call, args);
    holder[key] = args.push(chunk);
  }

  /** The fragment with what is still held of a call's arguments. */
  private restOf(call: JsonObject): JsonObject | undefined {
    const rest = this.args.get(call)?.end();
    if (!rest) return undefined;
    const fragment: JsonObject = call.custom ? { custom: { input: rest } } : { function: { arguments: rest } };
    return withMembers(fragment, call.index === undefined ? { id: call.id } : { index: call.index });
  }

  private deltaOf(fragmentOf: (call: JsonObject) => JsonObject | undefined): JsonObject {
    const calls = this.fragments.calls.flatMap((call) => fragmentOf(call) ?? []);
    const function_call = this.functionCall && fragmentOf(this.functionCall)?.function;
    return withMembers({}, { tool_calls: calls.length > 0 ? calls : undefined, function_call });
  }
}

export function stream(reply: Reply): EventRestorer {
  const open = new Map<Value, ChoiceStream>();
  let latest: JsonObject = {};
  const chunkOf = (choice: JsonObject): JsonObject => withMembers(latest, { choices: [choice], usage: undefined });

  function end(): JsonObject[] {
    reply.ending.breakOff();
    const rests = [...open].map(([index, choiceStream]) => choiceStream.end({ index }));
    open.clear();
    return rests.filter(isObject).map(chunkOf);
  }

  return {
    push(event) {
      // A client reads nothing after an error.
      if (event.error && objectsIn(event.choices).length === 0) return [...end(), event];
      if (objectsIn(event.choices).length === 0) return [event];
      latest = clone(event) as JsonObject;
      const before: JsonObject[] = [];
      for (const choice of objectsIn(latest.choices)) {
        const index = choice.index ?? 0;
        const choiceStream = open.get(index) ?? new ChoiceStream(reply);
        open.set(index, choiceStream);
        const delta = objectOr(choice.delta);
        choiceStream.push(delta);
        if (!choice.finish_reason) continue;
        open.delete(index);
        reply.ending.finish(choice.finish_reason);
        const rest = choiceStream.end(choice);
        if (!rest) continue;
        // What was held goes after this chunk's own text, and before its reason for finishing.
        if (keysOf(delta).length > 0) before.push(chunkOf({ index, delta, finish_reason: null }));
        before.push(chunkOf(rest));
        choice.delta = {};
      }
      return [...before, equal(latest, event) ? event : latest];
    },
    end,
  };
}
