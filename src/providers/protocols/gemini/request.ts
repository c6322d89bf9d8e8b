/**
 * A part has no `type`, and is known by the member that it has. The API is JSON for protocol buffers, so a request may
 * spell each name as `inlineData` or `inline_data`, and may have one object in the place of a list. Replies have the first
 * spelling.
 */
import { isObject, type JsonObject, keysOf, objectOr, type Value } from "../../../value/value.ts";
import {
  attachment,
  byMember,
  data,
  field,
  fileOf,
  fixed,
  history,
  keep,
  kept,
  linkOr,
  members,
  objectsIn,
  prose,
  reference,
  type Shape,
  slotOf,
  stringOr,
  text,
  unreadable,
} from "../../shape.ts";
import { argumentsOf, resultOf, resultValueOf } from "../../shapes/calls.ts";
import { isMcpResult, mcpResult } from "../../shapes/mcp-result.ts";
import { reasoningOf } from "../../shapes/reasoning.ts";
import { offeredTool, schema } from "../../shapes/tools.ts";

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

const describeResponse = ({ name, response: given }: JsonObject) => ({
  callId: stringOr(name),
  tool: stringOr(name) || undefined,
  isError: Boolean(objectOr(given).error),
});

const plainResponse = resultValueOf((owner) => ({
  ...describeResponse(owner),
  innerKey: outputKeyIn(objectOr(owner.response), owner.name),
  outerKey: "output",
}));

/** Google's clients pass on an MCP tool's result whole, bare or under one of the usual keys. */
const response: Shape = (slot, contents) => {
  const given = objectOr(slot.value);
  const key = isMcpResult(given) ? undefined : outputKeyIn(given, slot.owner.name);
  const inner = key === undefined ? slot : slotOf(given, key);
  if (!isMcpResult(inner.value)) return plainResponse(slot, contents);
  resultOf(() => describeResponse(slot.owner), mcpResult)(inner, contents);
};

const file = fileOf((owner) => ({
  mediaType: stringOr(memberOf(owner, "mimeType")),
  name: stringOr(memberOf(owner, "displayName")),
}));

const FILES = {
  inlineData: message({ data: file, mimeType: keep }),
  fileData: message({ fileUri: linkOr(file), mimeType: keep }),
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

const reasoning = reasoningOf({ texts: ["text"], signatures: ["thoughtSignature", "thought_signature"] });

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
export const modelContent = message({ parts: modelPart });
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
export const cacheId = (name: Value | undefined): string => stringOr(name).replace(/^.*\/(?=cachedContents\/)/, "");

export const request: Shape = message({
  cachedContent: (slot, contents) => reference("continued")({ ...slot, value: cacheId(slot.value) }, contents),
  tools: fixed(tool),
  generationConfig,
  systemInstruction: fixed(userContent),
  contents: history(byMember("role", { model: modelContent }, text, userContent)),
  generateContentRequest: (slot, contents) => request(slot, contents),
  // Code Assist has paths with the same ends, and wraps each request and each reply.
  request: unreadable("a request for Gemini Code Assist", "Sign in with an API key, or use Vertex AI"),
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

export function simplify(body: JsonObject): void {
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

export const embedded: Shape = message({
  content: userContent,
  title: text,
  requests: (slot, contents) => embedded(slot, contents),
  instances: message({ content: text, title: text, taskType: keep }, field),
  taskType: keep,
});
