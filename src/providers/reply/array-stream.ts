/**
 * A path that streams may give one JSON array in the place of events. Its items are turned into events on the way in, and back on the
 * way out, so that restoring and retrying know one form of stream.
 */
import { createParser } from "eventsource-parser";
import { scan } from "../../formats/json/scan.ts";
import { LIMITS } from "../../value/limits.ts";

type TextTransform = TransformStream<string, string>;

/** Line breaks in JSON are only layout. */
const eventOf = (json: string): string => `data: ${json.replace(/[\r\n]+/g, "")}\n\n`;

function itemsToEvents(): TextTransform {
  let pending = "";
  return new TransformStream({
    transform(text, controller) {
      pending += text;
      if (!text.includes("}")) return;
      for (;;) {
        pending = pending.replace(/^[\s[,]+/, "");
        const [end] = pending.startsWith("{") ? scan(pending, true, LIMITS.depth).ends : [];
        if (end === undefined) return;
        controller.enqueue(eventOf(pending.slice(0, end)));
        pending = pending.slice(end);
      }
    },
    flush() {
      // The array that the client gets must not look whole either.
      if (pending.trim() !== "]") throw new TypeError("The provider's reply broke off before the end of its array.");
    },
  });
}

function eventsToItems(): TextTransform {
  const items: string[] = [];
  const parser = createParser({ onEvent: ({ data }) => items.push(data) });
  let count = 0;
  return new TransformStream({
    start: (controller) => controller.enqueue("["),
    transform(text, controller) {
      parser.feed(text);
      for (const item of items.splice(0)) controller.enqueue(count++ === 0 ? item : `,\r\n${item}`);
    },
    flush: (controller) => controller.enqueue("]"),
  });
}

const through = (body: ReadableStream<Uint8Array>, transform: TextTransform): ReadableStream<Uint8Array> =>
  (body as ReadableStream<BufferSource>)
    .pipeThrough(new TextDecoderStream())
    .pipeThrough(transform)
    .pipeThrough(new TextEncoderStream());

export const arrayAsEvents = (body: ReadableStream<Uint8Array>): ReadableStream<Uint8Array> =>
  through(body, itemsToEvents());

export const eventsAsArray = (body: ReadableStream<Uint8Array>): ReadableStream<Uint8Array> =>
  through(body, eventsToItems());
