import { Activity } from "../conversation/activity.ts";
import type { Conversation } from "../conversation/conversation.ts";
import { writeJson } from "../formats/json/write.ts";
import type { AuditFacts } from "../pipeline/audit.ts";
import { engineOf } from "../protect/engine.ts";
import { TamisError } from "../value/errors.ts";
import { normalize } from "../value/normalize.ts";
import { type JsonObject, objectOr } from "../value/value.ts";
import { type Endpoint, endpointOf } from "./endpoints.ts";
import { type Digests, Memory } from "./memory.ts";
import { Originals } from "./originals.ts";
import type { Protocol } from "./protocol.ts";
import { Reply, type ReplyContext } from "./reply/reply.ts";
import { errorResponse, restoreResponse, withEvents, withoutBodyHeaders } from "./reply/response.ts";
import { fromStart } from "./reply/resuming.ts";
import { Attachments } from "./request/attachments.ts";
import { type Decompressor, isEmptyObject, objectIn, parseRequest, readText } from "./request/body.ts";
import type { Call } from "./request/fresh-places.ts";
import { pageTraces } from "./request/protect-place.ts";
import { RequestProtector } from "./request/protect-request.ts";
import { adaptSchemas } from "./request/schemas.ts";
import { maskWorkplaceInHeaders, maskWorkplaceInMetadata } from "./request/workplace.ts";
import type { RequestTotals } from "./request-totals.ts";
import { Attempts } from "./retry/attempts.ts";
import { RetriedTurns } from "./retry/retried-turns.ts";
import { Scope } from "./scope.ts";
import { type Contents, contentsOf } from "./shape.ts";

export type Fetch = (input: string | URL | Request, init?: RequestInit) => Promise<Response>;

/** What the wrappers of all users share. */
export interface WrapperContext {
  fetch: Fetch;
  /** Loads what writing a tool's result needs. */
  load(): Promise<void>;
  digests: Digests;
  retries: number;
  requests: RequestTotals;
  hasWarnedOfUnread?: boolean;
}

/** How a server keeps the work on its requests within its memory. */
export interface Admission {
  /** Gives the text of a request's body, or throws if there is no room to work on it. */
  admit(read: () => Promise<string>): Promise<string>;
  /** The request has been protected or refused. */
  endWork(): void;
}

const RETRY_SECONDS = 1;

/** The words are the same whether or not it is another user's, so they tell nothing of others. */
const whyUnknown = (user: string | undefined): string =>
  `has expired, ${user === undefined ? "" : "is another user's, "}or did not pass through this process`;
const unknownTurns = ({ errors }: Protocol, user: string | undefined): string =>
  `The ${errors.unknownTurns?.what} that it names ${whyUnknown(user)}. Send the whole history in its place.`;
const unknownItem = (user: string | undefined): string =>
  `It names a stored item that ${whyUnknown(user)}, so the same pseudonym may stand for two values. ` +
  "Send the items themselves (in the AI SDK, set store: false), or use keyed pseudonyms.";

const NUMBERED_EMBEDDINGS =
  "Texts for embeddings hold numbered pseudonyms, which will stand for other values in the next process. " +
  "Use keyed pseudonyms, or a vault file.";

const requestIn = (input: string | URL | Request): Request | undefined =>
  typeof input === "string" || input instanceof URL ? undefined : input;

/** A copy of the headers that a call of `fetch` would send. */
export function headersIn(input: string | URL | Request, init: RequestInit | undefined): Headers {
  return new Headers(init?.headers ?? requestIn(input)?.headers);
}

/** A browser takes a relative URL, and a client may encode the colon before the name of a method. */
export const pathIn = (input: string | URL | Request): string =>
  (requestIn(input)?.url ?? String(input)).replace(/^\w+:\/\/[^/]*|[?#].*/g, "").replace(/%3A/gi, ":");

/** A call of `fetch`, whichever way its arguments were given. */
function partsOf(input: string | URL | Request, init: RequestInit = {}) {
  const request = requestIn(input);
  return {
    method: (init.method ?? request?.method ?? "GET").toUpperCase(),
    path: pathIn(input),
    headers: headersIn(input, init),
    body: init.body ?? request?.body,
    signal: init.signal ?? request?.signal,
  };
}

/** Stands between one user's requests and the model's API. */
export class Wrapper {
  private readonly context: ReplyContext;
  private readonly requests: RequestProtector;

  constructor(
    readonly conversation: Conversation,
    private readonly shared: WrapperContext,
  ) {
    const { protector, editing = false } = conversation.options;
    const pseudonyms = protector && engineOf(protector).pseudonyms;
    const memory = new Memory(shared.digests, conversation.account);
    conversation.onErasure = (erased) => memory.forget(erased);
    const originals = new Originals(memory, pseudonyms);
    this.context = { conversation, memory, originals, editing };
    this.requests = new RequestProtector(conversation, memory, originals);
  }

  async fetch(
    input: string | URL | Request,
    given: RequestInit | undefined,
    zstd: Decompressor,
    admission?: Admission,
  ): Promise<Response> {
    const { fetch, requests: totals } = this.shared;
    const { method, path, headers, body, signal } = partsOf(input, given);
    const endpoint = endpointOf(method, path);
    const isClosed = this.conversation.redactor.isActive;
    const init = isClosed && maskWorkplaceInHeaders(headers) ? { ...given, headers } : given;
    if (endpoint && body) totals.total++;
    const isEmpty = !body || isEmptyObject(body);
    if (!endpoint && !isEmpty && !isClosed) this.warnOfUnread(`the body of ${method} ${path}`);
    const call: Call = { signal: signal ?? undefined, activity: new Activity() };
    const record = (facts: AuditFacts): Promise<void> => this.conversation.record(`${method} ${path}`, facts);
    // Work can always be cancelled. Its reply then keeps its pseudonyms.
    const isCancel = method === "POST" && !body && endpoint?.id !== undefined;
    const passes = endpoint ? isCancel && !this.context.memory.turns.get(endpoint.id as string) : isEmpty || !isClosed;

    let reply: Reply | undefined;
    let isAdmitted = admission === undefined;
    try {
      if (!passes) {
        if (!endpoint) throw unknownEndpoint(method, path);
        const read = async (): Promise<string> => (body ? readText(body, headers, zstd) : "{}");
        const text = await (admission ? admission.admit(read) : read());
        isAdmitted = true;
        const { workers } = this.conversation.options;
        await workers?.pauseFor(text.length);
        const request = parseRequest(text);
        await workers?.pauseFor(text.length);
        const { requiredMember } = endpoint.protocol;
        if (isClosed && requiredMember && !(requiredMember in request)) throw unknownEndpoint(method, path);
        reply = await this.countAndProtect(request, endpoint, call);
      }
      await record(call.activity.facts());
    } catch (error) {
      signal?.throwIfAborted();
      await record({ refused: { requests: 1 } }).catch(() => {});
      return isAdmitted ? this.refusal(error, path, endpoint) : this.refusalToAdmit(error, path);
    } finally {
      admission?.endWork();
    }
    if (!endpoint || !reply) return fetch(input, init);
    const changed = body ? { ...init, headers: withoutBodyHeaders(headers), body: writeJson(reply.request) } : init;
    const attempts = this.attemptsOf(reply, endpoint, input, { ...changed, signal }, () => record({}));
    const { target, lastEvent } = fromStart(input, endpoint.protocol.events?.resumeParameter);
    reply.resumesAfter = lastEvent;
    const { activity } = reply.scope;
    const recordReply = async (): Promise<void> => {
      if (!activity.isEmpty) await record({ ...activity.facts(), direction: "back" });
    };
    const onEnd = this.conversation.options.audit && recordReply;
    return restoreResponse(await fetch(target, changed), endpoint, reply, attempts, onEnd);
  }

  private async countAndProtect(request: JsonObject, endpoint: Endpoint, call: Call): Promise<Reply> {
    const { requests: totals } = this.shared;
    if (totals.count) await this.shared.load();
    endpoint.protocol.simplify?.(request);
    const contents = await this.readContents(request, endpoint.protocol, call);
    // A provider bills a document's text too, so that counts as the program's.
    const tokensMade = await totals.tokensIn(request);
    const reply = await this.protect(request, contents, endpoint, call);
    if (!endpoint.isCount) await totals.addTokens(tokensMade, request);
    return reply;
  }

  /** Refuses a request whose body has not been parsed. A limit is then one of size. */
  refusalToAdmit(error: unknown, path: string): Response {
    const isTooLarge = error instanceof TamisError && error.code === "limit";
    const response = this.refusal(error, path, undefined, isTooLarge ? 413 : undefined);
    if (response.status === 503) response.headers.set("retry-after", String(RETRY_SECONDS));
    return response;
  }

  private refusal(error: unknown, path: string, endpoint: Endpoint | undefined, status?: number): Response {
    const { user } = this.conversation.options;
    const isUnknown = endpoint && (error as Error).message === unknownTurns(endpoint.protocol, user);
    const failure = isUnknown ? endpoint.protocol.errors.unknownTurns : { status };
    this.shared.requests.refused++;
    const isPassing = error instanceof TamisError && error.code === "unavailable";
    const how = isPassing ? { status: 503, code: "tamis_unavailable", retries: true } : failure;
    return errorResponse(path, this.conversation.withhold(error), how);
  }

  /** Answers a call of `tamis_more`. The answer is known again when it comes back as a tool's result. */
  async answerMore(given: unknown): Promise<string> {
    const args = objectOr(typeof given === "string" ? objectIn(given) : normalize(given ?? {}));
    const { originals } = this.context;
    await this.shared.load();
    const { texts, isError } = this.conversation.answerMore(args);
    const text = texts.join("\n");
    // An error may repeat its arguments, which anyone can choose.
    const pseudonyms = isError ? [] : originals.issuedFor(writeJson(args), text);
    originals.remember("page", text, text, { pseudonyms, traces: pageTraces(text) });
    return text;
  }

  /** Gives nothing where a reply has only one attempt. @param init Of the first attempt. */
  private attemptsOf(
    reply: Reply,
    { retrying, streams }: Endpoint,
    input: string | URL | Request,
    init: RequestInit,
    record: () => Promise<void>,
  ): Attempts | undefined {
    const { fetch, retries, requests: totals } = this.shared;
    if (!retrying || retries === 0 || !reply.checksCalls) return undefined;
    const send = async (request: JsonObject, cancelled?: AbortSignal): Promise<Response> => {
      const headers = new Headers(init.headers);
      // With the same key, a provider would give the same reply.
      headers.delete("idempotency-key");
      const signal = AbortSignal.any([init.signal, cancelled].filter((one) => one instanceof AbortSignal));
      await record();
      await totals.addRetry(request);
      const response = await fetch(input, { ...init, headers, signal, body: writeJson(request) });
      return streams ? withEvents(response) : response;
    };
    const turns = new RetriedTurns(this.context.memory, retrying, reply.scope);
    return new Attempts({ retrying, retries, reply, turns, send, warn: this.conversation.options.warn });
  }

  /** What a request holds, once all that can't be protected is replaced or refused. */
  private async readContents(request: JsonObject, { request: shape }: Protocol, call: Call): Promise<Contents> {
    const { isActive, isPersonalKey } = this.conversation.redactor;
    if (isActive) maskWorkplaceInMetadata(request);
    const contents = contentsOf(request, shape, isPersonalKey);
    if (!isActive) {
      const unreadResult = contents.unreadable.find(({ isResult }) => isResult);
      if (unreadResult) this.warnOfUnread(unreadResult.what);
      return contents;
    }
    const [fault] = contents.unreadable;
    if (fault) throw new TamisError("input", `It holds ${fault.what}. ${fault.advice}.`);
    if (contents.attachments.length === 0) return contents;
    await new Attachments(this.conversation, this.context.memory).replace(contents.attachments, call);
    return contentsOf(request, shape, isPersonalKey);
  }

  /** Where nothing is hidden, what can't be read passes. */
  private warnOfUnread(what: string): void {
    if (this.shared.hasWarnedOfUnread) return;
    this.shared.hasWarnedOfUnread = true;
    this.conversation.options.warn(`tamis can't read ${what}, so it passes as it is, and no budget applies to it.`);
  }

  /** Protects a request in place, and gives what restores its reply. */
  private async protect(
    request: JsonObject,
    contents: Contents,
    { protocol, retrying, id }: Endpoint,
    call: Call,
  ): Promise<Reply> {
    if (id !== undefined) contents.references.push({ id, use: "continued" });
    const scope = new Scope(this.context.memory, contents.references);
    const { protector, user } = this.conversation.options;
    if (scope.expired.length > 0 && protector) throw new TamisError("input", unknownTurns(protocol, user));
    if (contents.places.some(({ kind }) => kind === "result")) await this.shared.load();
    await this.requests.protect(contents, scope, !protocol.textsStandAlone, call);
    if (scope.hasUnknownItem && scope.hasNumberedPseudonyms) throw new TamisError("input", unknownItem(user));
    if (protocol.makesEmbeddings && scope.hasNumberedPseudonyms && !this.conversation.hasLastingPseudonyms) {
      this.conversation.warnAll(NUMBERED_EMBEDDINGS);
    }
    adaptSchemas(contents, this.conversation);
    if (id === undefined) protocol.answerStoppedCalls?.(request, scope);
    if (retrying) new RetriedTurns(this.context.memory, retrying, scope).putBack(request);
    return new Reply(this.context, protocol, scope, request, id);
  }
}

function unknownEndpoint(method: string, path: string): TamisError {
  const advice = "Send it with a client that has no tamis.";
  return new TamisError("input", `It can't read the body of ${method} ${path}, and so can't protect it. ${advice}`);
}
