import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import type { ReadableStream as NodeWebStream } from "node:stream/web";
import { otherUser } from "../protect/vault/user.ts";
import { describeMoreTool } from "../providers/more-tool.ts";
import { errorResponse } from "../providers/reply/response.ts";
import { MAX_BODY_BYTES, tooLarge } from "../providers/request/body.ts";
import { USER_HEADER, type Users } from "../providers/users.ts";
import { pathIn, type Wrapper } from "../providers/wrapper.ts";
import { TamisError } from "../value/errors.ts";
import { GatewayLoad, type Ticket } from "./gateway-load.ts";
import { headersOf } from "./gateway-upstream.ts";
import { isOwnHost, LOOPBACK, listenOnLoopback } from "./loopback.ts";
import { fitsLater, neverFits } from "./workload.ts";
import { zstdDecompressor } from "./zstd.ts";

/** `GET` gives the definition of `tamis_more`, and `POST` answers its arguments. It stands after the base URL. */
const MORE_ROUTE = "/tamis/more";

export interface Gateway {
  /** What a client takes in place of the upstream's. */
  baseUrl: string;
  close(): void;
}

/** A web page may not use the gateway, unless it is served from this machine. */
function isForeign({ headers }: IncomingMessage): boolean {
  const { host = "", origin } = headers;
  if (!isOwnHost(host)) return true;
  if (origin === undefined) return headers["sec-fetch-site"] === "cross-site";
  return !isOwnHost(origin.replace(/^https?:\/\//, ""));
}

/** Gives the reason where a body is not taken. It reads to the end, since a client listens only once it has written. */
async function readBody(request: IncomingMessage, ticket: Ticket): Promise<Buffer<ArrayBuffer> | TamisError> {
  const chunks: Buffer[] = [];
  const { maxBytes } = ticket;
  const takes = (bytes: number): boolean => bytes <= maxBytes && ticket.holds(bytes);
  let isTaken = takes(Number(request.headers["content-length"] ?? 0));
  let size = 0;
  for await (const chunk of request) {
    size += chunk.length;
    isTaken &&= takes(size);
    if (isTaken) chunks.push(chunk);
    else chunks.length = 0;
  }
  if (isTaken) return Buffer.concat(chunks);
  if (size > MAX_BODY_BYTES) return tooLarge();
  return size > maxBytes ? neverFits() : fitsLater();
}

const basePathOf = (upstream: URL): string => upstream.pathname.replace(/\/+$/, "");

/** A request's address upstream, which is always under the base URL, whether or not the client repeats its path. */
function targetOf(requested: string, upstream: URL): URL {
  const { pathname, search } = new URL(`http://${LOOPBACK}/${requested.replace(/^\/+/, "")}`);
  const base = basePathOf(upstream);
  const target = new URL(upstream);
  target.pathname = `${pathname}/`.startsWith(`${base}/`) ? pathname : base + pathname;
  target.search = [upstream.search.slice(1), search.slice(1)].filter(Boolean).join("&");
  return target;
}

async function answerMore(wrapper: Wrapper, path: string, init: RequestInit, ticket: Ticket): Promise<Response> {
  let args: string;
  try {
    args = await ticket.admit(async () => String(init.body ?? ""));
  } catch (error) {
    return wrapper.refusalToAdmit(error, path);
  }
  return new Response(await wrapper.answerMore(args));
}

async function forward(
  wrapper: Wrapper,
  upstream: URL,
  requested: string,
  init: RequestInit,
  ticket: Ticket,
): Promise<Response> {
  const target = targetOf(requested, upstream);
  if (target.pathname === basePathOf(upstream) + MORE_ROUTE) {
    if (init.method !== "POST") return Response.json(describeMoreTool());
    return answerMore(wrapper, target.pathname, init, ticket);
  }
  const response = await wrapper.fetch(target, init, zstdDecompressor, ticket);
  if (response.status < 300 || response.status >= 400 || !response.headers.has("location")) return response;
  // The client would follow it, with its own unprotected body.
  await response.body?.cancel();
  return errorResponse(
    target.pathname,
    "The upstream redirects, which tamis doesn't follow. Give --upstream the final URL.",
    {
      status: 502,
    },
  );
}

async function answer(
  users: Users,
  upstream: URL,
  request: IncomingMessage,
  signal: AbortSignal,
  ticket: Ticket,
): Promise<Response> {
  const path = pathIn(request.url as string);
  if (isForeign(request)) {
    return errorResponse(path, `tamis serves only programs on this machine, as ${LOOPBACK} or localhost.`, {
      status: 403,
    });
  }
  if (request.headers.upgrade?.toLowerCase() === "websocket") {
    return errorResponse(path, "tamis can't read a WebSocket. Use HTTP.", { status: 426 });
  }
  const body = await readBody(request, ticket);
  if (body instanceof TamisError) return users.wrapperOf().refusalToAdmit(body, path);
  if ((request.headersDistinct[USER_HEADER]?.length ?? 0) > 1) {
    return errorResponse(path, users.conversation.withhold(otherUser(`The header ${USER_HEADER}`)));
  }
  const init = {
    method: request.method,
    headers: headersOf(request),
    body: body.length > 0 ? body : undefined,
    signal,
  };
  return users.route(path, init.headers, undefined, (wrapper) =>
    forward(wrapper, upstream, request.url as string, init, ticket),
  );
}

/** Of a foreign error, only the code is told, since its message may quote a header. */
function failure(path: string, error: unknown): Response {
  if (error instanceof TamisError) return errorResponse(path, `tamis can't answer. ${error.message}`, { status: 502 });
  const { code, name } = error as NodeJS.ErrnoException;
  const message = `tamis got no whole answer from the upstream (${code ?? name}).`;
  return errorResponse(path, message, { status: 502, code: "tamis_upstream_failed", retries: true });
}

async function send({ status, headers, body }: Response, response: ServerResponse): Promise<void> {
  response.writeHead(status, [...headers].flat()).flushHeaders();
  if (body) await pipeline(Readable.fromWeb(body as NodeWebStream), response);
  else response.end();
}

/** Serves its users' wrappers to this machine only. Port 0 takes any free port. */
export async function serveGateway(users: Users, upstream: URL, port: number): Promise<Gateway> {
  const load = new GatewayLoad();
  const server = createServer((request, response) => {
    const ticket = load.open(String(request.headers[USER_HEADER] ?? ""), "content-encoding" in request.headers);
    const controller = new AbortController();
    response.on("close", () => response.writableFinished || controller.abort());
    answer(users, upstream, request, controller.signal, ticket)
      .catch((error) => failure(pathIn(request.url as string), error))
      .then((result) => send(result, response))
      .catch(() => response.destroy())
      .finally(ticket.end);
  });
  const origin = await listenOnLoopback(server, port);
  return { baseUrl: origin + basePathOf(upstream), close: () => server.close().closeAllConnections() };
}
