import { createParser, type EventSourceMessage } from "eventsource-parser";
import { writeJson } from "../../formats/json/write.ts";
import type { JsonObject } from "../../value/value.ts";
import type { EventRestorer } from "../protocol.ts";
import { objectIn } from "../request/body.ts";
import { stringOr } from "../shape.ts";

/** Takes the place of an event that is held, so that the client's connection doesn't seem idle. */
const EMPTY_COMMENT = ":\n\n";

function frame({ event, id, data }: EventSourceMessage): string {
  const name = event === undefined ? "" : `event: ${event}\n`;
  return `${name}${id === undefined ? "" : `id: ${id}\n`}data: ${data.replaceAll("\n", "\ndata: ")}\n\n`;
}

/** Puts server-sent events through a restorer, and sends on at once what each chunk of bytes completes. */
export function restoreEvents(restorer: EventRestorer): TransformStream<Uint8Array, Uint8Array> {
  const decoder = new TextDecoder();
  const encoder = new TextEncoder();
  const sources = new WeakMap<JsonObject, EventSourceMessage>();
  let areNamed = false;
  let output = "";

  const write = (events: JsonObject[], id?: string): string =>
    events
      .map(
        (event) =>
          sources.get(event) ?? { event: areNamed ? stringOr(event.type) : undefined, id, data: writeJson(event) },
      )
      .map(frame)
      .join("");

  const parser = createParser({
    onEvent(message) {
      const event = objectIn(message.data);
      if (!event) {
        output += (message.data.startsWith("[DONE]") ? write(restorer.end()) : "") + frame(message);
        return;
      }
      sources.set(event, message);
      areNamed = message.event !== undefined && typeof event.type === "string";
      output += write(restorer.push(event), message.id) || EMPTY_COMMENT;
    },
    onComment(comment) {
      output += `: ${comment}\n\n`;
    },
    onRetry(milliseconds) {
      output += `retry: ${milliseconds}\n\n`;
    },
  });

  const send = (controller: TransformStreamDefaultController<Uint8Array>): void => {
    if (output !== "") controller.enqueue(encoder.encode(output));
    output = "";
  };
  return new TransformStream({
    transform(bytes, controller) {
      parser.feed(decoder.decode(bytes, { stream: true }));
      send(controller);
    },
    flush(controller) {
      // The SDKs take a last event that lacks its empty line.
      parser.feed(`${decoder.decode()}\n\n`);
      output += write(restorer.end());
      send(controller);
    },
  });
}
