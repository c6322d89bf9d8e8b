// A server of the official SDK, for both generations of the protocol. It has tools only when its argument says so.
import { McpServer, ResourceTemplate } from "@modelcontextprotocol/server";
import { serveStdio } from "@modelcontextprotocol/server/stdio";
import { z } from "zod";

const passwordOf = (name) => ["fake", name, "zq81Xk"].join("-");
const PERSON = { email: "ann+news@example.com", phone: 4930123456, fullName: "Zoë O'Neil" };
const ROWS = Array.from({ length: 300 }, (_, id) => ({ id, title: `The row number ${id}` }));

const resource = (uri, text) => ({ contents: [{ uri: uri.href, text }] });

function addResources(server) {
  for (const name of ["first", "second"]) {
    server.registerResource(name, `postgres://app:${passwordOf(name)}@db/schema`, {}, (uri) => resource(uri, name));
  }
  server.registerResource("person", "app://person", {}, (uri) => resource(uri, JSON.stringify(PERSON)));
  server.registerResource("rows", "app://rows", {}, (uri) => resource(uri, JSON.stringify(ROWS)));
  const template = (text) => new ResourceTemplate(text, { list: undefined });
  const tables = template(`postgres://app:${passwordOf("third")}@db/tables/{table}`);
  server.registerResource("table", tables, {}, (uri, { table }) => resource(uri, table));
  server.registerResource("profile", template("app://people/{name}/profile{?email}"), {}, (uri, { name, email }) => {
    const isRight = name === encodeURIComponent(PERSON.fullName) && email === encodeURIComponent(PERSON.email);
    return resource(uri, String(isRight));
  });
}

function addTools(server) {
  const person = z.object({ email: z.email(), phone: z.int() });
  const { email, phone } = PERSON;
  server.registerTool("who", { outputSchema: person }, () => ({ content: [], structuredContent: { email, phone } }));
  server.registerTool("send", { inputSchema: person }, (input) => ({
    content: [{ type: "text", text: `Right: ${input.email === email && input.phone === phone}` }],
  }));
  server.registerTool("rows", {}, () => ({
    content: [{ type: "text", text: JSON.stringify(ROWS) }],
    structuredContent: { rows: ROWS },
  }));
}

serveStdio(() => {
  const server = new McpServer({ name: "test", version: "1" });
  addResources(server);
  if (process.argv.includes("tools")) addTools(server);
  return server;
});
