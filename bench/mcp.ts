import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { loadCounter } from "../src/tokens/count.ts";
import { type Figure, race } from "./figure.ts";
import { CLI } from "./process.ts";
import { recordsOfSize } from "./records.ts";

const WARM_UP_CALLS = 10;
const ROUNDS = 15;

/** Takes a result from its first line, and answers every later line with it. */
const SERVER = `
let result;
require("node:readline").createInterface({ input: process.stdin }).on("line", (line) => {
  const { id, params } = JSON.parse(line);
  if (result) process.stdout.write('{"jsonrpc":"2.0","id":' + id + ',"result":' + result + "}\\n");
  result ??= JSON.stringify(params);
});`;

function connect(proxy: string[], text: string): { call(): Promise<void>; close(): Promise<unknown> } {
  const child = spawn(process.execPath, [...proxy, "-e", SERVER], { stdio: ["pipe", "pipe", "ignore"] });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const send = (message: object): boolean => child.stdin.write(`${JSON.stringify({ jsonrpc: "2.0", ...message })}\n`);
  send({ method: "load", params: { content: [{ type: "text", text }] } });
  let id = 0;
  return {
    async call() {
      send({ id: ++id, method: "tools/call", params: { name: "records" } });
      const { result } = JSON.parse((await lines.next()).value);
      if (!result || result.isError) throw new Error("The call failed.");
    },
    close() {
      child.stdin.end();
      return once(child, "close");
    },
  };
}

export async function run(): Promise<Figure[]> {
  const count = await loadCounter();
  const figures: Figure[] = [];
  for (const shape of ["flat", "nested"] as const) {
    const text = JSON.stringify(recordsOfSize(shape, 100_000));
    for (const flags of [[], ["--pseudonymize"], ["--pseudonymize", "--budget", "4000"]]) {
      const clients = [connect([CLI, "mcp", ...flags, "--", process.execPath], text), connect([], text)];
      const tasks = [clients[0].call, clients[1].call, () => count(text)];
      await race(tasks, WARM_UP_CALLS);
      const [proxied, direct, counting] = await race(tasks, ROUNDS);
      await Promise.all(clients.map((client) => client.close()));
      figures.push({
        name: `${["tamis mcp", ...flags].join(" ")}: time added to a call with 100 KB of ${shape} records, over one count`,
        value: (proxied - direct) / counting,
        atMost: 10,
        detail: `${proxied.toFixed(1)} ms against ${direct.toFixed(1)} ms direct; counting takes ${counting.toFixed(1)} ms`,
      });
    }
  }
  return figures;
}
