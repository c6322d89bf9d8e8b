import { expect, test } from "vitest";
import { conversation, message, text } from "./conversation.ts";

const EMAIL = "ann@example.com";
/** Protocol fields hold this, which protection would change if it looked. */
const OPAQUE = "203.0.113.9";
const LOGIN = { type: "object", properties: { password: { type: "string" }, default: { type: "string" } } };

const choice = (who) => ({ type: "object", properties: { to: { type: "string", enum: [who], description: who } } });
const sampling = (who) => ({
  systemPrompt: who,
  maxTokens: 100,
  messages: [
    { role: "user", content: text(who) },
    { role: "assistant", content: [{ type: "tool_use", id: OPAQUE, name: "t", input: { data: who } }] },
    {
      role: "user",
      content: [{ type: "tool_result", toolUseId: OPAQUE, content: [text(who)], structuredContent: { type: who } }],
    },
  ],
});

test.each([
  [
    "initialize",
    (who) => ({ protocolVersion: "2025-11-25", serverInfo: { name: "s", version: OPAQUE }, instructions: who }),
  ],
  [
    "tools/list",
    (who) => ({
      tools: [
        { name: "a", description: who, inputSchema: choice(who) },
        { name: "b", inputSchema: LOGIN },
      ],
      nextCursor: OPAQUE,
    }),
  ],
  [
    "prompts/list",
    (who) => ({ prompts: [{ name: "p", arguments: [{ name: "password", description: who, required: true }] }] }),
  ],
  [
    "prompts/get",
    (who) => ({
      description: who,
      messages: [{ role: "user", content: { type: "resource", resource: { uri: `a://b/${who}`, text: who } } }],
    }),
  ],
  ["resources/list", (who) => ({ resources: [{ uri: `a://b/${who}`, name: who, size: 4111111111111111 }] })],
  [
    "resources/templates/list",
    (who) => ({ resourceTemplates: [{ uriTemplate: `a://b/${who}/{id}`, name: "Sent Mail" }] }),
  ],
  [
    "resources/read",
    (who) => ({
      contents: [
        { uri: "a://b", text: `{ "to": "${who}" }` },
        { uri: "a://c", blob: btoa(who) },
      ],
    }),
  ],
  ["completion/complete", (who) => ({ completion: { values: [who], total: 1 } })],
  ["tasks/list", (who) => ({ tasks: [{ taskId: OPAQUE, status: "failed", statusMessage: who }] })],
  [
    "tools/call",
    (who) => ({
      content: [{ type: "resource_link", uri: `a://b/${who}`, name: who, _meta: { by: who } }],
      _meta: { [who]: who },
    }),
  ],
  [
    "tools/call",
    (who) => ({
      content: [
        { type: "image", data: OPAQUE, mimeType: "image/png" },
        { type: "new", data: who },
      ],
      isError: true,
    }),
  ],
  [
    "tools/call",
    (who) => ({
      resultType: "input_required",
      requestState: OPAQUE,
      inputRequests: { token: { method: "sampling/createMessage", params: sampling(who) } },
    }),
  ],
  ["tools/call", (who) => ({ toolResult: { to: who } })],
  ["vendor/method", (who) => ({ status: who, rows: [{ id: who }] })],
])("protects the text of a %s result, and nothing else (%#)", async (method, result) => {
  expect(await conversation().ask(method, { name: "tool" }, result(EMAIL))).toEqual(result("EMAIL_1"));
});

test.each([
  (who) => ({ method: "notifications/progress", params: { progressToken: OPAQUE, progress: 1, message: who } }),
  (who) => ({ method: "notifications/message", params: { level: "info", logger: who, data: { level: who } } }),
  (who) => ({ method: "notifications/cancelled", params: { requestId: OPAQUE, reason: who } }),
  (who) => ({ method: "notifications/resources/updated", params: { uri: `a://b/${who}` } }),
  (who) => ({
    id: OPAQUE,
    method: "sampling/createMessage",
    params: { ...sampling(who), _meta: { progressToken: "abc123def" } },
  }),
  (who) => ({ id: null, error: { code: -32000, message: who, data: { code: who } } }),
  (who) => ({ method: "vendor/event", params: [who], extra: who }),
])("protects the text of a server's message, and nothing else (%#)", async (members) => {
  expect((await conversation().server(message(members(EMAIL)))).toClient).toEqual([message(members("EMAIL_1"))]);
});

test("leaves a question for the person as it is", async () => {
  const params = { message: `Send $5,000 to ${EMAIL}?`, requestedSchema: choice(EMAIL) };
  const request = message({ id: 1, method: "elicitation/create", params });
  const result = { resultType: "input_required", inputRequests: { a: { method: "elicitation/create", params } } };
  expect((await conversation().server(request)).toClient).toEqual([request]);
  expect(await conversation().call(result)).toEqual(result);
});

test.each([
  [{ protect: {} }, "EMAIL_1"],
  [{ protect: { mode: "mask" }, restores: false }, EMAIL],
  [{ protect: {}, restores: false }, EMAIL],
])("leaves the choices of an input schema usable, and shows no secret among them (%j)", async (options, shownEmail) => {
  const token = `ghp_${"Fake0".repeat(7)}1`;
  const { ask, sent } = conversation(options);
  const inputSchema = { properties: { to: { enum: [EMAIL, "all"], default: EMAIL }, auth: { const: token } } };
  const { to, auth } = (await ask("tools/list", {}, { tools: [{ name: "t", inputSchema }] })).tools[0].inputSchema
    .properties;
  expect(to).toEqual({ enum: [shownEmail, "all"], default: shownEmail });
  expect(auth.const).not.toContain("Fake");
  const args = { to: to.enum[0], auth: auth.const };
  expect((await sent("tools/call", { name: "t", arguments: args })).arguments).toEqual({ to: EMAIL, auth: token });
  expect((await sent("tools/call", { name: "other", arguments: args })).arguments.auth).toBe(auth.const);
});

test("applies the rules that hide, and no others, to a resource's JSON", async () => {
  const rules = [
    { op: "mask", matcher: "$.pay" },
    { op: "keep", matcher: "$.other" },
  ];
  const { contents } = await conversation({ rules }).ask(
    "resources/read",
    {},
    { contents: [{ text: '{"pay":1,"a":2}' }] },
  );
  expect(contents).toEqual([{ text: '{"pay":"***","a":2}' }]);
});
