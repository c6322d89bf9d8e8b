import { clone, equal, isObject, type JsonObject, objectOr, type Value, withMembers } from "../../../value/value.ts";
import type { StoppedCall } from "../../memory.ts";
import type { EventRestorer } from "../../protocol.ts";
import { CallGate } from "../../reply/call-gate.ts";
import { awaitingReason, type Sign } from "../../reply/ending.ts";
import type { ReasoningStream } from "../../reply/reasoning-stream.ts";
import type { Reply } from "../../reply/reply.ts";
import type { TextStream } from "../../reply/text-stream.ts";
import { objectIn } from "../../request/body.ts";
import type { Scope } from "../../scope.ts";
import { keep, members, objectsIn, stringOr, text } from "../../shape.ts";
import { assistantBlocks, callOf, citations, reasoning, summaryId, toolUse } from "./request.ts";

const message = members({ content: assistantBlocks, incomplete_content: assistantBlocks, stop_sequence: text });
export const isCall = (block: Value | undefined): boolean => objectOr(block).type === "tool_use";

export const resultFor = ({ id, reason }: StoppedCall): JsonObject => ({
  type: "tool_result",
  tool_use_id: id,
  is_error: true,
  content: reason,
});

export function answerStoppedCalls(body: JsonObject, scope: Scope): void {
  const { unansweredCalls } = scope;
  scope.nameLastAttempt(objectOr(body.thread), "previous_message_id");
  const [first] = objectsIn(body.messages);
  if (!first || unansweredCalls.length === 0) return;
  first.content = [
    ...unansweredCalls.map(resultFor),
    ...(Array.isArray(first.content) ? first.content : [{ type: "text", text: first.content }]),
  ];
}

export function restore(body: JsonObject, reply: Reply): void {
  if (!Array.isArray(body.content)) return;
  reply.ending.finish(body.stop_reason);
  const hadCalls = body.content.some(isCall);
  body.content = body.content.map((block) => {
    const notice = isCall(block) ? reply.noticeFor(block as JsonObject, toolUse) : undefined;
    return notice === undefined ? block : { type: "text", text: notice };
  });
  if (body.stop_reason === "tool_use" && hadCalls && !body.content.some(isCall)) body.stop_reason = "end_turn";
  for (const block of objectsIn(body.content)) if (block.type === "compaction") reply.rememberSummary(summaryId(block));
  reply.restore(body, message);
  if (reply.request.thread) reply.rememberTurn(stringOr(body.id));
}

const deltaEvent = (index: Value, delta: JsonObject): JsonObject => ({ type: "content_block_delta", index, delta });

/** A block whose text or arguments are coming. */
interface OpenBlock {
  stream: TextStream;
  type: string;
  key: string;
}

function signOf({ type, incomplete, delta }: JsonObject): Sign | undefined {
  if (type === "content_block_stop") return incomplete ? "cut" : "closes";
  if (type === "content_block_start") return "continues";
  if (type === "message_delta") return { reason: objectOr(delta).stop_reason };
  return type === "error" ? "cut" : undefined;
}

class MessageStream implements EventRestorer {
  private readonly gate = new CallGate((events) => this.judge(events));
  private readonly blocks = new Map<Value, OpenBlock>();
  private readonly summaries = new Map<Value, JsonObject>();
  private id = "";
  private hasCalls = false;
  private hasStopped = false;

  private readonly reasoning: ReasoningStream;

  constructor(private readonly reply: Reply) {
    this.reasoning = reply.reasoningStream();
  }

  push(event: JsonObject): JsonObject[] {
    const { type, index, content_block } = event;
    const opens = this.reply.checksCalls && type === "content_block_start" && isCall(content_block);
    const isOver = type === "message_delta" || type === "message_stop" || type === "error";
    const before = isOver ? this.end() : [];
    const released = this.gate.push(event, { index, opens, closes: type === "content_block_stop" });
    return before.concat(released.flatMap((next) => this.restore(next)));
  }

  end(): JsonObject[] {
    const released = this.gate.end().flatMap((event) => this.restore(event));
    const rests = [...this.blocks.keys()].flatMap((index) => this.close(index));
    if (this.reply.request.thread) this.reply.rememberTurn(this.id);
    return released.concat(rests);
  }

  private judge([{ index, content_block }, ...events]: JsonObject[]): JsonObject[] | undefined {
    const json = events.map(({ delta }) => stringOr(objectOr(delta).partial_json)).join("");
    const block = objectOr(content_block);
    const notice = this.reply.noticeFor(json === "" ? block : { ...block, input: objectIn(json) ?? json }, toolUse);
    if (notice === undefined) return undefined;
    this.hasStopped = true;
    const stop = events.find(({ type }) => type === "content_block_stop") ?? { type: "content_block_stop", index };
    // The provider leaves such a block out of its turn.
    if (stop.incomplete) this.reply.forgetStoppedCalls([stringOr(block.id)]);
    return [
      { type: "content_block_start", index, content_block: { type: "text", text: "" } },
      deltaEvent(index, { type: "text_delta", text: notice }),
      stop,
    ];
  }

  private restore(source: JsonObject): JsonObject[] {
    if (source.type === "content_block_stop") return [...this.close(source.index), source];
    const event = clone(source) as JsonObject;
    const delta = objectOr(event.delta);
    if (event.type === "content_block_start") this.open(event.index, objectOr(event.content_block));
    else if (event.type === "content_block_delta") this.restoreDelta(event.index, delta);
    else if (event.type === "message_start" && isObject(event.message)) {
      this.id = stringOr(event.message.id);
      restore(event.message, this.reply);
    } else if (event.type === "message_delta") {
      if (delta.stop_reason === "tool_use" && this.hasStopped && !this.hasCalls) delta.stop_reason = "end_turn";
      this.reply.restore(delta, message);
    }
    return [equal(event, source) ? source : event];
  }

  private open(index: Value, block: JsonObject): void {
    const { reply, blocks } = this;
    this.hasCalls ||= isCall(block);
    if (block.type === "text") {
      const stream = reply.proseStream();
      blocks.set(index, { stream, type: "text_delta", key: "text" });
      block.text = stream.push(stringOr(block.text));
      reply.restore(block, members({ citations }, keep, keep));
      return;
    }
    if (block.type === "thinking") this.reasoning.push(block, reasoning);
    if (block.type === "compaction") this.summaries.set(index, block);
    if (stringOr(block.type).endsWith("tool_use")) {
      blocks.set(index, {
        stream: reply.argumentsStream(callOf(block), true),
        type: "input_json_delta",
        key: "partial_json",
      });
    }
    reply.restore(block, assistantBlocks);
  }

  private restoreDelta(index: Value, delta: JsonObject): void {
    const block = this.blocks.get(index);
    const summary = this.summaries.get(index);
    if (block && block.type === delta.type) delta[block.key] = block.stream.push(stringOr(delta[block.key]));
    else if (delta.type === "citations_delta") this.reply.restore(delta, members({ citation: citations }));
    else if (delta.type === "thinking_delta") this.reasoning.push(delta, reasoning);
    else if (summary) this.summaries.set(index, withMembers(summary, delta));
  }

  private close(index: Value): JsonObject[] {
    const block = this.blocks.get(index);
    this.blocks.delete(index);
    this.reasoning.end();
    this.reply.rememberSummary(summaryId(this.summaries.get(index) ?? {}));
    const rest = block?.stream.end();
    return block && rest ? [deltaEvent(index, { type: block.type, [block.key]: rest })] : [];
  }
}

export const stream = (reply: Reply): EventRestorer => awaitingReason(new MessageStream(reply), reply.ending, signOf);
