import type { Activity } from "../conversation/activity.ts";
import { Conversation, type ConversationOptions } from "../conversation/conversation.ts";
import type { CopiedTask, WorkState } from "../conversation/workers.ts";
import { parseJson } from "../formats/json/parser.ts";
import { writeJson } from "../formats/json/write.ts";
import { isContainer, type JsonObject, objectOr, type Value, withMembers } from "../value/value.ts";
import { isMediaType } from "./fields.ts";
import { protectCall, protectEnvelope, protectResult } from "./protocol.ts";
import { readsOfCall, readsOfResponse } from "./reads.ts";
import { ownResult, type Request } from "./requests.ts";
import { fitResource } from "./resource-result.ts";
import { Tools } from "./tools.ts";
import { type ShownUris, Uris } from "./uris.ts";

/** Their results tell what the server offers, which only the main thread keeps. */
const DESCRIBING_METHODS = ["initialize", "server/discover", "tools/list"];

interface Protected<Message> {
  result: Message;
  shown: ShownUris;
}

/** A message as a thread gets it. JSON keeps its numbers' digits and its keys' order, which a copy would not. */
interface MessageInput {
  json: string;
  request: Request | undefined;
  keepStructured: boolean;
}

/** How much protection has to read of a value. Media pass unread. */
function charactersIn(value: Value): number {
  if (!isContainer(value)) return typeof value === "string" ? value.length : 1;
  const { mimeType, data, blob } = objectOr(value);
  const media = isMediaType(mimeType) ? (data ?? blob) : undefined;
  let characters = 0;
  for (const member of Object.values(value)) characters += member === media ? 0 : charactersIn(member) + 1;
  return characters;
}

/** Protects what a server says: its responses, its requests and its notifications. */
export class ServerMessages {
  readonly tools: Tools;
  readonly uris: Uris;

  constructor(
    private readonly conversation: Conversation,
    private readonly keepStructured = false,
  ) {
    this.uris = new Uris(conversation);
    this.tools = new Tools(conversation, this.uris, keepStructured);
  }

  get state(): WorkState {
    const states = [this.tools.state, this.uris.state];
    return { given: states.flatMap(({ given }) => given), returned: states.flatMap(({ returned }) => returned) };
  }

  /** @param request The client's, where the message answers one. */
  async protect(message: JsonObject, request: Request | undefined, activity: Activity): Promise<Protected<JsonObject>> {
    const { conversation, keepStructured } = this;
    const { workers } = conversation.options;
    if (DESCRIBING_METHODS.includes(request?.method ?? "") || !workers?.isLarge(charactersIn(message))) {
      const reads = (): Value[] => readsOf(message, request);
      return conversation.transact(() => this.protectNow(message, request), reads, undefined, activity);
    }
    const plainRequest = request && { ...request, id: null, taskId: String(request.taskId), held: [] };
    const input = (): MessageInput => ({ json: writeJson(message), request: plainRequest, keepStructured });
    const { result, shown } = await workers.run<Protected<string>>(conversation, {
      input,
      state: this.state,
      activity,
    });
    return { result: parseJson(result) as JsonObject, shown };
  }

  /** The work of one transaction. */
  protectNow(message: JsonObject, request: Request | undefined): Protected<JsonObject> {
    return this.uris.noting(() =>
      isCall(message) ? protectCall(message, this.tools) : this.response(message, request),
    );
  }

  private response(response: JsonObject, request: Request | undefined): JsonObject {
    const { result } = response;
    if (request?.method === "tools/list" && this.tools.areOnlyOwn(response.error)) return this.ownToolList(request);
    const envelope = protectEnvelope(response, this.tools.contextOf(request?.tool));
    return withMembers(envelope, {
      result: request && result !== undefined ? this.resultOf(request, result) : undefined,
      error: request?.method === "tools/call" ? this.tools.fitError(envelope.error) : envelope.error,
    });
  }

  /** The list of a server that has no tools. From MCP 2026-07-28 on, a list says how long it may be kept. */
  private ownToolList(request: Request): JsonObject {
    const list = this.tools.list({ tools: [] }, true) as JsonObject;
    return ownResult(request, request.isStateless ? { ...list, ttlMs: 0, cacheScope: "private" } : list);
  }

  private resultOf({ method, tool, taskId, isFirstPage }: Request, result: Value): Value {
    if (method === "tools/call") return this.tools.result(result, tool);
    if (method === "tasks/result") return this.tools.taskResult(result, taskId);
    const hidden = protectResult(method, result, this.tools);
    if (method === "initialize" || method === "server/discover") return this.tools.greeting(hidden);
    if (method === "resources/read") return fitResource(result, hidden, this.conversation, this.tools.guard);
    return method === "tools/list" ? this.tools.list(hidden, isFirstPage) : hidden;
  }
}

/** Whether a message is a request or a notification. */
export const isCall = ({ method }: JsonObject): boolean => typeof method === "string";

const readsOf = (message: JsonObject, request: Request | undefined): Value[] =>
  isCall(message) ? readsOfCall(message) : readsOfResponse(message, request?.method);

export function copyMessageTask(options: ConversationOptions, input: MessageInput): CopiedTask<Protected<string>> {
  const { json, request, keepStructured } = input;
  const conversation = new Conversation(options);
  const messages = new ServerMessages(conversation, keepStructured);
  const message = parseJson(json) as JsonObject;
  const work = (): Protected<string> => {
    const { result, shown } = messages.protectNow(message, request);
    return { result: writeJson(result), shown };
  };
  return { conversation, state: messages.state, work, reads: () => readsOf(message, request) };
}
