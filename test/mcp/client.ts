import { join } from "node:path";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { onTestFinished } from "vitest";
import { CLI, ROOT } from "../support/cli.ts";

export const OWN_SERVER = join(ROOT, "test/mcp/server.mjs");

export const serverNamed = (name) => join(ROOT, `node_modules/@modelcontextprotocol/server-${name}/dist/index.js`);

export const proxyArgs = (flags, server) => [CLI, "mcp", ...flags, "--", process.execPath, ...server];

/** The official client, on a Node.js program. It has listed the tools, and so validates their results. */
export async function connect(args, env = {}) {
  const transport = new StdioClientTransport({ command: process.execPath, args, env, stderr: "pipe" });
  const client = new Client({ name: "test", version: "1" });
  const errors = [];
  let stderr = "";
  transport.stderr.on("data", (chunk) => {
    stderr += chunk;
  });
  client.onerror = (error) => errors.push(error);
  onTestFinished(() => client.close());
  await client.connect(transport);
  const { tools } = await client.listTools();
  return {
    client,
    tools,
    errors,
    call: (name, input = {}) => client.callTool({ name, arguments: input }),
    /** Ends the session, and gives its stderr. */
    close: () => client.close().then(() => stderr),
  };
}
