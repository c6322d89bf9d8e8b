/**
 * A path that streams may give one JSON array in the place of events. Its items are turned into events on the way in, and back on the
 * way out, so that restoring and retrying know one form of stream.
 */
import { createParser } from "eventsource-parser";
import { scan } from "../../formats/json/scan.ts";
import { LIMITS } from "../../value/limits.ts";

type TextTransform = TransformStream<string, string>;

/** What stands before an item. */
const SEPARATORS = /^[\s[,]+/;

/** Line breaks in JSON are only layout. */
const eventOf = (json: string): string => `data: ${json.replace(/[\r\n]+/g, "")}\n\n`;

function itemsToEvents(): TextTransform {
  let pending = "";
  return new TransformStream({
    transform(text, controller) {
      pending += text;
      if (!text.includes("}")) return;
      pending = pending.replace(SEPARATORS, "");
      // At the array's own closing bracket, a scan would give all items before it as one.
      const { ends } = scan(pending.trimEnd().replace(/\]$/, ""), true, LIMITS.depth);
      for (const [index, end] of ends.entries()) {
        controller.enqueue(eventOf(pending.slice(ends[index - 1] ?? 0, end).replace(SEPARATORS, "")));
      }
      pending = pending.slice(ends.at(-1) ?? 0);
    },
    flush() {
      // The array that the client gets must not look whole either.
      const rest = pending.replace(SEPARATORS, "").trimEnd();
      if (rest !== "]") throw new TypeError("The provider's reply broke off before the end of its array.");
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
