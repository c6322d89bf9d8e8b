import { writeJson } from "../../formats/json/write.ts";
import { clone, equal, type JsonObject } from "../../value/value.ts";
import { type Endpoint, errorsAt } from "../endpoints.ts";
import { objectIn } from "../request/body.ts";
import type { Attempts } from "../retry/attempts.ts";
import { arrayAsEvents, eventsAsArray } from "./array-stream.ts";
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

/** The response of a path that streams, with events in the place of an array. Others are given back. */
export function withEvents(response: Response): Response {
  if (!response.ok || !response.body || !/json/i.test(response.headers.get("content-type") ?? "")) return response;
  const events = withBody(response, arrayAsEvents(response.body));
  events.headers.set("content-type", "text/event-stream");
  return events;
}

/**
 * A provider's response, with its reply restored. An error passes as it is.
 * @param onEnd Is awaited once all has been restored that ever will be.
 */
export async function restoreResponse(
  response: Response,
  { protocol, streams }: Endpoint,
  reply: Reply,
  attempts: Attempts | undefined,
  onEnd?: () => Promise<void>,
): Promise<Response> {
  if (!response.ok || !response.body || !protocol.restore) return response;
  const events = streams ? withEvents(response) : response;
  if (events.body && isStream(events, reply) && protocol.stream) {
    const stream = new EventStream(protocol.events);
    const batches = stream.read(events.body);
    const restored = stream.restore(attempts?.streamed(batches, stream) ?? batches, protocol.stream(reply), onEnd);
    return withBody(response, events === response ? restored : eventsAsArray(restored));
  }
  const text = await response.text();
  const first = objectIn(text);
  if (!first) return withBody(response, text);
  const body = clone((await attempts?.whole(first)) ?? first) as JsonObject;
  protocol.restore(body, reply);
  await onEnd?.();
  return withBody(response, equal(body, first) ? text : writeJson(body));
}

/** An error for the client of a path. Clients retry no status 400, and some obey `x-should-retry`. */
export function errorResponse(
  path: string,
  message: string,
  { status = 400, code = "tamis_refused", retries = false } = {},
): Response {
  const body = errorsAt(path).body({ message, status, code });
  const headers = { "content-type": "application/json", "x-should-retry": String(retries) };
  return new Response(writeJson(body), { status, headers });
}
