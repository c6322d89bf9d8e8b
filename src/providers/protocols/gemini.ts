/**
 * Google's generateContent and what shares its contents. A part has no `type`, and is known by the member that it has.
 * The API is JSON for protocol buffers, so a request may spell each name as `inlineData` or `inline_data`, and may have
 * one object in the place of a list. Replies have the first spelling.
 */
import {
  clone,
  equal,
  isObject,
  type JsonObject,
  keysOf,
  objectOr,
  type Value,
  withMembers,
} from "../../value/value.ts";
import type { EventRestorer, Failure, Protocol } from "../protocol.ts";
import type { ReasoningStream } from "../reply/reasoning-stream.ts";
import type { Reply } from "../reply/reply.ts";
import type { TextStream } from "../reply/text-stream.ts";
import {
  attachment,
  byMember,
  data,
  field,
  file,
  fixed,
  history,
  keep,
  kept,
  media,
  members,
  objectsIn,
  prose,
  reference,
  type Shape,
  stringOr,
  text,
} from "../shape.ts";
import { argumentsOf, resultValueOf } from "../shapes/calls.ts";
import { reasoning } from "../shapes/reasoning.ts";
import { offeredTool, schema } from "../shapes/tools.ts";

const snakeCase = (name: string): string => name.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);

/** `members`, with each name in both spellings. */
function message(shapes: Record<string, Shape>, ofString?: Shape): Shape {
  const spelt = Object.entries(shapes).flatMap(([name, shape]) => [name, snakeCase(name)].map((key) => [key, shape]));
  return members(Object.fromEntries(spelt), ofString);
}

export const memberOf = (object: JsonObject, name: string): Value | undefined =>
  object[name] ?? object[snakeCase(name)];
export const listOf = (value: Value | undefined): JsonObject[] => (isObject(value) ? [value] : objectsIn(value));
export const isCall = (part: JsonObject): boolean => isObject(memberOf(part, "functionCall"));
/** Whether a part holds words for the user. */
export const isText = (part: JsonObject): boolean => typeof part.text === "string" && !part.thought;
export const partsOf = (candidate: JsonObject): JsonObject[] => objectsIn(objectOr(candidate.content).parts);

/** Ids are optional, and clients make up their own, so a call is known by its function's name. */
const functionCall = message({
  name: keep,
  args: argumentsOf(({ name }) => ({ id: stringOr(name), tool: stringOr(name) }), false),
});

/** A response has to be an object, so clients put a tool's output under one of these. The AI SDK adds the `name`. */
const OUTPUT_KEYS = ["output", "result", "content", "error"];

function outputKeyIn(response: JsonObject, tool: Value | undefined): string | undefined {
  const keys = keysOf(response).filter((key) => key !== "name" || response.name !== tool);
  return keys.length === 1 && OUTPUT_KEYS.includes(keys[0]) ? keys[0] : undefined;
}

const response = resultValueOf(({ name, response: given }) => ({
  callId: stringOr(name),
  tool: stringOr(name) || undefined,
  isError: Boolean(objectOr(given).error),
  innerKey: outputKeyIn(objectOr(given), name),
  outerKey: "output",
}));

const FILES = {
  inlineData: message({ data: file, mimeType: keep }),
  fileData: message({ fileUri: media, mimeType: keep }),
  ...kept("mediaResolution mediaProcessing videoMetadata"),
};

/** A response's own parts hold only files, so a text stands there as one. */
const textFile = (note: string): JsonObject => ({
  inlineData: { mimeType: "text/plain", data: new TextEncoder().encode(note).toBase64() },
});

const functionResponse = message({
  ...kept("name scheduling"),
  response,
  parts: byMember("", { "": attachment(message(FILES), textFile) }),
});

function partShape(ofText: Shape): Shape {
  const others = {
    ...FILES,
    functionCall,
    functionResponse,
    executableCode: message({ code: prose, language: keep }),
    codeExecutionResult: message({ output: prose, outcome: keep }),
    partMetadata: data,
    ...kept("thoughtSignature toolCall toolResponse"),
  };
  const [thought, plain] = [reasoning, ofText].map((shape) => message({ text: shape, ...others }));
  const ofFile = attachment(plain, (note) => ({ text: note }));
  const ofObject: Shape = (slot, contents) => {
    const part = objectOr(slot.value);
    if (part.thought === true && ofText === prose) thought(slot, contents);
    else (memberOf(part, "inlineData") || memberOf(part, "fileData") ? ofFile : plain)(slot, contents);
  };
  return byMember("", { "": ofObject }, ofText);
}

export const modelPart = partShape(prose);
const modelContent = message({ parts: modelPart });
const userContent = message({ parts: partShape(text) }, text);

const tool = message({
  functionDeclarations: message({
    name: offeredTool,
    description: text,
    behavior: keep,
    ...{ parameters: schema, parametersJsonSchema: schema, response: schema, responseJsonSchema: schema },
  }),
  ...kept("codeExecution computerUse enterpriseWebSearch exaAiSearch fileSearch googleMaps googleSearch"),
  ...kept("googleSearchRetrieval mcpServers parallelAiSearch retrieval urlContext"),
});

const generationConfig = message({
  responseSchema: schema,
  responseJsonSchema: schema,
  responseFormat: message({ text: message({ schema, mimeType: keep }), ...kept("audio image video") }),
  stopSequences: text,
  ...kept("imageConfig mediaResolution responseMimeType responseModalities routingConfig speechConfig thinkingConfig"),
});

/** Vertex AI puts the project and the place before a cache's name, and its clients may leave them out. */
const cacheId = (name: Value | undefined): string => stringOr(name).replace(/^.*\/(?=cachedContents\/)/, "");

const request: Shape = message({
  cachedContent: (slot, contents) => reference("continued")({ ...slot, value: cacheId(slot.value) }, contents),
  tools: fixed(tool),
  generationConfig,
  systemInstruction: fixed(userContent),
  contents: history(byMember("role", { model: modelContent }, text, userContent)),
  generateContentRequest: (slot, contents) => request(slot, contents),
  labels: data,
  ...kept("cacheControl continuationToken encryptionSpec expireTime modelArmorConfig safetySettings serviceTier"),
  ...kept("toolConfig ttl"),
});

/** Adds the parts of a streamed reply's next chunk to those before it. */
export function addChunk(parts: JsonObject[], [first, ...others]: JsonObject[]): JsonObject[] {
  const last = parts.at(-1);
  const areTexts = last?.text && first?.text && last.thought === first.thought;
  if (!areTexts || (memberOf(last, "thoughtSignature") && memberOf(first, "thoughtSignature"))) {
    return first ? [...parts, first, ...others] : parts;
  }
  return [...parts.slice(0, -1), { ...last, ...first, text: stringOr(last.text) + stringOr(first.text) }, ...others];
}

function simplify(body: JsonObject): void {
  // Pieces of arguments can't be judged or escaped. Clients take whole calls too.
  const calling = objectOr(memberOf(objectOr(memberOf(body, "toolConfig")), "functionCallingConfig"));
  for (const key of keysOf(calling)) if (snakeCase(key) === "stream_function_call_arguments") calling[key] = false;
  if (!Array.isArray(body.contents)) return;
  // Google's clients keep each chunk of a streamed reply as a turn, but what the model wrote is known as a whole.
  const turns: Value[] = [];
  for (const turn of body.contents) {
    const [last, next] = [objectOr(turns.at(-1)), objectOr(turn)];
    if (last.role === "model" && next.role === "model") last.parts = addChunk(listOf(last.parts), listOf(next.parts));
    else turns.push(turn);
  }
  body.contents = turns;
}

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
  const content = objectOr(candidate.content);
  content.parts = new CallStopper(reply).pass(parts, true);
  reply.restore(content, modelContent);
}

function restore(body: JsonObject, reply: Reply): void {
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

function stream(reply: Reply): EventRestorer {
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

const STATUS_NAMES: Record<number, string> = { 403: "PERMISSION_DENIED", 404: "NOT_FOUND" };

function errorBody({ status, code, message: text }: Failure): JsonObject {
  const name = STATUS_NAMES[status] ?? (status < 500 ? "INVALID_ARGUMENT" : "UNAVAILABLE");
  const info = { "@type": "type.googleapis.com/google.rpc.ErrorInfo", reason: code.toUpperCase(), domain: "tamis" };
  return { error: { code: status, message: text, status: name, details: [info] } };
}

/** Gemini's generateContent, countTokens and cachedContents, in its own API and in Vertex AI. */
export const gemini: Protocol = { request, simplify, restore, stream, errorBody, takesNoComments: true };

const embedded: Shape = message({
  content: userContent,
  title: text,
  requests: (slot, contents) => embedded(slot, contents),
  instances: message({ content: text, title: text, taskType: keep }, field),
  taskType: keep,
});

export const geminiEmbeddings: Protocol = { request: embedded, hasNoHistory: true, makesEmbeddings: true, errorBody };
