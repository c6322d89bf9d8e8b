import { Activity } from "../conversation/activity.ts";
import { Conversation, type ConversationOptions } from "../conversation/conversation.ts";
import { writeJson } from "../formats/json/write.ts";
import { ensureRoomToProtect } from "../node/workload.ts";
import { mayHoldPseudonym } from "../protect/vault/pseudonyms.ts";
import { type JsonObject, objectOr, type Value, withMembers } from "../value/value.ts";
import { namesResource, restoreMessage } from "./arguments.ts";
import { errorResponse, INVALID_REQUEST, idOfUnreadRequest } from "./json-rpc.ts";
import { ownResult, type Request, Requests } from "./requests.ts";
import { isCall, ServerMessages } from "./server-messages.ts";
import { type Tools, toolError } from "./tools.ts";
import type { Uris } from "./uris.ts";

export interface SessionOptions extends ConversationOptions {
  keepStructured?: boolean;
}

/** The messages that go to either side, in answer to some that came. */
export interface Delivery {
  toServer: JsonObject[];
  toClient: JsonObject[];
}

/** Where messages are going, while those of one batch are handled. */
interface Outbox {
  onward: JsonObject[];
  back: JsonObject[];
}

/** What an audit record calls a message. A response has no method. */
const endpointOf = (method: Value = "response", tool?: string): string =>
  tool === undefined ? String(method) : `${method} ${tool}`;

/** The messages between one client and one server. It knows nothing of their transport. */
export class Session {
  readonly conversation: Conversation;
  private readonly serverMessages: ServerMessages;
  private readonly tools: Tools;
  private readonly uris: Uris;
  private readonly requests = new Requests();

  constructor(private readonly options: SessionOptions) {
    this.conversation = new Conversation(options);
    this.serverMessages = new ServerMessages(this.conversation, options.keepStructured);
    this.uris = this.serverMessages.uris;
    this.tools = this.serverMessages.tools;
  }

  /** Whether the server owes the client a response. */
  get isWaiting(): boolean {
    return this.requests.size > 0;
  }

  /** @param messages One message, or those of a batch. */
  async fromClient(messages: JsonObject[]): Promise<Delivery> {
    const outbox: Outbox = { onward: [], back: [] };
    for (const message of messages) await this.takeFromClient(message, outbox);
    return { toServer: outbox.onward, toClient: this.requests.holdForBatch(outbox.onward, outbox.back) };
  }

  /** @param messages One message, or those of a batch. */
  async fromServer(messages: JsonObject[]): Promise<Delivery> {
    const outbox: Outbox = { onward: [], back: [] };
    for (const message of messages) {
      if (isCall(message)) await this.takeCall(message, outbox);
      else await this.takeResponse(message, outbox);
    }
    return { toClient: outbox.onward, toServer: outbox.back };
  }

  /** The error for a line of the client's that there is no memory to read. */
  refusalForSize(line: Buffer): JsonObject | undefined {
    try {
      ensureRoomToProtect(line);
      return undefined;
    } catch (error) {
      return errorResponse(idOfUnreadRequest(line) ?? null, this.conversation.withhold(error));
    }
  }

  /** Ends a request whose response can't be had. Gives the client's messages, and none if no such request is open. */
  fail(id: Value | undefined, error: unknown): JsonObject[] {
    const request = this.requests.close(id);
    return request ? [this.failure(request.id, request, error), ...request.held] : [];
  }

  /** Errors for a request that will never be answered or, without an id, for all that are open. */
  abandon(reason: string, id?: Value): JsonObject[] {
    const requests = id === undefined ? this.requests.closeAll() : [this.requests.close(id) ?? []].flat();
    return requests.flatMap(({ id, held }) => [errorResponse(id, reason), ...held]);
  }

  /** Tells the person something. */
  warn(message: string): void {
    this.options.warn(this.conversation.redactor.scrub(message));
  }

  private async takeFromClient(message: JsonObject, { onward, back }: Outbox): Promise<void> {
    const { id, method } = message;
    const params = objectOr(message.params);
    if (method === "notifications/cancelled") {
      for (const reply of this.requests.close(params.requestId)?.held ?? []) back.push(reply);
    }
    const isRequest = typeof method === "string" && id !== undefined;
    const request = isRequest ? this.requests.open(id, method, params) : undefined;
    if (isRequest && !request) {
      back.push(errorResponse(id, "A request with this id is still open.", INVALID_REQUEST));
      return;
    }
    const reply = (response: JsonObject): void => {
      this.requests.close(id);
      back.push(response);
    };
    if (request) this.tools.noteClient(params);
    try {
      const call = method === "tools/call" ? this.tools.withChoicesRestored(params) : undefined;
      const activity = new Activity();
      const answer = request && call && this.conversation.counted(activity, () => this.tools.answer(call));
      const sent = call && call !== params ? withMembers(message, { params: call }) : message;
      const restored = answer ? undefined : await this.restored(sent, activity);
      const endpoint = endpointOf(method, request?.tool);
      if (!activity.isEmpty) await this.conversation.record(endpoint, { ...activity.facts(), direction: "back" });
      else if (answer) await this.conversation.record(endpoint, {});
      if (request && answer) reply(ownResult(request, answer));
      else onward.push(restored as JsonObject);
    } catch (error) {
      const reason = this.conversation.withhold(error);
      if (request) reply(errorResponse(request.id, reason));
      else if (id !== undefined) onward.push(errorResponse(id, reason));
    }
  }

  private async restored(message: JsonObject, activity: Activity): Promise<JsonObject> {
    const restore = (): JsonObject => restoreMessage(message, this.conversation, this.uris);
    if (this.options.restores && mayHoldPseudonym(writeJson(message))) {
      return this.conversation.transact(restore, undefined, undefined, activity);
    }
    return namesResource(message) ? restore() : message;
  }

  /** @param request The client's, where the server's message answers one. */
  private async protected(message: JsonObject, request?: Request): Promise<JsonObject> {
    const { conversation } = this;
    const endpoint = isCall(message) ? endpointOf(message.method) : endpointOf(request?.method, request?.tool);
    const activity = new Activity();
    const { result, shown } = await this.serverMessages.protect(message, request, activity).catch(async (error) => {
      await conversation.record(endpoint, { refused: { results: 1 } }).catch(() => {});
      throw error;
    });
    // A notification in which nothing is hidden gets no audit record, since progress alone makes many.
    const isNotification = isCall(message) && message.id === undefined;
    if (!isNotification || !activity.isEmpty) await conversation.record(endpoint, activity.facts());
    this.uris.remember(shown);
    return result;
  }

  /** A request of the server's. Its id is the server's own, and means nothing among the client's. */
  private async takeCall(call: JsonObject, { onward, back }: Outbox): Promise<void> {
    try {
      onward.push(await this.protected(call));
    } catch (error) {
      const reason = this.conversation.withhold(error);
      if (call.id !== undefined) back.push(errorResponse(call.id, reason));
    }
  }

  private async takeResponse(response: JsonObject, { onward }: Outbox): Promise<void> {
    const { id = null, result } = response;
    const request = this.requests.close(response.id);
    if (!request && result !== undefined) {
      // A client may still take it, as the official one takes "1" for 1, and nothing says which rules it needs.
      onward.push(errorResponse(id, "tamis withheld a result for a request that was cancelled or never made."));
      return;
    }
    onward.push(await this.protected(response, request).catch((error) => this.failure(id, request, error)));
    for (const reply of request?.held ?? []) onward.push(reply);
  }

  private failure(id: Value, request: Request | undefined, error: unknown): JsonObject {
    const reason = this.conversation.withhold(error);
    const isToolResult = request?.method === "tools/call" || request?.method === "tasks/result";
    return isToolResult ? ownResult(request, toolError(reason)) : errorResponse(id, reason);
  }
}
