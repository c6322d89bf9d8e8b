import type { IncomingMessage } from "node:http";
import { createParser } from "eventsource-parser";
import { ensureRoomToProtect, maxMessageLength, neverFits } from "../../node/workload.ts";
import { LIMITS, tooLarge } from "../../value/limits.ts";

/** How to go on with a stream of events that ends early: MCP 2025-11-25, "Resumability and Redelivery". */
export interface Resumption {
  lastEventId?: string;
  retryMs?: number;
}

export const isEventStream = ({ headers }: IncomingMessage): boolean =>
  /^text\/event-stream/i.test(headers["content-type"] ?? "");

function* admitted(texts: string[]): Generator<string> {
  for (const text of texts) {
    ensureRoomToProtect(text);
    yield text;
  }
}

/**
 * The JSON texts of a response: its whole body, or the data of each event.
 * @param onData Called whenever anything comes, a keep-alive comment too.
 */
export async function* textsOf(
  response: IncomingMessage,
  resumption: Resumption,
  onData: () => void,
): AsyncGenerator<string> {
  const texts: string[] = [];
  const parser = createParser({
    onEvent({ event = "message", id, data }) {
      resumption.lastEventId = id ?? resumption.lastEventId;
      if (event === "message" && data !== "") texts.push(data);
    },
    onRetry(retryMs) {
      resumption.retryMs = retryMs;
    },
  });
  const hasEvents = isEventStream(response);
  const maxPending = maxMessageLength();
  let body = "";
  let pendingCharacters = 0;
  for await (const chunk of response.setEncoding("utf8") as AsyncIterable<string>) {
    onData();
    if (hasEvents) parser.feed(chunk);
    else body += chunk;
    pendingCharacters = texts.length > 0 || /^:.*\s*$/.test(chunk) ? 0 : pendingCharacters + chunk.length;
    if (pendingCharacters > LIMITS.memory) throw tooLarge("A message");
    if (pendingCharacters > maxPending) throw neverFits();
    yield* admitted(texts.splice(0));
  }
  if (body.trim() !== "") yield* admitted([body]);
}
