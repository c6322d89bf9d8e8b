// The built command, with real threads.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { json } from "node:stream/consumers";
import { pathToFileURL } from "node:url";
import { expect, it, onTestFinished, vi } from "vitest";
import { listenOnLoopback } from "../../src/node/loopback.ts";
import { CLI, folder } from "../support/cli.ts";
import { resultOf } from "./in-process.ts";

const SECRET = ["fake", "Pass", "9Word"].join("-");
const LARGE = `ann@example.com password=${SECRET}\n${"It went well.\n".repeat(40_000)}`;
const FLAGS = ["--pseudonymize", "--budget", "200"];

/** Loaded by each thread. It holds the thread at its start, until a file tells it to go on or to die. */
const GATE = `
  import { existsSync, rmSync, writeFileSync } from "node:fs";
  import { isMainThread } from "node:worker_threads";
  const at = (name) => new URL(name, import.meta.url);
  if (!isMainThread) {
    writeFileSync(at("held"), "");
    while (!existsSync(at("go")) && !existsSync(at("die"))) await new Promise((resolve) => setTimeout(resolve, 10));
    if (existsSync(at("die"))) process.exit(rmSync(at("die")));
  }`;

function startGated(args) {
  const gate = folder({ "gate.mjs": GATE });
  const child = spawn(process.execPath, ["--import", pathToFileURL(join(gate, "gate.mjs")).href, CLI, ...args]);
  onTestFinished(() => void child.kill());
  child.stderr.resume();
  const hasThread = () => readdirSync(gate).includes("held");
  return {
    child,
    hasThread,
    held: () => vi.waitUntil(hasThread, { timeout: 100_000 }),
    tell: (order) => writeFileSync(join(gate, order), ""),
  };
}

/** Each `ask` gives what the model gets for a tool's result. */
async function startGateway() {
  const upstream = createServer(async (request, response) => {
    const got = (await json(request)).messages.at(-1).content;
    response.setHeader("content-type", "application/json").end(JSON.stringify({ got }));
  });
  onTestFinished(() => upstream.close().closeAllConnections());
  const gated = startGated(["gateway", "--upstream", await listenOnLoopback(upstream, 0), ...FLAGS]);
  const base = String((await once(gated.child.stdout, "data"))[0]).trim();
  async function ask(text) {
    const body = JSON.stringify({ messages: resultOf(text) });
    const { got, error } = await (await fetch(`${base}/chat/completions`, { method: "POST", body })).json();
    return got ?? error.message;
  }
  return { ...gated, ask };
}

/** It answers a call with its argument `text`, and then logs its argument `log`. */
const ECHO_SERVER = `require("node:readline").createInterface({ input: process.stdin }).on("line", (line) => {
  const { id, params: { arguments: { text, log } } } = JSON.parse(line);
  const say = (members) => console.log(JSON.stringify({ jsonrpc: "2.0", ...members }));
  say({ id, result: { content: [{ type: "text", text }] } });
  if (log) say({ method: "notifications/message", params: { data: log } });
})`;

async function startProxy(flags = []) {
  const gated = startGated(["mcp", ...FLAGS, ...flags, "--", process.execPath, "-e", ECHO_SERVER]);
  const [answers, logs] = [[], []];
  createInterface({ input: gated.child.stdout }).on("line", (line) => {
    const { id, result, params } = JSON.parse(line);
    if (params) logs.push(params.data);
    else answers[id](result.content[0].text);
  });
  function ask(text, log?) {
    const call = {
      jsonrpc: "2.0",
      id: answers.length,
      method: "tools/call",
      params: { name: "t", arguments: { text, log } },
    };
    gated.child.stdin.write(`${JSON.stringify(call)}\n`);
    return new Promise((resolve) => answers.push(resolve));
  }
  return { ...gated, ask, logs };
}

const FRONT_ENDS = [
  ["gateway", startGateway],
  ["mcp", startProxy],
];

it.each(FRONT_ENDS)("tamis %s answers a small request while a thread has the large one", async (_, start) => {
  const { ask, hasThread, held, tell } = await start();
  expect([await ask("bob@example.com"), hasThread()]).toEqual(["EMAIL_1", false]);
  const large = ask(LARGE);
  await held();
  expect(await ask("eve@example.com")).toBe("EMAIL_2");
  tell("go");
  expect(await large).toMatch(/^EMAIL_3 password=\*\*\*\n/);
  expect(await ask(`ann@example.com has ${SECRET}`)).toBe("EMAIL_3 has ***");
});

it.each(FRONT_ENDS)("tamis %s fails only the request whose thread dies", async (_, start) => {
  const { ask, tell } = await start();
  tell("die");
  expect(await ask(LARGE)).toBe("tamis withheld a message. A worker thread stopped before it had finished its work.");
  tell("go");
  expect(await ask(LARGE)).toMatch(/^EMAIL_1 /);
});

it("tamis mcp keeps a log's message behind a large result, and delivers both after the server has ended", async () => {
  const { ask, held, tell, logs, child } = await startProxy();
  const large = ask(LARGE, `Used ${SECRET}`);
  await held();
  expect([await ask("small"), logs]).toEqual(["small", []]);
  child.stdin.end();
  tell("go");
  expect(await once(child, "close")).toEqual([0, null]);
  expect([await large, logs]).toEqual([expect.stringMatching(/^EMAIL_1 /), ["Used ***"]]);
});

it("a thread has the command's rules, key and tokenizer file", async () => {
  const model = { type: "BPE", unk_token: "?", vocab: { "?": 0 }, merges: [] };
  const steps = { normalizer: null, pre_tokenizer: null, decoder: null, post_processor: null };
  const files = folder({ characters: JSON.stringify({ added_tokens: [], ...steps, model }), key: "k".repeat(32) });
  const flags = ["--tokenizer", join(files, "characters"), "--keyed", "--key-file", join(files, "key")];
  const { ask, tell, hasThread } = await startProxy([...flags, "--remove", "$.debug", "--to", "json-compact"]);
  tell("go");
  const textWith = (debug) => JSON.stringify({ to: "ann@example.com", debug, note: "word ".repeat(100) });
  const small = await ask(textWith(""));
  expect([small, hasThread()]).toEqual([expect.stringMatching(/^\{"to":"EMAIL_\d{20}",.*cut/), false]);
  expect([await ask(textWith(LARGE)), hasThread()]).toEqual([small, true]);
});
