import { clone, equal, isObject, type JsonObject, objectOr, type Value, withMembers } from "../../value/value.ts";
import type { StoppedCall } from "../memory.ts";
import type { EventRestorer, Protocol } from "../protocol.ts";
import { CallGate } from "../reply/call-gate.ts";
import { withMovedOffsets } from "../reply/citations.ts";
import { awaitingReason, type Sign } from "../reply/ending.ts";
import type { Reply } from "../reply/reply.ts";
import { resumable } from "../reply/resuming.ts";
import type { TextStream } from "../reply/text-stream.ts";
import type { Scope } from "../scope.ts";
import {
  all,
  attachment,
  byMember,
  byType,
  file,
  fixed,
  keep,
  kept,
  media,
  members,
  modelId,
  objectsIn,
  parsedCopy,
  prose,
  reference,
  type Shape,
  stringOr,
  type ToolCall,
  text,
  unreadable,
} from "../shape.ts";
import { argumentsOf, hasScriptCaller, resultOf, unknownBlock } from "../shapes/calls.ts";
import { reasoning } from "../shapes/reasoning.ts";
import { metadata, withSettings } from "../shapes/settings.ts";
import { offeredTool, outputSchema, schema, toolChoice } from "../shapes/tools.ts";

const partsOf = (ofText: Shape, ofOthers?: Shape): Shape =>
  byType(
    {
      input_text: members({ text: ofText }),
      output_text: members({ text: ofText, annotations: prose, logprobs: keep, parsed: parsedCopy }),
      refusal: members({ refusal: ofText }),
      input_file: attachment(members({ file_data: file, file_url: media, detail: keep }), "input_text"),
      input_image: attachment(media, "input_text"),
      output_audio: members({ transcript: ofText, data: keep }),
      reasoning_text: reasoning,
      input_audio: keep,
    },
    ofText,
    ofOthers,
  );

/** A built-in tool has no name, so `shell_call` is a call of the tool `shell`. */
const callOf = (item: JsonObject): ToolCall => ({
  id: stringOr(item.call_id ?? item.id),
  tool: stringOr(item.name) || stringOr(item.type).replace(/_call$/, ""),
  isForScript: hasScriptCaller(item),
});

const CALL_NAMES = kept("name namespace caller server_label execution created_by agent");
const jsonArguments = argumentsOf(callOf, true);
const plainArguments = argumentsOf(callOf, false);

/** The calls that the program carries out. */
const CALLS: Record<string, Shape> = {
  function_call: members({ ...CALL_NAMES, arguments: jsonArguments, parsed_arguments: parsedCopy }),
  custom_tool_call: members({ ...CALL_NAMES, input: plainArguments }),
  apply_patch_call: members({ ...CALL_NAMES, operation: plainArguments }),
  shell_call: members({ ...CALL_NAMES, action: plainArguments }),
  local_shell_call: members({ ...CALL_NAMES, action: plainArguments }),
  computer_call: members({ action: plainArguments, actions: plainArguments, pending_safety_checks: keep }),
};

const outputOf = (content: Shape, textType?: string): Shape =>
  members({
    ...CALL_NAMES,
    output: resultOf(({ call_id, id }) => ({ callId: stringOr(call_id ?? id) }), content, textType),
  });

const toolOutput = outputOf(partsOf(text, unknownBlock), "input_text");
const textOutput = outputOf(byType({}, text, unknownBlock));

const environment = members(
  {
    skills: byType({ inline: unreadable("a skill in a zip file", "Upload it with a client that has no tamis") }),
    ...kept("memory_limit network_policy"),
  },
  keep,
);

const tool = withSettings({
  name: offeredTool,
  description: text,
  parameters: schema,
  input_schema: schema,
  output_schema: outputSchema,
  tools: (slot, contents) => tool(slot, contents),
  format: members({ syntax: keep }),
  environment,
  container: environment,
  ...kept("allowed_callers allowed_tools execution require_approval server_label"),
  ...kept("filters ranking_options search_content_types search_context_size user_location"),
  ...kept("action background input_fidelity input_image_mask moderation output_format quality size"),
});

const storedItem = reference("alone");
const userMessage = members({ content: partsOf(text), phase: keep });

const message = byMember(
  "role",
  {
    assistant: members({ content: partsOf(prose), phase: keep }),
    system: fixed(userMessage),
    developer: fixed(userMessage),
    "": all(storedItem, members({})),
  },
  text,
  userMessage,
);

/** A call that the provider carried out. It ran on pseudonyms, as the model did. */
const serverCall = members(
  { ...CALL_NAMES, fingerprint: keep, outputs: byType({ image: keep }, prose, prose) },
  prose,
  prose,
);
const agentParts = partsOf(prose, prose);
const toolList = members({ ...CALL_NAMES, tools: fixed(tool) });

export const items = byType(
  {
    "": message,
    message: all(reference("beside"), message),
    item_reference: storedItem,
    compaction: members({ encrypted_content: reference("beside") }),
    ...CALLS,
    function_call_output: toolOutput,
    custom_tool_call_output: toolOutput,
    apply_patch_call_output: textOutput,
    local_shell_call_output: textOutput,
    shell_call_output: outputOf(members({ stdout: text, stderr: text })),
    computer_call_output: members({ output: members({ image_url: keep }), acknowledged_safety_checks: keep }),
    tool_search_call: members({ ...CALL_NAMES, arguments: plainArguments }),
    mcp_call: members({ ...CALL_NAMES, arguments: jsonArguments, output: prose, error: prose }),
    multi_agent_call: members({ ...CALL_NAMES, action: keep, arguments: jsonArguments }),
    multi_agent_call_output: members({ ...CALL_NAMES, action: keep, output: agentParts }),
    agent_message: members({ ...kept("agent author recipient"), content: agentParts }),
    mcp_approval_request: members({ ...CALL_NAMES, arguments: jsonArguments }),
    code_interpreter_call: members({ code: plainArguments, outputs: byType({ image: keep }, prose, prose) }),
    file_search_call: serverCall,
    web_search_call: serverCall,
    program: serverCall,
    program_output: serverCall,
    additional_tools: toolList,
    tool_search_output: toolList,
    mcp_list_tools: toolList,
    reasoning,
    image_generation_call: keep,
  },
  text,
);

const variables: Shape = (slot, contents) => {
  const names = Object.keys(objectOr(slot.value));
  const variable = byType({}, members({}), partsOf(text));
  members(Object.fromEntries(names.map((name) => [name, variable])))(slot, contents);
};

const request = withSettings({
  model: modelId,
  previous_response_id: reference("continued"),
  conversation: reference("continued"),
  tools: fixed(tool),
  text: fixed(members({ verbosity: keep, format: members({ name: keep, description: text, schema }) })),
  prompt: members({ version: keep, variables }),
  instructions: fixed(items),
  input: items,
  items,
  metadata,
  tool_choice: toolChoice,
  ...kept("include moderation prompt_cache_options prompt_cache_retention reasoning service_tier truncation"),
});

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
function answerStoppedCalls(body: JsonObject, scope: Scope): void {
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

function restore(body: JsonObject, reply: Reply): void {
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

function stream(reply: Reply): EventRestorer {
  const restorer = awaitingReason(new ResponseStream(reply), reply.ending, signOf);
  const canResume = reply.request.background === true || reply.idInPath !== "";
  return canResume ? resumable(restorer, "sequence_number", reply.resumesAfter) : restorer;
}

/** OpenAI's Responses, with their count of tokens, compaction and stored conversations. */
export const responses: Protocol = {
  request,
  answerStoppedCalls,
  restore,
  stream,
  resumeParameter: "starting_after",
};
