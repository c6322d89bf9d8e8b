import type { JsonObject } from "../../value/value.ts";

/** What an event means for the tool call that it belongs to. */
export interface CallEvent {
  /** The call's position in the reply. */
  index: unknown;
  opens: boolean;
  closes: boolean;
}

/**
 * Holds a stream's events from the start of a tool call until its end, where it can be judged. Events of other items
 * wait too, since clients rely on their order.
 */
export class CallGate {
  private held: { event: JsonObject; index: unknown }[] = [];
  private readonly open = new Set<unknown>();

  /** @param judge Gets all events of a call, and gives those that take their place if it is stopped. */
  constructor(private readonly judge: (events: JsonObject[]) => JsonObject[] | undefined) {}

  push(event: JsonObject, { index, opens, closes }: CallEvent): JsonObject[] {
    this.held.push({ event, index });
    if (opens) this.open.add(index);
    if (closes && this.open.has(index)) this.close(index);
    return this.open.size > 0 ? [] : this.end();
  }

  /** Gives all that is held. A call that broke off is judged as it stands. */
  end(): JsonObject[] {
    for (const index of this.open) this.close(index);
    return this.held.splice(0).map(({ event }) => event);
  }

  private close(index: unknown): void {
    this.open.delete(index);
    const own = this.held.filter((entry) => entry.index === index);
    const replacement = this.judge(own.map(({ event }) => event))?.map((event) => ({ event, index }));
    if (!replacement) return;
    this.held = this.held.flatMap((entry) => {
      if (entry === own[0]) return replacement;
      return entry.index === index ? [] : entry;
    });
  }
}
