import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import { expect, it, onTestFinished, vi } from "vitest";
import { listenOnLoopback } from "../../src/node/loopback.ts";
import { CLI } from "../support/cli.ts";

const HEAP = "--max-old-space-size=128";
const TIMEOUT_MS = 120_000;

function bodyWith(content, model = "quick") {
  const call = { role: "assistant", tool_calls: [{ id: "c", function: { name: "rows", arguments: "{}" } }] };
  const tools = [{ type: "function", function: { name: "tamis_more" } }];
  return JSON.stringify({ model, tools, messages: [call, { role: "tool", tool_call_id: "c", content }] });
}

const rowsOf = (turn, length) => JSON.stringify(Array.from({ length }, (_, n) => ({ turn, at: { n }, tags: [[n]] })));

/** The upstream repeats the result that it got. It answers the model "slow" only when told to. */
async function start() {
  const waiting = [];
  const upstream = createServer(async (request, response) => {
    const { model, messages } = await json(request);
    response.setHeader("content-type", "application/json");
    const answer = () => response.end(JSON.stringify({ choices: [{ message: { content: messages[1].content } }] }));
    if (model === "slow") waiting.push(answer);
    else answer();
  });
  const url = await listenOnLoopback(upstream, 0);
  const child = spawn(process.execPath, [HEAP, CLI, "gateway", "--upstream", url, "--budget", "200", "--to", "toon"]);
  onTestFinished(() => {
    child.kill();
    upstream.close().closeAllConnections();
  });
  child.stderr.resume();
  const base = String((await once(child.stdout, "data"))[0]).trim();
  const post = (user, body, headers = {}, path = "chat/completions") =>
    fetch(`${base}/${path}`, { method: "POST", body, headers: { "tamis-user": user, ...headers } });
  return { post, waiting };
}

it(
  "serves more cut results than its heap could hold as values, and keeps a modest user's",
  async () => {
    const { post } = await start();
    const idOf = async (user, rows) =>
      /tamis_more \{\W+id\W+(\w+)/.exec(await (await post(user, bodyWith(rows))).text())[1];
    const more = async (user, id) =>
      (await post(user, JSON.stringify({ id, path: "$[77].at.n" }), {}, "tamis/more")).text();
    const modest = await idOf("modest", rowsOf(0, 500));
    const ids = [];
    for (let turn = 1; turn <= 20; turn++) ids.push(await idOf("heavy", rowsOf(turn, 25_000)));
    expect(await more("modest", modest)).toMatch(/^77\n/);
    expect(await more("heavy", ids.at(-1))).toMatch(/^77\n/);
    expect(await more("heavy", ids[0])).toContain("expired");
  },
  TIMEOUT_MS,
);

it(
  "answers 413 to what never fits, however it comes, and goes on",
  async () => {
    const { post } = await start();
    const dense = bodyWith(`[${"[[]],".repeat(600_000)}0]`);
    const refused = [
      await post("a", dense),
      await post("a", gzipSync(dense), { "content-encoding": "gzip" }),
      await post("a", dense, {}, "tamis/more"),
      await post("a", bodyWith("x".repeat(20e6))),
    ];
    for (const response of refused) {
      expect([response.status, response.headers.get("x-should-retry")]).toEqual([413, "false"]);
      expect(await response.text()).toContain("too large for Node's memory limit");
    }
    expect((await post("a", bodyWith("fine"))).status).toBe(200);
  },
  TIMEOUT_MS,
);

it(
  "answers 503 to a user whose requests fill their share, serves others, and takes the retry",
  async () => {
    const { post, waiting } = await start();
    const padded = (model) => bodyWith("fine", model) + "\t".repeat(3e6);
    const slow = post("a", padded("slow"));
    await vi.waitFor(() => expect(waiting).toHaveLength(1), TIMEOUT_MS);
    const { status, headers } = await post("a", padded("quick"));
    expect([status, headers.get("retry-after"), headers.get("x-should-retry")]).toEqual([503, "1", "true"]);
    expect((await post("b", padded("quick"))).status).toBe(200);
    waiting[0]();
    expect(await (await slow).text()).toContain("fine");
    expect((await post("a", padded("quick"))).status).toBe(200);
  },
  TIMEOUT_MS,
);
