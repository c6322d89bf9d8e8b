import { writeJson } from "../../formats/json/write.ts";
import { clone, equal, type JsonObject } from "../../value/value.ts";
import type { Protocol } from "../protocol.ts";
import { objectIn } from "../request/body.ts";
import type { Attempts } from "../retry/attempts.ts";
import { EventStream, isStream } from "./event-stream.ts";
import type { Reply } from "./reply.ts";

/** The headers of a message whose body has been decoded and may have changed. */
export function withoutBodyHeaders(original: HeadersInit | undefined): Headers {
  const headers = new Headers(original);
  headers.delete("content-length");
  headers.delete("content-encoding");
  return headers;
}

function withBody(response: Response, body: BodyInit): Response {
  const { status, statusText, headers, url, redirected } = response;
  const copy = new Response(body, { status, statusText, headers: withoutBodyHeaders(headers) });
  return Object.defineProperties(copy, { url: { value: url }, redirected: { value: redirected } });
}

/** A provider's response, with its reply restored. An error passes as it is. */
export async function restoreResponse(
  response: Response,
  protocol: Protocol,
  reply: Reply,
  attempts: Attempts | undefined,
): Promise<Response> {
  if (!response.ok || !response.body || !protocol.restore) return response;
  if (isStream(response, reply.request) && protocol.stream) {
    const stream = new EventStream();
    const batches = stream.read(response.body);
    return withBody(response, stream.restore(attempts?.streamed(batches, stream) ?? batches, protocol.stream(reply)));
  }
  const text = await response.text();
  const first = objectIn(text);
  if (!first) return withBody(response, text);
  const body = clone((await attempts?.whole(first)) ?? first) as JsonObject;
  protocol.restore(body, reply);
  return withBody(response, equal(body, first) ? text : writeJson(body));
}

/**
 * An error in the form that the OpenAI and Anthropic clients both read. They retry no status 400, and they obey
 * `x-should-retry`.
 */
export function errorResponse(
  message: string,
  { status = 400, code = "tamis_refused", retries = false } = {},
): Response {
  const error = { type: status < 500 ? "invalid_request_error" : "api_error", code, message, param: null };
  const headers = { "content-type": "application/json", "x-should-retry": String(retries) };
  return new Response(JSON.stringify({ type: "error", error }), { status, headers });
}
