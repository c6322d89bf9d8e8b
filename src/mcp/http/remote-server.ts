/**
 * The client's side of Streamable HTTP. Each message is one POST, whose response is JSON or a stream of events. Up to
 * MCP 2025-11-25 there is a session, a GET stream for what the server says unasked, and resumption. From 2026-07-28 on,
 * each request names its version and stands alone. The client's own messages tell which applies.
 */
import { type IncomingMessage, STATUS_CODES } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { writeJson } from "../../formats/json/write.ts";
import { TamisError } from "../../value/errors.ts";
import { type JsonObject, objectOr, type Value, withMembers } from "../../value/value.ts";
import { type Packet, readPacket, statedVersionOf } from "../json-rpc.ts";
import { ConnectionFailure, type Endpoint, type HttpRequest } from "./endpoint.ts";
import { mirroredHeaders } from "./mirrored-headers.ts";
import { isEventStream, type Resumption, textsOf } from "./response-body.ts";
import { ToolMirrors } from "./tool-mirrors.ts";

export interface RemoteListener {
  onMessages(messages: JsonObject[], isBatch: boolean): Promise<void>;
  /** A request will get no response. */
  onFailure(id: Value, error: unknown): Promise<void>;
  warn(message: string): void;
}

/** One POST, and the wait for its responses. */
interface Exchange {
  /** The requests that are not answered yet, by the JSON text of their ids. */
  open: Map<string, JsonObject>;
  controller: AbortController;
  /** Whether the server got the requests, and did not turn them down. */
  mayHaveActed?: boolean;
  /** Gets the responses of a request of the proxy's own, in the listener's place. */
  results?: JsonObject[];
}

const IN_DOUBT = "The call may have been carried out: check before you repeat it.";
const RETRY_MS = 1000;
const MAX_RETRY_MS = 30_000;
const CLOSE_MS = 1000;
/** These are silent for as long as nothing happens. */
const WAITING_METHODS: Value[] = ["subscriptions/listen", "tasks/result"];

const isRequest = ({ id, method }: JsonObject): boolean => id !== undefined && method !== undefined;

export class RemoteServer {
  private readonly exchanges = new Map<Exchange, Promise<void>>();
  private readonly mirrors = new ToolMirrors(
    (params) => this.ask("tools/list", params),
    (message) => this.listener.warn(message),
  );
  /** The ids of the server's own requests. It is rightly silent until the client has answered them. */
  private readonly asked = new Set<string>();
  private sessionId: string | undefined;
  private version: string | undefined;
  private isStateless = false;
  /** What began the session, for a server that forgets it. */
  private handshake: JsonObject[] = [];
  private renewal: Promise<void> | undefined;
  private listening = new AbortController();
  private ownRequests = 0;

  constructor(
    private readonly endpoint: Endpoint,
    private readonly timeoutSeconds: number,
    private readonly listener: RemoteListener,
  ) {}

  /** Done when the next message may be sent: at once for a request, unless it begins the session. */
  async send(messages: JsonObject[], isBatch: boolean): Promise<void> {
    const [first] = messages;
    const { method } = first;
    if (isRequest(first)) this.isStateless = statedVersionOf(first.params) !== undefined;
    for (const { id, method } of messages)
      if (id !== undefined && method === undefined) this.asked.delete(writeJson(id));
    const cancelled = method === "notifications/cancelled" ? objectOr(first.params).requestId : undefined;
    if (cancelled !== undefined) this.cancel(writeJson(cancelled));
    // Closing the response has said it all.
    if (cancelled !== undefined && this.isStateless) return;
    if (method === "initialize") [this.handshake, this.sessionId, this.version] = [[first], undefined, undefined];
    if (method === "notifications/initialized") this.handshake.push(first);
    await this.renewal;
    const done = this.start(messages, isBatch);
    if (method === "initialize" || !messages.some(isRequest)) await done;
  }

  /** Done when every request is answered, but for subscriptions, which never are. */
  async settled(): Promise<void> {
    const isSubscription = ({ open }: Exchange): boolean =>
      [...open.values()].some(({ method }) => method === WAITING_METHODS[0]);
    await Promise.all([...this.exchanges].map(([exchange, done]) => isSubscription(exchange) || done));
  }

  async close(): Promise<void> {
    this.listening.abort();
    for (const { open, controller } of this.exchanges.keys()) {
      open.clear();
      controller.abort();
    }
    if (this.sessionId === undefined) return;
    const request: HttpRequest = {
      method: "DELETE",
      headers: this.sessionHeaders(),
      signal: AbortSignal.timeout(CLOSE_MS),
    };
    // A server that can't be told lets the session expire.
    (await this.endpoint.send(request).catch(() => undefined))?.destroy();
  }

  private cancel(id: string): void {
    for (const { open, controller } of this.exchanges.keys())
      if (open.delete(id) && open.size === 0) controller.abort();
  }

  private start(messages: JsonObject[], isBatch: boolean, results?: JsonObject[]): Promise<void> {
    const open = new Map(messages.filter(isRequest).map((request) => [writeJson(request.id), request]));
    const exchange: Exchange = { open, controller: new AbortController(), results };
    const hasRequests = open.size > 0;
    const done = this.post(messages, isBatch, exchange)
      .catch(async (thrown: unknown) => {
        const { reason } = exchange.controller.signal;
        const error = reason instanceof ConnectionFailure ? reason : this.endpoint.explained(thrown);
        if (error instanceof ConnectionFailure && (open.size > 0 || !hasRequests)) this.listener.warn(error.message);
        if (results) return;
        for (const { id, method } of open.values()) {
          const isInDoubt = method === "tools/call" && exchange.mayHaveActed && error instanceof ConnectionFailure;
          await this.listener.onFailure(id, isInDoubt ? new ConnectionFailure(`${error.message} ${IN_DOUBT}`) : error);
        }
      })
      .finally(() => this.exchanges.delete(exchange));
    this.exchanges.set(exchange, done);
    return done;
  }

  /** Makes a request of the proxy's own. One that fails has an empty result. */
  private async ask(method: string, params: Value): Promise<JsonObject> {
    const results: JsonObject[] = [];
    await this.start([{ jsonrpc: "2.0", id: `tamis-${++this.ownRequests}`, method, params }], false, results);
    return objectOr(results[0]?.result);
  }

  private async post(messages: JsonObject[], isBatch: boolean, exchange: Exchange): Promise<void> {
    const [first] = messages;
    const { open, controller } = exchange;
    const { signal } = controller;
    const headers = {
      "Content-Type": "application/json",
      Accept: "application/json, text/event-stream",
      ...(this.isStateless ? await this.statelessHeaders(first) : this.sessionHeaders()),
    };
    const sentSessionId = this.sessionId;
    let mayBeSilent = false;
    const timer = setTimeout(() => {
      if (mayBeSilent || this.asked.size > 0) timer.refresh();
      else
        controller.abort(
          this.endpoint.failure(`it was silent for ${this.timeoutSeconds} seconds. For slow tools, raise --timeout`),
        );
    }, this.timeoutSeconds * 1000);
    try {
      mayBeSilent = first.method === "tasks/result";
      let response = await this.endpoint.send({
        method: "POST",
        headers,
        body: writeJson(isBatch ? messages : first),
        signal,
        onSent: () => {
          exchange.mayHaveActed = true;
        },
      });
      mayBeSilent = WAITING_METHODS.includes(first.method);
      if ((response.statusCode as number) >= 400) return await this.takeRefusal(response, exchange, sentSessionId);
      if (first.method === "initialize") this.sessionId = response.headers["mcp-session-id"] as string | undefined;
      const resumption: Resumption = {};
      while (open.size > 0) {
        const failure = await this.read(response, resumption, () => timer.refresh(), exchange).catch(
          (error: unknown) => error,
        );
        if (open.size === 0) break;
        // A message that is too large would only come again.
        if (failure instanceof TamisError) throw failure;
        if (resumption.lastEventId === undefined || this.isStateless || signal.aborted) {
          throw (
            failure ??
            this.endpoint.failure("its response ended without a JSON-RPC answer. Check that --url is an MCP endpoint")
          );
        }
        await sleep(Math.min(resumption.retryMs ?? RETRY_MS, MAX_RETRY_MS), undefined, { signal });
        response = await this.openStream(resumption, signal);
        if (!isEventStream(response)) throw this.endpoint.failure("it dropped the connection, and can't resume it");
      }
      if (first.method === "notifications/initialized") void this.listen();
    } finally {
      clearTimeout(timer);
      controller.abort();
    }
  }

  private async takeRefusal(
    response: IncomingMessage,
    exchange: Exchange,
    sentSessionId: string | undefined,
  ): Promise<void> {
    const status = response.statusCode as number;
    exchange.mayHaveActed = status >= 500;
    if (status === 401 || status === 403) {
      throw this.endpoint.failure(`it denies access (status ${status}). Give its credentials with --header`);
    }
    if (status === 404 && sentSessionId !== undefined) {
      if (sentSessionId === this.sessionId) this.renewal = this.renew();
      throw this.endpoint.failure(
        "its session has ended, and it did not take this request. Try again, in a new session",
      );
    }
    let error: Value | undefined;
    for await (const text of textsOf(response, {}, () => {})) error ??= readPacket(text)?.messages[0].error;
    if (error === undefined || exchange.open.size === 0) {
      const seconds = Number(response.headers["retry-after"]);
      const wait = seconds > 0 ? `, and asks to wait ${seconds} seconds` : "";
      throw this.endpoint.failure(`it answered with status ${status} (${STATUS_CODES[status] ?? "unknown"})${wait}`);
    }
    // Such an error may have no id, and a client needs its code to find the server's version.
    const messages = [...exchange.open.values()].map(({ id }) => ({ jsonrpc: "2.0", id, error }));
    await this.deliver({ messages, isBatch: messages.length > 1 }, exchange);
  }

  private async renew(): Promise<void> {
    const [{ params }, ...notifications] = this.handshake;
    const expired = this.sessionId;
    this.sessionId = undefined;
    const { protocolVersion } = await this.ask("initialize", params);
    // The next request is then refused as this one was, and tries again.
    if (protocolVersion === undefined) this.sessionId = expired;
    else if (notifications.length > 0) await this.start(notifications, false);
  }

  private async read(
    response: IncomingMessage,
    resumption: Resumption,
    onData: () => void,
    exchange?: Exchange,
  ): Promise<void> {
    for await (const text of textsOf(response, resumption, onData)) {
      const packet = readPacket(text);
      if (packet) await this.deliver(packet, exchange);
      else if (isEventStream(response)) this.listener.warn("Dropped an event of the server's that is not JSON-RPC.");
      if (exchange?.open.size === 0) return;
    }
  }

  private async deliver(
    { messages, isBatch }: Pick<Packet, "messages" | "isBatch">,
    exchange?: Exchange,
  ): Promise<void> {
    const taken = messages.map((message) => {
      const id = writeJson(message.id ?? null);
      if (isRequest(message)) this.asked.add(id);
      if (message.method === "notifications/cancelled")
        this.asked.delete(writeJson(objectOr(message.params).requestId ?? null));
      if (message.method === "notifications/tools/list_changed") this.mirrors.forget();
      const request = message.method === undefined ? exchange?.open.get(id) : undefined;
      if (!request) return message;
      exchange?.open.delete(id);
      return message.result === undefined
        ? message
        : withMembers(message, { result: this.learnFrom(request, message.result) });
    });
    if (exchange?.results) exchange.results.push(...taken.filter(({ method }) => method === undefined));
    else await this.listener.onMessages(taken, isBatch);
  }

  /** Notes what later requests need from a result, and gives it without the tools that can't be called. */
  private learnFrom({ method, params }: JsonObject, result: Value): Value {
    const { protocolVersion, tools } = objectOr(result);
    if (method === "initialize" && typeof protocolVersion === "string") this.version = protocolVersion;
    if (method !== "tools/list" || !Array.isArray(tools) || statedVersionOf(params) === undefined) return result;
    return withMembers(result as JsonObject, { tools: this.mirrors.learn(tools) });
  }

  private sessionHeaders(): Record<string, string> {
    const { sessionId, version } = this;
    return { ...(sessionId && { "Mcp-Session-Id": sessionId }), ...(version && { "MCP-Protocol-Version": version }) };
  }

  private async statelessHeaders(message: JsonObject): Promise<Record<string, string>> {
    const version = statedVersionOf(message.params) ?? (this.version as string);
    this.version = version;
    const mirrors = message.method === "tools/call" ? await this.mirrors.of(objectOr(message.params)) : [];
    return { "MCP-Protocol-Version": version, ...mirroredHeaders(message, mirrors) };
  }

  private openStream({ lastEventId }: Resumption, signal: AbortSignal): Promise<IncomingMessage> {
    const headers = {
      Accept: "text/event-stream",
      ...this.sessionHeaders(),
      ...(lastEventId && { "Last-Event-ID": lastEventId }),
    };
    return this.endpoint.send({ method: "GET", headers, signal });
  }

  /** Reads what the server says unasked, for as long as it offers a stream for that. */
  private async listen(): Promise<void> {
    this.listening.abort();
    this.listening = new AbortController();
    const { signal } = this.listening;
    const resumption: Resumption = {};
    for (let waitMs = RETRY_MS; !signal.aborted; waitMs = Math.min(2 * waitMs, MAX_RETRY_MS)) {
      try {
        const response = await this.openStream(resumption, signal);
        if (!isEventStream(response)) return void response.destroy();
        waitMs = Math.max(resumption.retryMs ?? 0, RETRY_MS);
        await this.read(response, resumption, () => {});
      } catch {
        // No request is open here, and the next one tells the client if the server is gone.
      }
      await sleep(waitMs, undefined, { signal }).catch(() => {});
    }
  }
}
