import { type JsonObject, objectOr, withMembers } from "../../../value/value.ts";
import type { Reply } from "../../reply/reply.ts";
import { objectsIn, type Shape, slotOf, stringOr } from "../../shape.ts";

const OFFSET_KEYS = ["start_index", "end_index", "index"];

/**
 * The offsets of a list of annotations. Chat Completions has them under `url_citation`.
 * @param textKey The member beside the list that holds the text.
 */
export const offsetsInto =
  (textKey: string): Shape =>
  ({ value, owner }, { offsets }) => {
    const text = stringOr(owner[textKey]);
    for (const annotation of objectsIn(value)) {
      const citation = objectOr(annotation.url_citation ?? annotation);
      for (const key of OFFSET_KEYS) offsets.push({ slot: slotOf(citation, key), text });
    }
  };

/** A copy of a citation whose offsets point at the same words once the model's text is restored. */
export function withMovedOffsets(citation: JsonObject, written: string, reply: Reply): JsonObject {
  const moved: JsonObject = {};
  for (const key of OFFSET_KEYS) {
    const offset = citation[key];
    if (typeof offset === "number") moved[key] = reply.offsetIn(written, offset);
  }
  return withMembers(citation, moved);
}
