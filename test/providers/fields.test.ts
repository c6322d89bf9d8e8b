// The SDKs' own types are the oracle: a value is put into each string that a request can have, one at a time.
import { join } from "node:path";
import { API, ModuleKind, TypeFlags } from "typescript/sync";
import { afterAll, expect, it, vi } from "vitest";
import { createFetch } from "../../src/entries/fetch.ts";
import { createProtector } from "../../src/entries/index.ts";
import { ROOT } from "../support/cli.ts";
import { post } from "./chats.ts";

vi.spyOn(console, "warn").mockImplementation(() => {});

const VALUE = "ann@example.com";
const REQUESTS = [
  ["chat/completions", "openai/resources/chat/completions/completions.d.ts", "ChatCompletionCreateParamsBase"],
  ["responses", "openai/resources/responses/responses.d.ts", "ResponseCreateParamsBase"],
  ["embeddings", "openai/resources/embeddings.d.ts", "EmbeddingCreateParams"],
  ["messages", "@anthropic-ai/sdk/resources/beta/messages/messages.d.ts", "MessageCreateParamsBase"],
];
const fileOf = (name) => join(ROOT, "node_modules", name);
const compiler = new API();
afterAll(() => compiler.close());
const program = compiler.createProgram(
  REQUESTS.map(([, name]) => fileOf(name)),
  { types: [], lib: ["lib.es5.d.ts"], module: ModuleKind.Preserve },
);
const { checker } = program.getProject();

/** Each smallest value of a type that holds VALUE once, with the path to it. A path names the type or role of each object. */
function* samplesOf(type, within = []) {
  if (within.includes(type)) return;
  const inner = (member) => samplesOf(member, [...within, type]);
  if (type.isUnionType()) for (const member of type.getTypes()) yield* inner(member);
  else if (type.flags & (TypeFlags.String | TypeFlags.Intersection)) yield ["", VALUE];
  else if (type.flags & TypeFlags.Unknown) yield [".*", { note: VALUE }];
  else if (checker.isArrayType(type)) {
    for (const [path, value] of inner(checker.getTypeArguments(type)[0])) yield [path, [value]];
  } else if (type.flags & TypeFlags.Object) {
    const members = type.getProperties().map((symbol) => [symbol.name, checker.getTypeOfSymbol(symbol)]);
    const literals = members
      .map(([key, member]) => [key, member.isUnionType() ? member.getTypes()[0] : member])
      .filter(([, member]) => member.isStringLiteralType());
    const fixed = Object.fromEntries(literals.map(([key, { value }]) => [key, value]));
    if (type.getStringIndexType()) members.push(["any", type.getStringIndexType()]);
    for (const [key, member] of members) {
      for (const [path, value] of inner(member))
        yield [`<${fixed.type ?? fixed.role ?? ""}>.${key}${path}`, { ...fixed, [key]: value }];
    }
  }
}

/** What passes as it is. The manual lists the same. */
const PASSES = {
  ids: /\.(?:(?!user_id)(?:\w+_)?ids?|model|container|version|betas|fingerprint)$|_token(?:<>\.token)?$|resumption/,
  choices: /\.(?:type|mode|voice|size|inference_geo|stop_reason)$/,
  namesOfTools:
    /(?<!<(?:user|assistant|system|developer)>)\.(?:name|namespace|\w+_name|server_label|required|\w+_tools|tool_names|clear_tool_inputs)$/,
  settingsOfTheProvidersTools:
    /user_location|_domains$|filters|network_policy|mcp_servers|<mcp>\.(?:authorization|headers|server_url)/,
  mediaAndLinks: /image|input_audio|file_url$|source<url>/,
  madeByTheProvider:
    /thinking|<reasoning>|<compaction>|encrypted_|<web_(?:search|fetch)_\w*result|<tool_search_tool_result>|logprobs|safety_checks|<fallback>/,
};

it.each(REQUESTS)(
  "no string of %s goes out unread, but those that the provider needs as they are",
  async (path, name, typeName) => {
    const module = checker.getSymbolOfSourceFile(fileOf(name));
    const type = checker.getDeclaredTypeOfSymbol(checker.getMemberInModuleExports(module, typeName));
    const passed = new Set();
    let hidden = 0;
    let place = "";
    const fetch = createFetch({
      protector: createProtector({ mode: "pseudonymize" }),
      tokenizer: (text) => text.length,
      async fetch(_, { body }) {
        if (body.includes(VALUE)) passed.add(place);
        else hidden++;
        return Response.json({});
      },
    });
    for (const [where, body] of samplesOf(type)) {
      place = where;
      await post(fetch, path, { messages: [], ...body });
    }
    expect(hidden).toBeGreaterThan(1);
    const unexplained = [...passed].filter((place) => !Object.values(PASSES).some((pattern) => pattern.test(place)));
    expect(unexplained).toEqual([]);
  },
);

it("hides a person in a message's name, and leaves an agent", async () => {
  let sent = [];
  const fetch = createFetch({
    protector: createProtector({ mode: "pseudonymize" }),
    async fetch(_, { body }) {
      sent = JSON.parse(body).messages.map(({ name }) => name);
      return Response.json({});
    },
  });
  const messages = ["Maria_Gonzalez", "Research_Agent"].map((name) => ({ role: "user", name, content: "Hello" }));
  await post(fetch, "chat/completions", { messages });
  expect(sent).toEqual(["NAME_1", "Research_Agent"]);
});
