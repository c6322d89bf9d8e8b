/**
 * How long a small request takes at worst while a proxy works on one result of 5 MB, as a share of that result's time.
 * Small requests follow each other until the large one is answered. In one run they are another user's, or repeat a
 * value. In a second they are the same user's and bring new values, which has the large result protected twice. So that
 * this doesn't flatter the share, the large result's time is always that of the first run.
 */
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { finished } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { listenOnLoopback } from "../src/node/loopback.ts";
import type { Figure } from "./figure.ts";
import { baseUrlOf, startTamis, stop } from "./proxy.ts";
import { recordsOfSize } from "./records.ts";

const LARGE_BYTES = 5_000_000;
const WARM_UP_REQUESTS = 20;
const PAUSE_MS = 10;

/** Each method resolves once a tool's result has passed through. */
interface Proxy {
  large(): Promise<void>;
  small(text: string, user?: string): Promise<void>;
  close(): Promise<void>;
}

type Start = (flags: string[], large: string, folder: string) => Promise<Proxy>;

function bodyOf(content: string): Buffer<ArrayBuffer> {
  const call = { role: "assistant", tool_calls: [{ id: "c", function: { name: "orders", arguments: "{}" } }] };
  const tools = [{ type: "function", function: { name: "tamis_more" } }];
  return Buffer.from(JSON.stringify({ tools, messages: [call, { role: "tool", tool_call_id: "c", content }] }));
}

const startGateway: Start = async (flags, large) => {
  const model = createServer(async (request, response) => {
    await finished(request.resume());
    response.setHeader("content-type", "application/json").end('{"choices":[]}');
  });
  const gateway = startTamis(["gateway", "--upstream", await listenOnLoopback(model, 0), ...flags]);
  const url = `${await baseUrlOf(gateway)}/chat/completions`;
  const post = async (body: Buffer<ArrayBuffer>, user?: string): Promise<void> => {
    const response = await fetch(url, { method: "POST", body, headers: user ? { "tamis-user": user } : {} });
    const reply = await response.text();
    if (!response.ok) throw new Error(reply);
  };
  const largeBody = bodyOf(large);
  return {
    large: () => post(largeBody),
    small: (text, user) => post(bodyOf(text), user),
    close: () => stop(gateway).finally(() => model.close().closeAllConnections()),
  };
};

/** Answers a call with its argument or, where it has none, with the JSON string in a file. */
const SERVER = `
const large = require("node:fs").readFileSync(process.argv[1], "utf8");
require("node:readline").createInterface({ input: process.stdin }).on("line", (line) => {
  const { id, params } = JSON.parse(line);
  const text = JSON.stringify(params.arguments.text) ?? large;
  process.stdout.write('{"jsonrpc":"2.0","id":' + id + ',"result":{"content":[{"type":"text","text":' + text + "}]}}\\n");
});`;

const startMcp: Start = async (flags, large, folder) => {
  const file = join(folder, "large.json");
  writeFileSync(file, JSON.stringify(large));
  const proxy = startTamis(["mcp", ...flags, "--", process.execPath, "-e", SERVER, file]);
  const lines = createInterface({ input: proxy.stdout });
  lines.on("line", (line) => {
    const { id, result } = JSON.parse(line);
    lines.emit(`answer ${id}`, result);
  });
  lines.on("close", () => lines.listenerCount("error") > 0 && lines.emit("error", new Error("The proxy has ended.")));
  let calls = 0;
  const call = async (text?: string): Promise<void> => {
    const id = ++calls;
    const params = { name: "orders", arguments: { text } };
    proxy.stdin.write(`${JSON.stringify({ jsonrpc: "2.0", id, method: "tools/call", params })}\n`);
    const [result] = await once(lines, `answer ${id}`);
    if (!result || result.isError) throw new Error(`The call failed: ${JSON.stringify(result)}`);
  };
  return { large: () => call(), small: (text) => call(text), close: () => stop(proxy) };
};

function logOf(records: object[]): string {
  const lines = (records as Record<string, unknown>[]).map(
    ({ id, title, email, ip, region, total, created }) =>
      `${created} INFO [orders-${Number(id) % 7}] Took the ${title} ${id} of ${email} from ${ip} in region ${region}, total=${total} retries=0 status=accepted\n`,
  );
  return lines.join("");
}

async function timed(task: () => Promise<void>): Promise<number> {
  const start = performance.now();
  await task();
  return performance.now() - start;
}

type Small = (proxy: Proxy, index: number) => Promise<void>;

const withNewValue: Small = (proxy, index) => proxy.small(`Sent to small${index}@example.com.`);

/** The MCP proxy has one user, so neither brings a new value. */
const withoutNewValue: Small = (proxy, index) =>
  proxy.small(`Sent ${index} to small0@example.com.`, index % 2 === 0 ? undefined : "other");

async function measure(start: Start, large: string, hasVault: boolean, small: Small) {
  const folder = mkdtempSync(join(tmpdir(), "tamis-bench-"));
  const vault = hasVault ? ["--vault", join(folder, "vault")] : [];
  const proxy = await start(["--pseudonymize", "--budget", "4000", ...vault], large, folder);
  try {
    let index = 0;
    while (index < WARM_UP_REQUESTS) await small(proxy, index++);
    let isDone = false;
    const sendSmall = async (): Promise<number> => {
      const times: number[] = [];
      // The last comes after the large one, and would pay for whatever that had left undone.
      for (let isLast = false; !isLast; await sleep(PAUSE_MS)) {
        isLast = isDone;
        times.push(await timed(() => small(proxy, index++)));
      }
      return Math.max(...times);
    };
    const sendLarge = timed(proxy.large).finally(() => {
      isDone = true;
    });
    const [largeMs, smallMs] = await Promise.all([sendLarge, sendSmall()]);
    return { largeMs, smallMs };
  } finally {
    await proxy.close();
    rmSync(folder, { recursive: true });
  }
}

/** @param scale Below 1, only some cases are run. */
export async function waitingFigures(scale: number): Promise<Figure[]> {
  const records = recordsOfSize("flat", LARGE_BYTES);
  const texts = { JSON: JSON.stringify(records), log: logOf(records).slice(0, LARGE_BYTES) };
  const cases = Object.entries(texts).flatMap(([form, text]) =>
    [true, false].map((hasVault) => ({ form, text, hasVault })),
  );
  const figures: Figure[] = [];
  for (const [frontEnd, start] of Object.entries({ gateway: startGateway, mcp: startMcp })) {
    for (const { form, text, hasVault } of cases.slice(0, Math.ceil(cases.length * scale))) {
      const first = await measure(start, text, hasVault, withoutNewValue);
      const second = await measure(start, text, hasVault, withNewValue);
      const [smallMs, largeMs] = [Math.max(first.smallMs, second.smallMs), first.largeMs];
      const twice = `${second.largeMs.toFixed(0)} ms beside new values`;
      figures.push({
        name: `${frontEnd}, 5 MB of ${form}${hasVault ? ", --vault" : ""}: slowest small request, as a share`,
        value: smallMs / largeMs,
        atMost: 0.1,
        detail: `${smallMs.toFixed(0)} ms against ${largeMs.toFixed(0)} ms (${twice})`,
      });
    }
  }
  return figures;
}
