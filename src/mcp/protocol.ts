/** Which parts of a server's messages are protocol, and which are text to protect: MCP 2024-11-05 to 2026-07-28. */
import { isObject, type JsonObject, type Value } from "../value/value.ts";
import {
  all,
  blob,
  type Context,
  data,
  document,
  each,
  type Field,
  inputSchema,
  kept,
  outputSchema,
  record,
  uri,
} from "./fields.ts";

const IMPLEMENTATION = record(all(kept, "name version icons"));

const META = record({
  ...all(kept, "progressToken io.modelcontextprotocol/related-task io.modelcontextprotocol/subscriptionId"),
  ...all(kept, "ui ui/resourceUri openai/outputTemplate"),
  "io.modelcontextprotocol/serverInfo": IMPLEMENTATION,
});

const part = (fields: Record<string, Field>): Field => record({ _meta: META, ...fields });

const DESCRIBED = { ...all(data, "title description"), icons: kept };

const RESOURCE = {
  ...DESCRIBED,
  name: data,
  ...all(uri, "uri uriTemplate"),
  description: document,
  ...all(kept, "mimeType size"),
  annotations: record(all(kept, "audience priority lastModified")),
  text: document,
  blob,
};

const MEDIA = part({ ...RESOURCE, ...all(kept, "type data") });
const TOOL_USE = part(all(kept, "type id name"));
const OTHER_BLOCK = part({
  ...RESOURCE,
  ...all(kept, "type toolUseId isError"),
  resource: part(RESOURCE),
  content: (value, context, owner) => BLOCK(value, context, owner),
});

/** A content block, or a list of them. */
export const BLOCK: Field = (value, context, owner) => {
  if (Array.isArray(value)) return value.map((item) => BLOCK(item, context, owner));
  const type = isObject(value) ? value.type : undefined;
  const field = type === "image" || type === "audio" ? MEDIA : type === "tool_use" ? TOOL_USE : OTHER_BLOCK;
  return field(value, context, owner);
};

const uris: Field = (value, context, owner) =>
  Array.isArray(value) ? value.map((item) => uri(item, context, owner)) : data(value, context, owner);

const MESSAGE = part({ role: kept, content: BLOCK });
const TOOL = part({ ...DESCRIBED, ...all(kept, "name execution"), inputSchema, outputSchema });
const PROMPT = part({ ...DESCRIBED, name: kept, arguments: record({ ...DESCRIBED, ...all(kept, "name required") }) });

/** A question for the person, who has to see what they agree to. No model reads it. */
const ELICITATION = kept;

const ASKING = record({ elicitations: ELICITATION });
const errorData: Field = (value, context, owner) =>
  (isObject(value) && value.elicitations !== undefined ? ASKING : document)(value, context, owner);
const ERROR = record({ code: kept, message: document, data: errorData });

/** A request or a notification, on its own or inside a result that asks for input. */
const CALL = record({
  ...all(kept, "jsonrpc id method"),
  params: (value, context, call) => (PARAMS.get(call.method) ?? UNKNOWN)(value, context, call),
});

/** What any result may have. */
const RESULT = { ...all(kept, "resultType nextCursor requestState ttlMs cacheScope"), inputRequests: each(CALL) };

const TASK = {
  ...RESULT,
  ...all(kept, "taskId status createdAt lastUpdatedAt ttl pollInterval pollIntervalMs"),
  statusMessage: document,
  error: ERROR,
  result: ((value, context, task) => context.taskResult(value, task.taskId)) as Field,
};

const UNKNOWN = part({ ...RESULT, ...all(kept, "cursor progressToken taskId") });

const PARAMS: Map<Value, Field> = new Map([
  ["notifications/cancelled", part({ requestId: kept, reason: data })],
  ["notifications/progress", part({ ...all(kept, "progressToken progress total"), message: document })],
  ["notifications/message", part({ level: kept, logger: data, data: document })],
  ["notifications/resources/updated", part(RESOURCE)],
  ["notifications/subscriptions/acknowledged", part({ notifications: record({ resourceSubscriptions: uris }) })],
  ["notifications/elicitation/complete", ELICITATION],
  ["notifications/tasks/status", part(TASK)],
  ["notifications/tasks", part(TASK)],
  ["elicitation/create", ELICITATION],
  [
    "sampling/createMessage",
    part({
      ...all(kept, "modelPreferences includeContext temperature maxTokens toolChoice task"),
      systemPrompt: data,
      messages: MESSAGE,
      tools: TOOL,
    }),
  ],
]);

const GREETING = part({
  ...RESULT,
  ...all(kept, "protocolVersion supportedVersions capabilities"),
  serverInfo: IMPLEMENTATION,
  instructions: data,
});

const RESULTS: Map<Value, Field> = new Map([
  ["initialize", GREETING],
  ["server/discover", GREETING],
  ["tools/list", part({ ...RESULT, tools: TOOL })],
  ["prompts/list", part({ ...RESULT, prompts: PROMPT })],
  ["prompts/get", part({ ...RESULT, description: data, messages: MESSAGE })],
  ["resources/list", part({ ...RESULT, resources: part(RESOURCE) })],
  ["resources/templates/list", part({ ...RESULT, resourceTemplates: part(RESOURCE) })],
  ["resources/read", part({ ...RESULT, contents: part(RESOURCE) })],
  ["completion/complete", part({ ...RESULT, completion: record({ values: data, ...all(kept, "total hasMore") }) })],
  ["tasks/get", part(TASK)],
  ["tasks/cancel", part(TASK)],
  ["tasks/list", part({ ...RESULT, tasks: part(TASK) })],
]);

const TOOL_RESULT = part({ ...RESULT, isError: kept, task: part(TASK) });
const RESPONSE = record({ ...all(kept, "jsonrpc id result"), error: ERROR });

export const protectCall = (call: JsonObject, context: Context): JsonObject => CALL(call, context, {}) as JsonObject;

/** Protects all of a response but its `result`. */
export function protectEnvelope(response: JsonObject, context: Context): JsonObject {
  return RESPONSE(response, context, {}) as JsonObject;
}

export function protectResult(method: string, result: Value, context: Context): Value {
  return (RESULTS.get(method) ?? UNKNOWN)(result, context, {});
}

/** Protects what a tool's result has besides its content, such as `_meta` or the task that stands in for it. */
export function protectToolResult(result: JsonObject, context: Context): JsonObject {
  return (result.resultType === "task" ? part(TASK) : TOOL_RESULT)(result, context, {}) as JsonObject;
}
