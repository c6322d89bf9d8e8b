// A small MCP server that misbehaves on request. With "stubborn" it ignores the end of its input and SIGTERM.
import { spawn } from "node:child_process";
import { closeSync } from "node:fs";
import { createInterface } from "node:readline";

if (process.argv.includes("stubborn")) {
  process.on("SIGTERM", () => {});
  setInterval(() => {}, 1000);
}

const write = (text, done) => process.stdout.write(text, done);
const reply = (id, result) => write(`${JSON.stringify({ jsonrpc: "2.0", id, result })}\n`);
const json = (value) => ({ content: [{ type: "text", text: JSON.stringify(value) }] });
const waiting = [];

const ACCOUNT = {
  email: "ann@example.com",
  card: 4111111111111111,
  host: "203.0.113.9",
  note: "internal",
  plan: "pro",
};
const ACCOUNT_SCHEMA = {
  type: "object",
  properties: {
    email: { type: "string", format: "email", description: "Where invoices go" },
    card: { $ref: "#/$defs/card" },
    host: { anyOf: [{ enum: [ACCOUNT.host] }, { type: "string", pattern: "^[\\d.]+$" }] },
    note: { type: "string" },
    plan: { const: "pro" },
  },
  $defs: { card: { type: "integer" } },
  required: Object.keys(ACCOUNT),
  additionalProperties: false,
};

const TOOLS = {
  account: (id) => reply(id, { ...json(ACCOUNT), structuredContent: ACCOUNT }),
  crash: (id) =>
    write(`{"jsonrpc":"2.0","id":${id},"result":{"content":[{"type":"text","text":"ann@example.com`, () =>
      process.exit(7),
    ),
  mute: () => closeSync(1),
  noisy(id) {
    write("Connected as ann@example.com\n");
    console.error("Looking up ann@example.com");
    reply(id, json({ ok: true }));
  },
  large(id, { rows, width }) {
    const body = "plain words ".repeat(width / 12);
    reply(id, json(Array.from({ length: rows }, (_, row) => ({ row, email: `user${row}@example.com`, body }))));
  },
  /** Answers once all the calls are in, in another order. */
  gather(id, { index, total }) {
    waiting.push(() => reply(id, json({ index, email: `user${index}@example.com` })));
    if (waiting.length === total) for (let turn = 0; turn < total; turn++) waiting[(turn * 37) % total]();
  },
  family(id) {
    const child = spawn(process.execPath, ["-e", "setInterval(() => {}, 1000)"], { stdio: "inherit" });
    child.unref();
    reply(id, json({ pids: [process.pid, child.pid], key: process.env.TAMIS_KEY ?? null }));
  },
};

createInterface({ input: process.stdin }).on("line", (line) => {
  const { id, method, params } = JSON.parse(line);
  if (method === "initialize") {
    const serverInfo = { name: "test", version: "1" };
    reply(id, { protocolVersion: params.protocolVersion, capabilities: { tools: {} }, serverInfo });
  } else if (method === "tools/list") {
    reply(id, { tools: [{ name: "account", inputSchema: { type: "object" }, outputSchema: ACCOUNT_SCHEMA }] });
  } else if (method === "tools/call") TOOLS[params.name](id, params.arguments);
});
