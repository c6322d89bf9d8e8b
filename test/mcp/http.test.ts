import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { Client } from "@modelcontextprotocol/client";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";
import { toNodeHandler } from "@modelcontextprotocol/node";
import { McpServer as SessionServer } from "@modelcontextprotocol/sdk/server/mcp.js";
import { StreamableHTTPServerTransport } from "@modelcontextprotocol/sdk/server/streamableHttp.js";
import { createMcpHandler, McpServer } from "@modelcontextprotocol/server";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { z } from "zod";
import { CLI, tamis } from "../support/cli.ts";
import { connect } from "./client.ts";

const EMAIL = "zoë@example.com";
const textResult = (text) => ({ content: [{ type: "text", text }] });

/** Serves on loopback until the test ends. `seen` has each request, with its parsed body. */
async function serve(handle) {
  const seen = [];
  const server = createServer(async (request, response) => {
    const body = request.method === "POST" ? await json(request) : undefined;
    seen.push({ method: request.method, url: request.url, headers: request.headers, body });
    await handle(request, response, body);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const stop = () => server.close().closeAllConnections();
  onTestFinished(stop);
  const calls = () => seen.filter(({ body }) => body?.method === "tools/call");
  return { url: `http://127.0.0.1:${server.address().port}/mcp`, seen, calls, stop };
}

/** The tools of both generations' servers. */
function addTools(server, schemaOf, log) {
  server.registerTool("who", {}, () => textResult(JSON.stringify({ email: EMAIL })));
  const to = z.string().meta({ "x-mcp-header": "To" });
  server.registerTool("send", { inputSchema: schemaOf({ to }) }, (input) => textResult(`${input.to === EMAIL}`));
  server.registerTool("wait", {}, async (context) => {
    log.push("started");
    await once(context.signal ?? context.mcpReq.signal, "abort");
    log.push("cancelled");
    return textResult("");
  });
  return server;
}

async function serveSessions(options = {}) {
  const [log, sessions, servers] = [[], new Map(), []];
  const served = await serve(async (request, response, body) => {
    const id = request.headers["mcp-session-id"];
    if (id && !sessions.has(id)) return response.writeHead(404).end();
    const transport =
      sessions.get(id) ??
      new StreamableHTTPServerTransport({
        ...options,
        sessionIdGenerator: randomUUID,
        onsessioninitialized: (made) => sessions.set(made, transport),
      });
    if (!id) {
      servers.push(addTools(new SessionServer({ name: "s", version: "1" }), (shape) => shape, log));
      await servers.at(-1).connect(transport);
    }
    await transport.handleRequest(request, response, body);
  });
  return { ...served, log, sessions, servers };
}

async function serveStateless(options) {
  const log = [];
  const handler = createMcpHandler(() => addTools(new McpServer({ name: "s", version: "1" }), z.object, log), options);
  return { ...(await serve(toNodeHandler(handler))), log };
}

const argsFor = (url, flags = []) => [CLI, "mcp", "--pseudonymize", "--to", "json-compact", "--url", url, ...flags];

/** The official client of the second generation. It has not listed the tools. */
async function connectNew(args) {
  const client = new Client({ name: "test", version: "1" }, { versionNegotiation: { mode: "auto" } });
  onTestFinished(() => client.close());
  await client.connect(new StdioClientTransport({ command: process.execPath, args, stderr: "ignore" }));
  return { client, call: (name, input = {}, options) => client.callTool({ name, arguments: input }, options) };
}

async function connectOld(args, env) {
  const connection = await connect(args, env);
  const call = (name, input = {}, options) =>
    connection.client.callTool({ name, arguments: input }, undefined, options);
  return { ...connection, call };
}

test.each([
  ["first", "first, with streams", connectOld, serveSessions, "2025-11-25"],
  ["first", "first, with JSON", connectOld, () => serveSessions({ enableJsonResponse: true }), "2025-11-25"],
  ["first", "second", connectOld, serveStateless, "2025-11-25"],
  ["second", "first", connectNew, serveSessions, "2025-11-25"],
  ["second", "second", connectNew, () => serveStateless({ legacy: "reject" }), "2026-07-28"],
])(
  "a client of the %s generation calls and cancels on a server of the %s",
  async (_, __, connectTo, start, version) => {
    const { url, calls, log } = await start();
    const { call } = await connectTo(argsFor(url));
    expect((await call("who")).content[0].text).toBe('{"email":"EMAIL_1"}');
    expect((await call("send", { to: "EMAIL_1" })).content[0].text).toBe("true");
    const { headers } = calls().at(-1);
    expect(headers["mcp-protocol-version"]).toBe(version);
    const mirrored = version === "2026-07-28" ? `=?base64?${Buffer.from(EMAIL).toString("base64")}?=` : undefined;
    expect(headers["mcp-param-to"]).toBe(mirrored);

    const controller = new AbortController();
    const waiting = call("wait", {}, { signal: controller.signal });
    await vi.waitFor(() => expect(log).toEqual(["started"]), 10_000);
    controller.abort();
    await expect(waiting).rejects.toThrow();
    await vi.waitFor(() => expect(log).toEqual(["started", "cancelled"]), 10_000);
    expect((await call("who")).isError).toBeFalsy();
    expect(calls()).toHaveLength(4);
  },
);

test("a session has its headers, hears what the server says unasked, is renewed, and is ended", async () => {
  const { url, seen, calls, sessions, servers } = await serveSessions();
  const flags = ["--header", `Authorization: Bearer \${FAKE_TOKEN}`, "--header", "X-Team: a$b"];
  const { client, call, close } = await connectOld(argsFor(url, flags), { FAKE_TOKEN: "fake-1" });
  const heard = [];
  client.fallbackNotificationHandler = ({ method }) => heard.push(method);
  await vi.waitFor(() => {
    servers[0].sendToolListChanged();
    expect(heard).toContain("notifications/tools/list_changed");
  }, 10_000);

  sessions.clear();
  await expect(call("who")).rejects.toThrow("its session has ended");
  expect((await call("who")).isError).toBeFalsy();
  expect(await close()).not.toContain("fake-1");
  expect([calls().length, seen.at(-1).method]).toEqual([2, "DELETE"]);
  for (const { headers } of seen) expect(headers).toMatchObject({ authorization: "Bearer fake-1", "x-team": "a$b" });
});

describe("a server of our own", () => {
  const STREAM = { "content-type": "text/event-stream" };
  const reply = (response, { id }, result) =>
    response.writeHead(200, { "content-type": "application/json" }).end(JSON.stringify({ jsonrpc: "2.0", id, result }));

  /** Answers the handshake and two pages of tools, and leaves calls and resumptions to the test. */
  const serveCalls = (onCall, onResume) =>
    serve((request, response, body) => {
      if (request.headers["last-event-id"]) return onResume(request, response);
      if (body?.id === undefined) return response.writeHead(body ? 202 : 405).end();
      if (body.method === "tools/call") return onCall(request, response, body);
      const greeting = {
        protocolVersion: "2025-11-25",
        capabilities: { tools: {} },
        serverInfo: { name: "s", version: "1" },
      };
      const tools = [{ name: body.params?.cursor ?? "a", inputSchema: { type: "object" } }];
      reply(
        response,
        body,
        body.method === "initialize" ? greeting : { tools, nextCursor: body.params?.cursor ? undefined : "b" },
      );
    });

  test.each([
    ["drops the connection", (request) => request.socket.destroy(), "it dropped the connection"],
    [
      "drops a stream",
      (request, response) => response.writeHead(200, STREAM).write("data: {", () => request.socket.destroy()),
      "it dropped the connection",
    ],
    ["ends a stream early", (_, response) => response.writeHead(200, STREAM).end(), "without a JSON-RPC answer"],
    ["answers with a page", (_, response) => response.end("<html>"), "without a JSON-RPC answer"],
    ["is silent", () => {}, "silent for 2 seconds"],
    ["fails", (_, response) => response.writeHead(502).end(EMAIL), "status 502"],
    ["is busy", (_, response) => response.writeHead(429, { "retry-after": "30" }).end(), "wait 30 seconds"],
    ["denies access", (_, response) => response.writeHead(401).end(), "--header"],
  ])("that %s fails the call, which is sent once", async (fault, onCall, reason) => {
    const { url, calls } = await serveCalls(onCall);
    const { call } = await connectOld(argsFor(`${url}?key=fake-key`, ["--timeout", "2"]));
    const { message } = await call("a").catch((error) => error);
    expect(message).toContain(reason);
    expect(message.includes("may have been carried out")).toBe(!/busy|denies/.test(fault));
    expect(message).not.toMatch(/fake-key|example\.com/);
    expect(calls()).toHaveLength(1);
  });

  test("that has stopped fails the call, after its tools were listed in pages", async () => {
    const { url, stop } = await serveCalls();
    const { client, call, tools } = await connectOld(argsFor(url, ["--budget", "500"]));
    const second = await client.listTools({ cursor: "b" });
    expect([...tools, ...second.tools].map(({ name }) => name)).toEqual(["a", "tamis_more", "b"]);
    stop();
    await expect(call("a")).rejects.toThrow(/it refused the connection\.$/);
  });

  test("is followed to another path once, and never to another origin", async () => {
    const other = await serve((_, response) => response.end());
    const { url, calls } = await serveCalls((request, response, body) => {
      if (body.params.name === "away") response.writeHead(307, { location: other.url }).end();
      else if (request.url === "/mcp") response.writeHead(308, { location: "/mcp/" }).end();
      else reply(response, body, textResult("here"));
    });
    const { call } = await connectOld(argsFor(url));
    expect([await call("a"), await call("a")]).toEqual([textResult("here"), textResult("here")]);
    await expect(call("away")).rejects.toThrow("another origin");
    expect([calls().map((request) => request.url), other.seen]).toEqual([["/mcp", "/mcp/", "/mcp/", "/mcp/"], []]);
  });

  test.skipIf(process.platform === "win32")(
    "doesn't keep the proxy from ending while its client isn't reading",
    async () => {
      const { url } = await serveCalls((_, response, body) => reply(response, body, textResult("word ".repeat(2e6))));
      const proxy = spawn(process.execPath, [CLI, "mcp", "--url", url]);
      onTestFinished(() => void proxy.kill("SIGKILL"));
      const call = (id) => `${JSON.stringify({ jsonrpc: "2.0", id, method: "tools/call", params: { name: "a" } })}\n`;
      proxy.stdin.write(call(1) + call(2));
      await once(proxy.stdout, "readable");
      proxy.kill();
      expect((await once(proxy, "exit"))[0]).toBe(143);
    },
  );

  test("that ends a stream on purpose is asked for the rest, and keep-alives hold the wait open", async () => {
    const { url, calls } = await serveCalls(
      (_, response) => response.writeHead(200, STREAM).end("id: e1\nretry: 10\ndata:\n\n"),
      async (request, response) => {
        response.writeHead(200, STREAM);
        for (let beat = 0; beat < 10; beat++)
          await new Promise((done) => response.write(":\n\n", () => setTimeout(done, 250)));
        const result = textResult(request.headers["last-event-id"]);
        response.end(`data: ${JSON.stringify({ jsonrpc: "2.0", id: calls()[0].body.id, result })}\n\n`);
      },
    );
    const { call } = await connectOld(argsFor(url, ["--timeout", "2"]));
    expect([await call("a"), calls().length]).toEqual([textResult("e1"), 1]);
  });
});

test.each([
  [["--url", "example.com/mcp"], "whole address"],
  [["--url", "http://127.0.0.1/", "--", "server"], "one server"],
  [["--header", "A: b", "--", "server"], "need --url"],
  [["--url", "http://127.0.0.1/", "--header", "Bearer fake-1"], "Header 1 is not written"],
  [["--url", "http://127.0.0.1/", "--header", "A: fake-1\nB: c"], "line break"],
  [["--url", "http://127.0.0.1/", "--header", "A: $FAKE_UNSET"], "FAKE_UNSET, which is not set"],
])("tamis mcp %j is refused before anything is sent", (flags, reason) => {
  const { status, stderr } = tamis(["mcp", ...flags]);
  expect([status, stderr.includes(reason), stderr.includes("fake-1")]).toEqual([1, true, false]);
});
