import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { listenOnLoopback } from "../../src/node/loopback.ts";
import { CLI } from "../support/cli.ts";
import { connect, proxyArgs } from "./client.ts";

const HEAP = "--max-old-space-size=128";
const TOO_LARGE = "too large for Node's memory limit";

/** Its source runs in the server's process too, so it uses nothing around it. */
function replyTo({ id, method, params }) {
  const text = `[${"[[]],".repeat(params?.arguments?.count ?? 0)}0]`;
  const results = {
    initialize: { protocolVersion: "2025-06-18", capabilities: { tools: {} }, serverInfo: { name: "s", version: "1" } },
    "tools/list": { tools: [] },
    "tools/call": { content: [{ type: "text", text }] },
  };
  return id === undefined ? "" : `${JSON.stringify({ jsonrpc: "2.0", id, result: results[method] })}\n`;
}

const STDIO_SERVER = `require("node:readline").createInterface({ input: process.stdin })
  .on("line", (line) => process.stdout.write((${replyTo})(JSON.parse(line))))`;

/** Its events have ids, which invite a client to ask for them again. */
async function overHttp() {
  const server = createServer(async (request, response) => {
    const reply = request.method === "POST" ? replyTo(await json(request)) : undefined;
    if (reply) response.writeHead(200, { "content-type": "text/event-stream" }).end(`id: 1\ndata: ${reply}\n`);
    else response.writeHead(reply === undefined ? 405 : 202).end();
  });
  onTestFinished(() => server.close().closeAllConnections());
  return [CLI, "mcp", "--budget", "200", "--url", await listenOnLoopback(server, 0)];
}

test.each([
  ["stdio", () => proxyArgs(["--budget", "200"], ["-e", STDIO_SERVER])],
  ["HTTP", overHttp],
])(
  "over %s, a message that the heap can't take fails its own call only",
  async (_, argsOf) => {
    const { call } = await connect([HEAP, ...(await argsOf())]);
    expect(await call("rows", { count: 1_000_000 })).toMatchObject({
      isError: true,
      content: [{ text: expect.stringContaining(TOO_LARGE) }],
    });
    await expect(call("rows", { rows: Array(1_000_000).fill([[]]) })).rejects.toThrow(TOO_LARGE);
    expect((await call("rows")).content[0].text).toContain("0");
  },
  120_000,
);
