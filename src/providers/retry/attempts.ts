/**
 * A reply whose calls are all stopped would end an agent's turn. So the provider is sent that reply with the reasons as
 * the calls' results, and what it answers is joined to what came before the calls. The attempts "Let me save it" with
 * the call write(***), and "I'll read it first" with read(), reach the client as both texts with read(). All of this
 * happens before restoring, which then sees one reply. Where some call passes, the turn goes on by itself.
 */
import type { JsonObject } from "../../value/value.ts";
import type { StoppedCall } from "../memory.ts";
import { EMPTY_COMMENT, type EventStream, isStream, type Piece } from "../reply/event-stream.ts";
import type { Reply } from "../reply/reply.ts";
import { objectIn } from "../request/body.ts";
import { stringOr } from "../shape.ts";
import type { RetriedTurns } from "./retried-turns.ts";
import type { Retrying } from "./retrying.ts";

export interface AttemptsOptions {
  retrying: Retrying;
  retries: number;
  reply: Reply;
  turns: RetriedTurns;
  send(request: JsonObject, signal?: AbortSignal): Promise<Response>;
  warn(message: string): void;
}

type Batches = AsyncGenerator<Piece[], void>;

/** The attempts that make one reply. */
export class Attempts {
  private request: JsonObject;
  private retriesLeft: number;
  /** The stopped attempts as one reply without calls, and as the entries of a history. */
  private earlier: JsonObject | undefined;
  private readonly entries: JsonObject[] = [];
  /** How many events the client has been sent. */
  private position = 0;

  constructor(private readonly options: AttemptsOptions) {
    this.request = options.reply.request;
    this.retriesLeft = options.retries;
  }

  /** The whole reply that begins with an attempt. */
  async whole(attempt: JsonObject): Promise<JsonObject> {
    const next = await this.askAgain(attempt, async (response) => {
      const body = objectIn(await response.text());
      return body?.error ? undefined : body;
    });
    if (next) return this.whole(next);
    if (!this.earlier) return attempt;
    this.remember(attempt, this.earlier);
    return this.options.retrying.join(this.earlier, attempt);
  }

  /** The events of the reply that begins with an attempt. From an attempt's first call on, they wait for its end. */
  async *streamed(batches: Batches, stream: EventStream): Batches {
    const { retrying, reply } = this.options;
    const { events, held } = yield* this.untilEnd(batches, stream);
    const attempt = retrying.collect(events);
    const read = async (response: Response) => (isStream(response, reply) ? response.body : undefined);
    const hasCalls = events.some(retrying.opensCall);
    const next = hasCalls ? await this.askAgain(attempt, read, stream.signal) : undefined;
    if (next) {
      await batches.return();
      yield this.numbered(retrying.withoutCallEvents(held.filter((piece) => typeof piece !== "string")));
      return yield* this.streamed(stream.read(next), stream);
    }
    if (this.earlier) {
      this.remember(attempt, this.earlier);
      reply.lastAttemptId = stringOr(attempt.id);
    }
    yield this.numbered(held);
    yield* batches;
  }

  /** Yields what can be sent at once, and gives all events of the attempt, with what still has to be sent. */
  private async *untilEnd(
    batches: Batches,
    stream: EventStream,
  ): AsyncGenerator<Piece[], { events: JsonObject[]; held: Piece[] }> {
    const { retrying } = this.options;
    const continued = this.earlier ? retrying.continuing(this.earlier) : (event: JsonObject) => [event];
    const events: JsonObject[] = [];
    const held: Piece[] = [];
    let hasCall = false;
    let isOver = false;
    while (!isOver) {
      const batch = await batches.next();
      if (batch.done) break;
      const ready: Piece[] = [];
      for (const piece of batch.value) {
        const isFrame = typeof piece === "string";
        if (!isFrame) events.push(piece);
        hasCall ||= !isFrame && retrying.opensCall(piece);
        isOver ||= isFrame ? stream.isEndFrame(piece) : retrying.isLast(piece);
        const waits = isOver || (hasCall && !isFrame);
        (waits ? held : ready).push(...(isFrame ? [piece] : continued(piece)));
        if (waits && ready.length === 0) ready.push(EMPTY_COMMENT);
      }
      yield this.numbered(ready);
    }
    return { events, held };
  }

  private numbered(pieces: Piece[]): Piece[] {
    return pieces.map((piece) => {
      if (typeof piece === "string") return piece;
      const position = this.position++;
      return (this.earlier && this.options.retrying.numbered?.(piece, position)) ?? piece;
    });
  }

  /** Gives nothing where the attempt is the last, and so reaches the client with its stopped calls' notices. */
  private async askAgain<Next>(
    attempt: JsonObject,
    read: (response: Response) => Promise<Next | null | undefined>,
    signal?: AbortSignal,
  ): Promise<Next | undefined> {
    const { retrying, reply } = this.options;
    const stopped = this.retriesLeft > 0 && !signal?.aborted ? this.allStopped(attempt) : [];
    if (stopped.length === 0) return undefined;
    this.retriesLeft--;
    const entries = retrying.entriesOf(attempt, stopped, this.request);
    const request = retrying.followUp(this.request, attempt, entries);
    const next = await this.answerTo(request, read, signal);
    if (!next) return undefined;
    const shown = retrying.withoutCalls(attempt);
    this.earlier = this.earlier ? { ...retrying.join(this.earlier, shown), id: this.earlier.id ?? "" } : shown;
    this.entries.push(...entries);
    this.request = request;
    reply.forgetStoppedCalls();
    return next;
  }

  /** An attempt's calls, if every one is stopped. */
  private allStopped(attempt: JsonObject): StoppedCall[] {
    const { retrying, reply } = this.options;
    const stopped: StoppedCall[] = [];
    for (const item of retrying.callsIn(attempt, this.request)) {
      const call = reply.stoppedCall(item, retrying.call);
      if (!call) return [];
      stopped.push(call);
    }
    return stopped;
  }

  private async answerTo<Next>(
    request: JsonObject,
    read: (response: Response) => Promise<Next | null | undefined>,
    signal: AbortSignal | undefined,
  ): Promise<Next | undefined> {
    let cause: string;
    try {
      const response = await this.options.send(request, signal);
      const next = response.ok ? await read(response) : undefined;
      if (next) return next;
      cause = response.ok ? "its answer is no reply" : `status ${response.status}`;
      if (!response.bodyUsed) await response.body?.cancel();
    } catch (error) {
      // Its message may quote a header.
      cause = (error as Error).name;
      if (cause === "AbortError" || cause === "TimeoutError" || signal?.aborted) throw error;
    }
    this.options.warn(`A call was stopped, and the model could not be asked again (${cause}).`);
    return undefined;
  }

  private remember(last: JsonObject, earlier: JsonObject): void {
    const { retrying, turns } = this.options;
    turns.remember(this.entries, retrying.partsOf(earlier).length, retrying.partsOf(last));
  }
}
