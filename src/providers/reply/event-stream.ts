import { createParser, type EventSourceMessage } from "eventsource-parser";
import { writeJson } from "../../formats/json/write.ts";
import type { JsonObject } from "../../value/value.ts";
import type { EventFraming, EventRestorer } from "../protocol.ts";
import { objectIn } from "../request/body.ts";
import { stringOr } from "../shape.ts";
import type { Reply } from "./reply.ts";

/** An event, or the text of a frame that passes as it is. */
export type Piece = JsonObject | string;

/** Takes the place of an event that is held, so that the client's connection doesn't seem idle. */
export const EMPTY_COMMENT = ":\n\n";

export function isStream({ headers }: Response, { protocol, request }: Reply): boolean {
  const type = headers.get("content-type") ?? "";
  const askedBy = protocol.events?.askedBy;
  const isAsked = askedBy !== undefined && request[askedBy] === true;
  return /event-stream/i.test(type) || (isAsked && !/json/i.test(type));
}

function frame({ event, id, data }: EventSourceMessage): string {
  const name = event === undefined ? "" : `event: ${event}\n`;
  return `${name}${id === undefined ? "" : `id: ${id}\n`}data: ${data.replaceAll("\n", "\ndata: ")}\n\n`;
}

/** Reads and writes the server-sent events of one reply. An event that is not changed is written as it came. */
export class EventStream {
  private readonly sources = new WeakMap<JsonObject, EventSourceMessage>();
  private readonly cancelled = new AbortController();
  private areNamed = false;

  constructor(private readonly framing: EventFraming = {}) {}

  /** Aborted once the client wants no more. */
  get signal(): AbortSignal {
    return this.cancelled.signal;
  }

  /** Whether a frame ends its stream: the protocol's last one, or an error that came as bare JSON. */
  isEndFrame(text: string): boolean {
    const { lastData } = this.framing;
    return text.startsWith("{") || (lastData !== undefined && text.includes(`data: ${lastData}`));
  }

  /** Gives what each chunk of bytes completes. */
  async *read(body: ReadableStream<Uint8Array>): AsyncGenerator<Piece[], void> {
    const decoder = new TextDecoder();
    const pieces: Piece[] = [];
    /** A stream that fails may end with the lines of an error's body, which are no event. */
    let stray = "";
    const parser = createParser({
      onError: ({ line = "" }) => {
        if (stray !== "" || line.startsWith("{")) stray += `${line}\n`;
      },
      onEvent: (message) => pieces.push(this.pieceOf(message)),
      onComment: (comment) => pieces.push(`: ${comment}\n\n`),
      onRetry: (milliseconds) => pieces.push(`retry: ${milliseconds}\n\n`),
    });
    const reader = body.getReader();
    const cancel = (): void => void reader.cancel(this.signal.reason).catch(() => {});
    this.signal.addEventListener("abort", cancel);
    try {
      while (!this.signal.aborted) {
        const { done, value } = await reader.read();
        // The SDKs take a last event that lacks its empty line.
        parser.feed(done ? `${decoder.decode()}\n\n` : decoder.decode(value, { stream: true }));
        yield pieces.splice(0);
        if (done && stray !== "") yield [stray];
        if (done) return;
      }
    } finally {
      this.signal.removeEventListener("abort", cancel);
      cancel();
    }
  }

  /** Puts events through a restorer, and sends on each batch at once. */
  restore(
    batches: AsyncGenerator<Piece[], void>,
    restorer: EventRestorer,
    onEnd = async (): Promise<void> => {},
  ): ReadableStream<Uint8Array> {
    const encoder = new TextEncoder();
    const restored = (piece: Piece): string => {
      if (typeof piece !== "string") {
        return this.write(restorer.push(piece), this.sources.get(piece)?.id) || restored(EMPTY_COMMENT);
      }
      if (piece.startsWith(":")) return this.framing.takesNoComments ? "" : piece;
      return (this.isEndFrame(piece) ? this.write(restorer.end()) : "") + piece;
    };
    let ending: Promise<void> | undefined;
    const end = (): Promise<void> => (ending ??= onEnd());
    const pull = async (controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> => {
      for (let output = ""; output === "";) {
        const batch = await batches.next();
        if (this.signal.aborted) return;
        output = batch.done ? this.write(restorer.end()) : batch.value.map(restored).join("");
        if (output !== "") controller.enqueue(encoder.encode(output));
        if (batch.done) return end().then(() => controller.close());
      }
    };
    return new ReadableStream({
      pull: (controller) =>
        pull(controller).catch(async (error) => {
          this.cancelled.abort(error);
          await end().catch(() => {});
          throw error;
        }),
      cancel: (reason) => {
        this.cancelled.abort(reason);
        return end().catch(() => {});
      },
    });
  }

  private pieceOf(message: EventSourceMessage): Piece {
    const event = objectIn(message.data);
    if (!event) return frame(message);
    this.sources.set(event, message);
    if (typeof event.type === "string") this.areNamed = message.event !== undefined;
    return event;
  }

  private write(events: JsonObject[], id?: string): string {
    const messageOf = (event: JsonObject): EventSourceMessage =>
      this.sources.get(event) ?? {
        event: this.areNamed ? stringOr(event.type) : undefined,
        id,
        data: writeJson(event),
      };
    return events.map(messageOf).map(frame).join("");
  }
}
