import { clone, equal, type JsonObject, keysOf, objectOr, type Value, withMembers } from "../../../value/value.ts";
import type { EventRestorer } from "../../protocol.ts";
import type { ReasoningStream } from "../../reply/reasoning-stream.ts";
import type { Reply } from "../../reply/reply.ts";
import type { TextStream } from "../../reply/text-stream.ts";
import { keep, members, objectsIn, stringOr, text } from "../../shape.ts";
import { cacheId, isCall, isText, memberOf, modelContent, modelPart, partsOf } from "./request.ts";

/** Turns a candidate's stopped calls into texts. */
class CallStopper {
  /** Only the first of several calls is signed, and the API refuses a history in which the first is not. */
  private signature: Value | undefined;
  private hasWords = false;

  constructor(private readonly reply: Reply) {}

  pass(parts: JsonObject[], isLast: boolean): JsonObject[] {
    const passed = parts.map((part) => this.passOne(part));
    const notice = passed.findLast((part, index) => isText(part) && isCall(parts[index]));
    if (isLast && notice && this.signature) notice.thoughtSignature = this.signature;
    return passed;
  }

  private passOne(part: JsonObject): JsonObject {
    const notice = isCall(part) ? this.reply.noticeFor(part, modelPart) : undefined;
    const gap = this.hasWords ? "\n\n" : "";
    this.hasWords ||= notice !== undefined || (isText(part) && part.text !== "");
    if (notice !== undefined) {
      this.signature ??= part.thoughtSignature;
      return { text: gap + notice };
    }
    if (!isCall(part) || this.signature === undefined) return part;
    const signed = { ...part, thoughtSignature: part.thoughtSignature ?? this.signature };
    this.signature = undefined;
    return signed;
  }
}

/** What points into a candidate's text, by offsets in bytes. An offset of 0 is left out. */
export function spansIn({ groundingMetadata, citationMetadata }: JsonObject): JsonObject[] {
  const { citations, citationSources = citations } = objectOr(citationMetadata);
  const segments = objectsIn(objectOr(groundingMetadata).groundingSupports).map(({ segment }) => segment);
  return [...objectsIn(segments), ...objectsIn(citationSources)];
}

const grounding = members(
  {
    groundingSupports: members({ segment: members({ text }) }),
    ...{ webSearchQueries: text, imageSearchQueries: text, retrievalQueries: text },
  },
  keep,
  keep,
);

/** @param writtenAt Gives the model's text that a span's offsets refer to. */
function restoreGrounding(candidate: JsonObject, writtenAt: (span: JsonObject) => string, reply: Reply): void {
  for (const span of spansIn(candidate)) {
    for (const key of ["startIndex", "endIndex"]) {
      const offset = span[key];
      if (typeof offset === "number") span[key] = reply.byteOffsetIn(writtenAt(span), offset);
    }
  }
  reply.restore(objectOr(candidate.groundingMetadata), grounding);
}

/** Clients join the texts of parts, so `EMAIL_1` and `2` are `EMAIL_12`, and not the first address and a digit. */
function joinSplitNumbers(parts: JsonObject[]): void {
  let last: JsonObject | undefined;
  for (const part of parts) {
    const digits = isText(part) && /_\d*$/.test(stringOr(last?.text)) && /^\d+/.exec(stringOr(part.text))?.[0];
    if (last && digits) [last.text, part.text] = [last.text + digits, stringOr(part.text).slice(digits.length)];
    if (part.text !== "") last = isText(part) ? part : undefined;
  }
}

function restoreCandidate(candidate: JsonObject, reply: Reply): void {
  reply.ending.finish(candidate.finishReason);
  const parts = partsOf(candidate);
  const texts = parts.map((part) => (isText(part) ? stringOr(part.text) : ""));
  restoreGrounding(
    candidate,
    ({ partIndex }) => (partIndex ? (texts[Number(partIndex)] ?? "") : texts.join("")),
    reply,
  );
  if (parts.length === 0) return;
  joinSplitNumbers(parts);
  const content = objectOr(candidate.content);
  content.parts = new CallStopper(reply).pass(parts, true);
  reply.restore(content, modelContent);
}

export function restore(body: JsonObject, reply: Reply): void {
  for (const candidate of objectsIn(body.candidates)) restoreCandidate(candidate, reply);
  // The reply to the making of a cache.
  reply.restore(body, members({ displayName: text }, keep, keep));
  if (memberOf(reply.request, "contents") ?? memberOf(reply.request, "systemInstruction")) {
    reply.rememberTurn(cacheId(body.name));
  }
}

/** One candidate of a streamed reply. Its text comes in pieces, and every other part whole. */
class CandidateStream {
  private readonly stopper: CallStopper;
  private readonly reasoning: ReasoningStream;
  private text: TextStream | undefined;
  private written = "";

  constructor(private readonly reply: Reply) {
    this.stopper = new CallStopper(reply);
    this.reasoning = reply.reasoningStream();
  }

  /** Restores a chunk's candidate in place, and gives whether anything is left of it. */
  push(candidate: JsonObject): boolean {
    const isLast = Boolean(candidate.finishReason);
    const given = partsOf(candidate);
    const parts: JsonObject[] = [];
    for (const part of this.stopper.pass(given, isLast)) {
      if (part.thought) this.reasoning.push(part, modelPart);
      else this.reasoning.end();
      if (isText(part)) parts.push(withMembers(part, { text: this.pushText(stringOr(part.text)) }));
      else {
        if (!part.thought) this.endText(parts);
        parts.push(this.reply.restore(part, modelPart));
      }
    }
    if (isLast) {
      this.reply.ending.finish(candidate.finishReason);
      this.endText(parts);
      this.reply.ending.finish(undefined);
    }
    restoreGrounding(candidate, () => this.written, this.reply);
    if (parts.length > 0) candidate.content = withMembers(objectOr(candidate.content), { parts });
    // Clients take a part with no text for a broken reply.
    const isHeld = !equal(parts, given) && parts.every((part) => equal(part, { text: "" }));
    return !isHeld || keysOf(candidate).some((key) => !["content", "index", "safetyRatings"].includes(key));
  }

  /** Adds what is still held to the last of these parts, which keeps a signature with the end of its text. */
  endText(parts: JsonObject[]): JsonObject[] {
    const rest = this.text?.end() ?? "";
    const last = parts.at(-1);
    this.text = undefined;
    if (last && isText(last)) last.text += rest;
    else if (rest !== "") parts.push({ text: rest });
    return parts;
  }

  private pushText(chunk: string): string {
    this.written += chunk;
    this.text ??= this.reply.proseStream();
    return this.text.push(chunk);
  }
}

export function stream(reply: Reply): EventRestorer {
  const open = new Map<Value, CandidateStream>();

  function end(): JsonObject[] {
    reply.ending.breakOff();
    return [...open].flatMap(([index, candidateStream]) => {
      const parts = candidateStream.endText([]);
      return parts.length > 0 ? [{ candidates: [{ content: { role: "model", parts }, index }] }] : [];
    });
  }

  return {
    push(source) {
      if (objectsIn(source.candidates).length === 0) return source.error ? [...end(), source] : [source];
      const event = clone(source) as JsonObject;
      event.candidates = objectsIn(event.candidates).filter((candidate) =>
        open.getOrInsertComputed(candidate.index ?? 0, () => new CandidateStream(reply)).push(candidate),
      );
      if (event.candidates.length === 0) return [];
      return [equal(event, source) ? source : event];
    },
    end,
  };
}
