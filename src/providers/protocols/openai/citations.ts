import { type JsonObject, withMembers } from "../../../value/value.ts";
import type { Reply } from "../../reply/reply.ts";

/** A copy of a citation whose offsets point at the same words once the model's text is restored. */
export function withMovedOffsets(citation: JsonObject, written: string, reply: Reply): JsonObject {
  const moved: JsonObject = {};
  for (const key of ["start_index", "end_index", "index"]) {
    const offset = citation[key];
    if (typeof offset === "number") moved[key] = reply.offsetIn(written, offset);
  }
  return withMembers(citation, moved);
}
