import type { Conversation } from "../conversation/conversation.ts";
import type { WriteBackGuard } from "../conversation/write-back.ts";
import { type JsonObject, objectOr, type Value, withMembers } from "../value/value.ts";

/** The page of an MCP App is for the client to show, and no part of it can be spared. */
const isApp = ({ uri }: JsonObject): boolean => String(uri).startsWith("ui://");

const textsIn = (result: Value): JsonObject[] =>
  [objectOr(result).contents ?? []]
    .flat()
    .map(objectOr)
    .filter((item) => typeof item.text === "string" && !isApp(item));

/**
 * Holds the texts of a resource to the budget, and has the guard remember their masks and cuts.
 * @param hidden The result of `resources/read` after protection.
 */
export function fitResource(original: Value, hidden: Value, conversation: Conversation, guard: WriteBackGuard): Value {
  const items = textsIn(hidden);
  const texts = items.map(({ text }) => text as string);
  guard.add({
    masks: conversation.redactor.tracesOf(
      textsIn(original).map(({ text }) => text),
      texts,
    ),
  });
  const written = conversation.results.cutDocuments(texts);
  if (!written) return hidden;
  guard.add(written.traces);
  const contents = [objectOr(hidden).contents].flat().flatMap((item): Value[] => {
    const index = items.indexOf(item as JsonObject);
    if (index < 0) return [item];
    const text = written.texts[index]?.text;
    return text === undefined ? [] : [withMembers(items[index], { text })];
  });
  if (written.hint) contents.push({ uri: items[0].uri ?? "", mimeType: "text/plain", text: written.hint.text });
  return withMembers(hidden as JsonObject, { contents });
}
