import { writeJson } from "../../../formats/json/write.ts";
import { clone, type JsonObject, objectOr, type Value, withMembers } from "../../../value/value.ts";
import type { StoppedCall } from "../../memory.ts";
import { type RetriedPart, type Retrying, totalUsage } from "../../retry/retrying.ts";
import { objectsIn, stringOr } from "../../shape.ts";
import { spansIn } from "./reply.ts";
import { addChunk, isCall, isText, listOf, memberOf, modelPart, partsOf } from "./request.ts";

const candidateOf = ({ candidates }: JsonObject): JsonObject => objectsIn(candidates)[0] ?? {};
const partsIn = (reply: JsonObject): JsonObject[] => partsOf(candidateOf(reply));
const noCalls = (parts: JsonObject[]): JsonObject[] => parts.filter((part) => !isCall(part));
const wordsIn = (parts: JsonObject[]): string => parts.map((part) => (isText(part) ? part.text : "")).join("");

const withParts = (reply: JsonObject, parts: JsonObject[], changes = {}): JsonObject =>
  withMembers(reply, {
    candidates: [withMembers(candidateOf(reply), { content: { role: "model", parts }, ...changes })],
  });

function callsIn(attempt: JsonObject, request: JsonObject): JsonObject[] {
  const count = memberOf(objectOr(memberOf(request, "generationConfig")), "candidateCount") ?? 1;
  return candidateOf(attempt).finishReason === "STOP" && count === 1 ? partsIn(attempt).filter(isCall) : [];
}

function resultFor({ item, tool, reason }: StoppedCall): JsonObject {
  const { id } = objectOr(item.functionCall);
  return { functionResponse: withMembers({ name: tool, response: { error: reason } }, { id }) };
}

/** Gives what makes a later attempt, or each chunk of one, follow an earlier one: a new paragraph, offsets and usage. */
function following(earlier: JsonObject): (later: JsonObject) => JsonObject {
  const before = wordsIn(partsIn(earlier));
  let gap = before === "" ? "" : "\n\n";
  const distance = new TextEncoder().encode(before + gap).length;
  return (source) => {
    const later = clone(source) as JsonObject;
    const first = partsIn(later).find((part) => isText(part) && part.text !== "");
    if (first) [first.text, gap] = [gap + stringOr(first.text), ""];
    for (const span of spansIn(candidateOf(later))) {
      for (const key of ["startIndex", "endIndex"]) span[key] = Number(span[key] ?? 0) + distance;
      delete span.partIndex;
    }
    const usageMetadata = later.usageMetadata && totalUsage(earlier.usageMetadata, later.usageMetadata);
    return withMembers(later, { usageMetadata });
  };
}

function join(earlier: JsonObject, later: JsonObject): JsonObject {
  const moved = following(earlier)(later);
  return withParts(moved, addChunk(partsIn(earlier), partsIn(moved)));
}

function keysOf(part: JsonObject): string[] {
  const { name, args } = objectOr(memberOf(part, "functionCall"));
  const call = name === undefined ? "" : writeJson([name, args ?? {}]);
  return [call, stringOr(memberOf(part, "thoughtSignature"))].filter(Boolean);
}

/** A joined turn as its attempts, unless the program has edited its text. The calls keep the ids that it gave them. */
function expanded(turn: JsonObject, find: (part: JsonObject) => RetriedPart | undefined): Value[] {
  const parts = turn.role === "model" ? listOf(turn.parts) : [];
  const found = parts.values().map(find).find(Boolean);
  if (!found) return [turn];
  const { entries, lastParts } = found.turn;
  if (!wordsIn(parts).trimEnd().endsWith(wordsIn(lastParts).trim())) return [turn];
  return [...entries, withMembers(turn, { parts: [...noCalls(lastParts), ...parts.filter(isCall)] })];
}

function collect(chunks: JsonObject[]): JsonObject {
  const parts = chunks.map(partsIn).reduce(addChunk, []);
  const finishReason = chunks.map(candidateOf).findLast((candidate) => candidate.finishReason)?.finishReason;
  const usageMetadata = chunks.findLast((chunk) => chunk.usageMetadata)?.usageMetadata;
  return withMembers(withParts({}, parts, { finishReason }), { usageMetadata });
}

export const retrying: Retrying = {
  call: modelPart,
  callsIn,
  entriesOf: (attempt, stopped) => [
    // A stream may end with a part that has no text, which the API refuses.
    { role: "model", parts: partsIn(attempt).filter((part) => part.text !== "" || part.thoughtSignature) },
    { role: "user", parts: stopped.map(resultFor) },
  ],
  followUp: (request, _, entries) => {
    // A lone turn needs no role, but each of several does.
    const turns = listOf(request.contents).map((turn) => withMembers(turn, { role: turn.role ?? "user" }));
    return withMembers(request, { contents: [...turns, ...entries] });
  },
  withoutCalls: (attempt) => withParts(attempt, noCalls(partsIn(attempt))),
  join,

  partsOf: partsIn,
  keysOf,
  putBack(request, find) {
    if (Array.isArray(request.contents))
      request.contents = listOf(request.contents).flatMap((turn) => expanded(turn, find));
  },

  opensCall: (chunk) => partsIn(chunk).some(isCall),
  isLast: ({ error }) => Boolean(error),
  collect,
  withoutCallEvents: (chunks) =>
    chunks.flatMap((chunk): JsonObject[] => {
      const parts = noCalls(partsIn(chunk)).filter((part) => part.text !== "");
      return parts.length > 0 ? [withParts(chunk, parts, { finishReason: undefined })] : [];
    }),
  continuing(earlier) {
    const follow = following(earlier);
    return (chunk) => [follow(chunk)];
  },
};
