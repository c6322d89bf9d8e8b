/**
 * A client may ask for the rest of a stream, from the number of the last event that it got. The provider's rest would
 * lack the text that was held then, and the context that decides an escape. So the whole stream is fetched and restored
 * again, and the events that the client has are left out. For that, each event that goes out has a number of its own.
 */
import { type JsonObject, withMembers } from "../../value/value.ts";
import type { EventRestorer } from "../protocol.ts";

/** The target of a `fetch` without the parameter that names the last event, and that event's number. */
export function fromStart(
  input: string | URL | Request,
  parameter: string | undefined,
): { target: string | URL | Request; lastEvent?: number } {
  const isRequest = typeof input !== "string" && !(input instanceof URL);
  const [, path, query] = /^([^?]*)\??([^#]*)/.exec(isRequest ? input.url : String(input)) as RegExpExecArray;
  const parameters = new URLSearchParams(query);
  const lastEvent = parameter && parameters.get(parameter);
  if (!lastEvent || !/^\d+$/.test(lastEvent)) return { target: input };
  parameters.delete(parameter);
  const url = `${path}?${parameters}`;
  return { target: isRequest ? new Request(url, input) : url, lastEvent: Number(lastEvent) };
}

/** @param key The member that holds an event's number. */
export function resumable(restorer: EventRestorer, key: string, lastEvent = -1): EventRestorer {
  let next: number | undefined;
  function numbered(event: JsonObject): JsonObject[] {
    const own = event[key];
    if (typeof own !== "number") return [event];
    const position = next ?? own;
    next = position + 1;
    if (position <= lastEvent) return [];
    return [position === own ? event : withMembers(event, { [key]: position })];
  }
  return {
    push: (event) => restorer.push(event).flatMap(numbered),
    // What is held when the stream drops comes with its rest.
    end: () => [],
  };
}
