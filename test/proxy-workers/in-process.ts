// The proxies with workers whose threads are objects of this process, so that a test can hold or end one at any message.
import { serve as serveMcp } from "../../src/mcp/worker-service.ts";
import { serve as serveGateway } from "../../src/node/proxy-workers/gateway-service.ts";
import { ProxyWorkers } from "../../src/node/proxy-workers/proxy-workers.ts";
import { setupOf } from "../../src/node/proxy-workers/setup.ts";
import { loadWriter } from "../../src/pipeline/write.ts";
import { createProtector } from "../../src/protect/protector.ts";
import { Users } from "../../src/providers/users.ts";
import { loadCounter } from "../../src/tokens/count.ts";
import { TamisError } from "../../src/value/errors.ts";

const count = await loadCounter();
await loadWriter("auto");

/** @param before Is awaited before each message to a thread, with the name of its method. */
export function workersFor(service, options, { before = (_method, _thread) => {}, sources = {}, ...sizes } = {}) {
  const threads = [];
  function start() {
    const started = (service === "mcp" ? serveMcp : serveGateway)(structuredClone(setupOf(options, sources)));
    const thread = {
      failure: undefined,
      stop() {
        thread.failure ??= new TamisError("unavailable", "A worker thread stopped.");
      },
      async ask(call) {
        await before(call[0], thread);
        if (thread.failure) throw thread.failure;
        return structuredClone(await (await started)(structuredClone(call)));
      },
    };
    threads.push(thread);
    return thread;
  }
  return { threads, workers: new ProxyWorkers(start, { largeCharacters: 1000, pieceLength: 3, threads: 2, ...sizes }) };
}

/** A conversation's options, with lists of its warnings and audit records. */
export function optionsOf({ protect = {}, vault = createProtector().vault, ...settings } = {}) {
  const [warnings, records] = [[], []];
  const options = {
    rules: [],
    restores: protect !== null,
    protector: protect ? createProtector({ mode: "pseudonymize", ...protect, vault }) : undefined,
    count,
    warn: (message) => warnings.push(message),
    audit: { record: async (record) => void records.push(record) },
    ...settings,
  };
  return { options, warnings, records };
}

export const callOf = (id, name, args = "{}") => ({ id, type: "function", function: { name, arguments: args } });

export const resultOf = (content, id = "c", name = "tool") => [
  { role: "assistant", tool_calls: [callOf(id, name)] },
  { role: "tool", tool_call_id: id, content },
];

/** The gateway without its server. Without `how`, it has no workers. */
export function gateway(settings, how?) {
  const { options, ...told } = optionsOf(settings);
  const { workers, threads } = how ? workersFor("gateway", options, how) : {};
  const sent = [];
  /** By the model's name, which each request has to itself. */
  const replies = new Map();
  async function fetch(_, { body }) {
    sent.push(body);
    const message = replies.get(JSON.parse(body).model)(body);
    return Response.json({ choices: [{ index: 0, message: { role: "assistant", ...message } }] });
  }
  const users = new Users({ ...options, workers, load: async () => count, fetch });
  /** Gives the reply, and the body that the model got, if it got one. */
  async function ask(messages, { user = undefined, reply = (_body) => ({ content: "" }), signal = undefined } = {}) {
    const tools = [{ type: "function", function: { name: "tamis_more" } }];
    let got: string | undefined;
    const id = `m${replies.size}`;
    replies.set(id, (body) => {
      got = body;
      return reply(body);
    });
    const body = JSON.stringify({ model: id, tools, messages });
    const response = await users.fetchFor(user, () => undefined)("/chat/completions", { method: "POST", body, signal });
    return { status: response.status, reply: await response.json(), got };
  }
  return { ...told, users, threads, sent, ask, vault: options.protector?.vault };
}
