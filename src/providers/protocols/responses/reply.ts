import { clone, equal, isObject, type JsonObject, objectOr, type Value, withMembers } from "../../../value/value.ts";
import type { StoppedCall } from "../../memory.ts";
import type { EventRestorer } from "../../protocol.ts";
import { CallGate } from "../../reply/call-gate.ts";
import { awaitingReason, type Sign } from "../../reply/ending.ts";
import type { Reply } from "../../reply/reply.ts";
import { resumable } from "../../reply/resuming.ts";
import type { TextStream } from "../../reply/text-stream.ts";
import type { Scope } from "../../scope.ts";
import { keep, members, objectsIn, prose, stringOr, type ToolCall } from "../../shape.ts";
import { metadata } from "../../shapes/settings.ts";
import { withMovedOffsets } from "../openai/citations.ts";
import { CALLS, callOf, items, partsOf } from "./request.ts";

/** A response repeats parts of its request. */
const response = members({ output: items, data: items, instructions: items, metadata, output_text: prose }, keep, keep);

const NOTICE_ID = "msg_tamis_";

/** Whether the program has to carry an item out. A shell in a container is the provider's, which has run it already. */
export function isCall(item: Value | undefined): boolean {
  const { type, environment } = objectOr(item);
  return Object.hasOwn(CALLS, stringOr(type)) && !stringOr(objectOr(environment).type).startsWith("container");
}

const noticePart = (notice: string): JsonObject => ({
  type: "output_text",
  text: notice,
  annotations: [],
  logprobs: [],
});

/** The message that takes the place of a call, if that is stopped. */
function noticeItem(item: JsonObject, reply: Reply): JsonObject | undefined {
  const notice = isCall(item) ? reply.noticeFor(item, items) : undefined;
  if (notice === undefined) return undefined;
  const call = callOf(item);
  const id = NOTICE_ID + call.id;
  reply.rememberItem(id, item, call);
  return { type: "message", id, role: "assistant", status: "completed", content: [noticePart(notice)] };
}

/** A grey PNG of one pixel. */
const BLANK_SCREEN =
  "data:image/png;base64,iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGNoAAAAggCBd81ytgAAAABJRU5ErkJggg==";

/** The result that tells the model why its call was stopped. A computer's has to be a screenshot, so a message follows. */
export function resultFor({ id, item: { type }, reason }: StoppedCall): JsonObject[] {
  const result = { type: `${type}_output`, call_id: id, output: reason };
  if (type === "apply_patch_call") return [{ ...result, status: "failed" }];
  if (type === "computer_call") {
    const output = { type: "computer_screenshot", image_url: BLANK_SCREEN };
    return [
      { ...result, output },
      { role: "user", content: `${reason} That is why the screenshot is blank.` },
    ];
  }
  if (type !== "shell_call") return [result];
  return [{ ...result, output: [{ stdout: "", stderr: reason, outcome: { type: "exit", exit_code: 1 } }] }];
}

export const inputOf = ({ input }: JsonObject): Value[] =>
  typeof input === "string" ? [{ role: "user", content: input }] : [input ?? []].flat();

/** The provider doesn't know a notice's id, so the notice goes back as the call that it replaced, with its result. */
export function answerStoppedCalls(body: JsonObject, scope: Scope): void {
  scope.nameLastAttempt(body, "previous_response_id");
  const owed = scope.unansweredCalls.flatMap(resultFor);
  if (owed.length === 0 && !Array.isArray(body.input)) return;
  const expanded = inputOf(body).flatMap((item): Value[] => {
    const { id, content = "tamis stopped a call." } = objectOr(item);
    if (!stringOr(id).startsWith(NOTICE_ID)) return [item];
    const stopped = scope.turnOf(stringOr(id))?.stopped[0];
    return stopped ? [stopped.item, ...resultFor(stopped)] : [{ role: "assistant", content }];
  });
  body.input = [...owed, ...expanded];
}

function moveCitations(part: JsonObject, reply: Reply): void {
  if (!Array.isArray(part.annotations)) return;
  part.annotations = objectsIn(part.annotations).map((citation) =>
    withMovedOffsets(citation, stringOr(part.text), reply),
  );
}

/** Does what has to be done with an item before it is restored. */
function takeItem(item: JsonObject, reply: Reply): void {
  if (item.type === "compaction")
    for (const key of [item.id, item.encrypted_content]) reply.rememberSummary(stringOr(key));
  else if (!stringOr(item.id).startsWith(NOTICE_ID))
    reply.rememberItem(stringOr(item.id), item, isCall(item) ? callOf(item) : undefined);
  for (const part of objectsIn(item.content)) moveCitations(part, reply);
}

export function restore(body: JsonObject, reply: Reply): void {
  reply.ending.finish(body.status);
  if (Array.isArray(body.output)) body.output = objectsIn(body.output).map((item) => noticeItem(item, reply) ?? item);
  for (const item of objectsIn(body.output)) takeItem(item, reply);
  reply.restore(body, response);
  // A response that is fetched by its id names its conversation itself.
  const { conversation = reply.idInPath && body.conversation } = reply.request;
  reply.rememberTurn(stringOr(isObject(conversation) ? conversation.id : conversation));
  reply.rememberTurn(reply.idInPath || stringOr(body.id));
}

/** The texts that come in deltas, by the name of their events: the member that repeats each when it is done. */
const STREAMED: Record<string, { key: string; form: "prose" | "json" | "code" }> = {
  "response.output_text": { key: "text", form: "prose" },
  "response.audio.transcript": { key: "transcript", form: "prose" },
  "response.refusal": { key: "refusal", form: "prose" },
  "response.function_call_arguments": { key: "arguments", form: "json" },
  "response.mcp_call_arguments": { key: "arguments", form: "json" },
  "response.custom_tool_call_input": { key: "input", form: "code" },
  "response.code_interpreter_call_code": { key: "code", form: "code" },
  "response.apply_patch_call_operation_diff": { key: "diff", form: "code" },
  "response.shell_call_command": { key: "command", form: "code" },
};

const SHELL_OUTPUT = "response.shell_call_output_content";
const SHELL_STREAMS = ["stdout", "stderr"];

export const LAST_EVENTS = ["response.completed", "response.incomplete", "response.failed", "error"];

const streamKey = ({ output_index, content_index, command_index }: JsonObject): string =>
  `${output_index} ${content_index ?? command_index}`;

function signOf({ type, item, response: whole }: JsonObject): Sign | undefined {
  if (type === "error" || objectOr(item).status === "incomplete") return "cut";
  if (LAST_EVENTS.includes(stringOr(type))) return { reason: objectOr(whole).status ?? stringOr(type).split(".")[1] };
  if (type === "response.output_item.added") return "continues";
  return stringOr(type).endsWith(".done") ? "closes" : undefined;
}

class ResponseStream implements EventRestorer {
  private readonly gate = new CallGate((events) => this.judge(events));
  /** Each with its latest delta, which is the pattern for one more. */
  private readonly open = new Map<string, { stream: TextStream; latest: JsonObject; member?: string }>();
  private readonly calls = new Map<Value, ToolCall>();

  constructor(private readonly reply: Reply) {}

  push(event: JsonObject): JsonObject[] {
    const { type, output_index: index, item } = event;
    const opens = this.reply.checksCalls && stringOr(type).startsWith("response.output_item.") && isCall(item);
    const before = LAST_EVENTS.includes(stringOr(type)) ? this.end() : [];
    const released = this.gate.push(event, { index, opens, closes: type === "response.output_item.done" });
    return before.concat(released.flatMap((next) => this.restore(next)));
  }

  end(): JsonObject[] {
    const released = this.gate.end().flatMap((event) => this.restore(event));
    return released.concat([...this.open.keys()].flatMap((key) => this.close(key)));
  }

  private judge(events: JsonObject[]): JsonObject[] | undefined {
    const last = events[events.length - 1];
    // No client carries out a call that broke off, but one may parse what it has of it.
    if (last.type !== "response.output_item.done") return [];
    const item = noticeItem(objectOr(last.item), this.reply);
    if (!item) return undefined;
    const [part] = objectsIn(item.content);
    const inItem = { output_index: last.output_index, sequence_number: last.sequence_number ?? 0 };
    const inPart = { ...inItem, item_id: item.id, content_index: 0 };
    return [
      { type: "response.output_item.added", ...inItem, item: { ...item, status: "in_progress", content: [] } },
      { type: "response.content_part.added", ...inPart, part: noticePart("") },
      { type: "response.output_text.delta", ...inPart, delta: part.text, logprobs: [] },
      { type: "response.output_text.done", ...inPart, text: part.text, logprobs: [] },
      { type: "response.content_part.done", ...inPart, part },
      { type: "response.output_item.done", ...inItem, item },
    ];
  }

  private restore(source: JsonObject): JsonObject[] {
    const { reply } = this;
    const event = clone(source) as JsonObject;
    const { item, part, annotation } = event;
    const [, name, step] = /^(.*)\.(delta|done)$/.exec(stringOr(event.type)) ?? [];
    const key = streamKey(event);
    let before: JsonObject[] = [];
    if (Object.hasOwn(STREAMED, name) && step === "delta") {
      const stream = this.open.get(key)?.stream ?? this.streamFor(name, event);
      this.open.set(key, { stream, latest: source });
      event.delta = stream.push(stringOr(event.delta));
    } else if (Object.hasOwn(STREAMED, name)) {
      before = this.close(key);
      const whole = this.streamFor(name, event);
      const written = event[STREAMED[name].key];
      if (typeof written === "string") event[STREAMED[name].key] = whole.push(written) + whole.end();
    } else if (name === SHELL_OUTPUT && step === "delta") this.pushShellOutput(key, objectOr(event.delta), source);
    else if (name === SHELL_OUTPUT) {
      before = SHELL_STREAMS.flatMap((member) => this.close(`${key} ${member}`));
      reply.restore(event, members({ output: prose }, keep, keep));
    } else if (isObject(event.response)) restore(event.response, reply);
    else if (isObject(item)) {
      this.calls.set(event.output_index, callOf(item));
      if (step === "done") {
        const keys = [...this.open.keys()].filter((open) => open.startsWith(`${event.output_index} `));
        before = keys.flatMap((open) => this.close(open));
        takeItem(item, reply);
      }
      reply.restore(item, items);
    } else if (isObject(part) && stringOr(event.type).startsWith("response.content_part.")) {
      before = this.close(key);
      moveCitations(part, reply);
      reply.restore(part, partsOf(prose));
    } else if (isObject(annotation)) {
      const written = this.open.get(key)?.stream.written ?? "";
      event.annotation = reply.restore(withMovedOffsets(annotation, written, reply), prose);
    }
    return [...before, equal(event, source) ? source : event];
  }

  private pushShellOutput(key: string, delta: JsonObject, latest: JsonObject): void {
    for (const member of SHELL_STREAMS.filter((name) => typeof delta[name] === "string")) {
      const stream = this.open.get(`${key} ${member}`)?.stream ?? this.reply.proseStream();
      this.open.set(`${key} ${member}`, { stream, latest, member });
      delta[member] = stream.push(stringOr(delta[member]));
    }
  }

  private streamFor(name: string, { output_index }: JsonObject): TextStream {
    const { form } = STREAMED[name];
    if (form === "prose") return this.reply.proseStream();
    return this.reply.argumentsStream(this.calls.get(output_index) ?? { id: "", tool: "" }, form === "json");
  }

  private close(key: string): JsonObject[] {
    const open = this.open.get(key);
    this.open.delete(key);
    const rest = open?.stream.end();
    if (!open || !rest) return [];
    const { latest, member } = open;
    return [withMembers(latest, { delta: member ? { [member]: rest } : rest, logprobs: latest.logprobs && [] })];
  }
}

export function stream(reply: Reply): EventRestorer {
  const restorer = awaitingReason(new ResponseStream(reply), reply.ending, signOf);
  const canResume = reply.request.background === true || reply.idInPath !== "";
  return canResume ? resumable(restorer, "sequence_number", reply.resumesAfter) : restorer;
}
