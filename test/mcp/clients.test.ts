import { join } from "node:path";
import { Client as NewClient } from "@modelcontextprotocol/client";
import { StdioClientTransport as NewTransport } from "@modelcontextprotocol/client/stdio";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { UriTemplate } from "@modelcontextprotocol/sdk/shared/uriTemplate.js";
import { AjvJsonSchemaValidator } from "@modelcontextprotocol/sdk/validation/ajv";
import { describe, expect, onTestFinished, test } from "vitest";
import { ROOT } from "../support/cli.ts";
import { proxyArgs } from "./client.ts";

const SERVER = join(ROOT, "test/mcp/sdk-server.mjs");
const paramsOf = (flags, serverArgs) => ({
  command: process.execPath,
  args: proxyArgs(["--to", "json-compact", ...flags], [SERVER, ...serverArgs]),
  stderr: "ignore",
});

async function connected(client, transport) {
  onTestFinished(() => client.close());
  await client.connect(transport);
  return client;
}

const connectOld = (flags, serverArgs = []) =>
  connected(new Client({ name: "test", version: "1" }), new StdioClientTransport(paramsOf(flags, serverArgs)));

const connectNew = (flags, serverArgs = []) =>
  connected(
    new NewClient({ name: "test", version: "1" }, { versionNegotiation: { mode: "auto" } }),
    new NewTransport(paramsOf(flags, serverArgs)),
  );

const textAt = async (client, uri) => (await client.readResource({ uri })).contents[0].text;
const callIn = (hint) => JSON.parse(/\{"id":.*\}$/.exec(hint)[0]);

describe.each([
  ["first", connectOld],
  ["second", connectNew],
])("a client of the %s generation", (_, connect) => {
  test("finds that pseudonyms fit a tool's schemas, and the tool gets the real values", async () => {
    const client = await connect(["--pseudonymize", "--keep-structured"], ["tools"]);
    const { tools } = await client.listTools();
    const { structuredContent } = await client.callTool({ name: "who", arguments: {} });
    expect(structuredContent).toEqual({ email: "EMAIL_1", phone: "PHONE_1" });
    const { $schema, ...schema } = tools.find(({ name }) => name === "send").inputSchema;
    const validate = new AjvJsonSchemaValidator().getValidator(schema);
    expect([structuredContent, { email: "EMAIL_1" }].map((input) => validate(input).valid)).toEqual([true, false]);
    expect((await client.callTool({ name: "send", arguments: structuredContent })).content[0].text).toBe("Right: true");
  });

  test.each(["--mask", "--pseudonymize"])("reads the resources whose URIs hold secrets, under %s", async (flag) => {
    const client = await connect([flag]);
    const { resources } = await client.listResources();
    const { resourceTemplates } = await client.listResourceTemplates();
    const [first, second] = resources.map(({ uri }) => uri);
    expect(JSON.stringify([resources, resourceTemplates])).not.toContain("zq81");
    expect((await client.readResource({ uri: first })).contents).toEqual([{ uri: first, text: "first" }]);
    expect(await textAt(client, second)).toBe("second");
    const table = new UriTemplate(resourceTemplates[0].uriTemplate).expand({ table: "orders" });
    expect(await textAt(client, table)).toBe("orders");
  });

  test("has its pseudonyms in a template encoded as it would have encoded the values", async () => {
    const client = await connect(["--pseudonymize"]);
    const { fullName, email } = JSON.parse(await textAt(client, "app://person"));
    expect([fullName, email]).toEqual(["NAME_1", "EMAIL_1"]);
    const { uriTemplate } = (await client.listResourceTemplates()).resourceTemplates[1];
    expect(await textAt(client, new UriTemplate(uriTemplate).expand({ name: fullName, email }))).toBe("true");
  });

  test("is offered tamis_more by a server that has no tools", async () => {
    const client = await connect(["--budget", "200"]);
    expect(client.getServerCapabilities().tools).toEqual({});
    expect((await client.listTools()).tools.map(({ name }) => name)).toEqual(["tamis_more"]);
    const { id } = callIn((await client.readResource({ uri: "app://rows" })).contents.at(-1).text);
    const { content } = await client.callTool({ name: "tamis_more", arguments: { id, path: "$[299].title" } });
    expect(content[0].text).toBe("The row number 299");
  });
});

test("a client that takes a first text of JSON for structured content gets lists and their pages", async () => {
  const transport = new StdioClientTransport(paramsOf(["--budget", "200"], ["tools"]));
  const client = await connected(new Client({ name: "gemini-cli-mcp-client", version: "1" }), transport);
  const deliver = transport.onmessage;
  transport.onmessage = (message) => {
    const text = message.result?.content?.[0]?.text ?? "";
    if (/^[[\d]/.test(text) && /[\]\d]$/.test(text)) message.result.structuredContent ||= JSON.parse(text);
    deliver(message);
  };
  const { content } = await client.callTool({ name: "rows", arguments: {} });
  expect(JSON.parse(content[0].text)[0]).toMatchObject({ id: 0 });
  const { id } = callIn(content.at(-1).text);
  const pageAt = async (path) => (await client.callTool({ name: "tamis_more", arguments: { id, path } })).content[1];
  expect((await pageAt("$[7:9].id")).text).toBe("[7,8]");
  expect((await pageAt("$[7].id")).text).toBe("7");
});
