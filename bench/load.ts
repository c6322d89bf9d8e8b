/**
 * Many users talk at once to a stand-in for a model, first directly and then through the gateway. Each sends a growing
 * history with a new tool result, reads the streamed reply, and pauses. The added latency is the difference between
 * the two runs' percentiles. Then they send more than the gateway may remember, twice, to see its memory level off.
 * Last come the figures of waiting.ts, on small requests beside a large one.
 */
import type { ChildProcess } from "node:child_process";
import { once } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { buffer } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import type { Figure } from "./figure.ts";
import { baseUrlOf, startTamis, stop } from "./proxy.ts";
import { waitingFigures } from "./waiting.ts";

/** Set `SCALE=0.05` for a quick try, which has as many users. */
const SCALE = Number(process.env.SCALE ?? 1);
const USERS = 200;
const DURATION_MS = 60_000 * SCALE;
const DIRECT_MS = DURATION_MS / 4;
const TURNS_PER_CHAT = 5;
const ROWS_PER_RESULT = 20;
const REPLY_CHUNKS = 40;
const CHUNK_MS = 50;
const MEAN_PAUSE_MS = 2000;
/** Small, so that what users may remember is soon reached. */
const HEAP_MB = 256;
/** Together they are more than may be remembered in that heap, but not in a quick try. */
const LONG_TEXTS = Math.ceil(400 * SCALE);
const LONG_TEXT = "Some more words. ".repeat(6000);
const LONG_TEXTS_AT_ONCE = 25;

/** Has the gateway tell what it holds once its garbage is gone. */
const MEMORY_PROBE = `data:text/javascript,process.on("message", () => {
  gc();
  const { heapUsed, external } = process.memoryUsage();
  process.send((heapUsed + external) / 1e6);
}).channel?.unref()`;

interface Timing {
  firstMs: number;
  wholeMs: number;
}

interface Answer extends Timing {
  /** As the client puts it into its history. */
  message: object;
}

const eventOf = (content: string): string =>
  `data: ${JSON.stringify({ choices: [{ index: 0, delta: { content } }] })}\n\n`;

/** Its reply ends with the first address of the request, in the form in which that came. */
async function startModel(): Promise<Server> {
  const server = createServer(async (request, response) => {
    const address = /ordered by (\S+)\?/.exec(String(await buffer(request)))?.[1];
    response.writeHead(200, { "content-type": "text/event-stream" });
    for (let chunk = 0; chunk < REPLY_CHUNKS; chunk++) {
      response.write(eventOf("Some more words. "));
      await sleep(CHUNK_MS);
    }
    response.end(`${eventOf(`Write to ${address} today.`)}data: [DONE]\n\n`);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return server;
}

const addressOf = (user: number): string => `user${user}@example.com`;

let resultsMade = 0;

/** No result comes twice, so each is protected and remembered anew. */
function messagesOf(user: number, turn: number): object[] {
  const firstOrder = resultsMade++ * ROWS_PER_RESULT;
  const id = `call${turn}`;
  const rows = Array.from({ length: ROWS_PER_RESULT }, (_, row) => ({
    order: firstOrder + row,
    email: `buyer${row}.of${user}@example.com`,
    status: row % 3 === 0 ? "open" : "paid",
    total: row * 2.5,
  }));
  return [
    { role: "user", content: `In week ${turn}, what was ordered by ${addressOf(user)}?` },
    { role: "assistant", tool_calls: [{ id, type: "function", function: { name: "orders", arguments: "{}" } }] },
    { role: "tool", tool_call_id: id, content: JSON.stringify(rows) },
  ];
}

async function ask(base: string, user: number, messages: object[]): Promise<Answer> {
  const init = { method: "POST", headers: { "tamis-user": `user${user}` } };
  const body = JSON.stringify({ model: "stand-in", stream: true, messages });
  const start = performance.now();
  const response = await fetch(`${base}/chat/completions`, { ...init, body });
  let firstMs: number | undefined;
  let reply = "";
  for await (const chunk of response.body as unknown as AsyncIterable<Uint8Array>) {
    firstMs ??= performance.now() - start;
    reply += Buffer.from(chunk);
  }
  if (!reply.includes(addressOf(user))) throw new Error(`Status ${response.status}: ${reply.slice(-300)}`);
  const wholeMs = performance.now() - start;
  const pieces = Array.from(reply.matchAll(/^data: (\{.*)/gm), ([, data]) => JSON.parse(data).choices[0].delta.content);
  return { firstMs: firstMs as number, wholeMs, message: { role: "assistant", content: pieces.join("") } };
}

async function talk(base: string, user: number, end: number): Promise<Timing[]> {
  const timings: Timing[] = [];
  let history: object[] = [];
  await sleep((user / USERS) * (MEAN_PAUSE_MS + REPLY_CHUNKS * CHUNK_MS));
  do {
    const turn = timings.length;
    history = [...(turn % TURNS_PER_CHAT === 0 ? [] : history), ...messagesOf(user, turn)];
    const { message, ...timing } = await ask(base, user, history);
    history.push(message);
    timings.push(timing);
    // The pauses are spread evenly, and are the same in each run.
    await sleep(MEAN_PAUSE_MS * (0.5 + ((user * 7 + turn * 13) % 20) / 20));
  } while (performance.now() < end);
  return timings;
}

async function allTalk(base: string, durationMs: number): Promise<Timing[]> {
  const end = performance.now() + durationMs;
  return (await Promise.all(Array.from({ length: USERS }, (_, user) => talk(base, user, end)))).flat();
}

async function fill(base: string): Promise<void> {
  for (let sent = 0; sent < LONG_TEXTS; sent += LONG_TEXTS_AT_ONCE) {
    const users = Array.from({ length: LONG_TEXTS_AT_ONCE }, (_, index) => (sent + index) % USERS);
    const longQuestion = (user: number): object => ({ role: "user", content: LONG_TEXT + addressOf(user) });
    await Promise.all(users.map((user) => ask(base, user, [...messagesOf(user, 0), longQuestion(user)])));
  }
}

async function heldMegabytes(gateway: ChildProcess): Promise<number> {
  gateway.send("measure");
  return (await once(gateway, "message"))[0];
}

function latencyFigures(direct: Timing[], through: Timing[]): Figure[] {
  const moments = { firstMs: "first chunk", wholeMs: "whole reply" };
  return (["firstMs", "wholeMs"] as const).flatMap((moment) =>
    [50, 99].map((percentile) => {
      const [without, ours] = [direct, through].map((timings) => {
        const sorted = timings.map((timing) => timing[moment]).sort((a, b) => a - b);
        return sorted[Math.ceil((sorted.length * percentile) / 100) - 1];
      });
      return {
        name: `gateway, ${USERS} users: ms added to the ${moments[moment]}, percentile ${percentile}`,
        value: ours - without,
        detail: `${ours.toFixed(1)} ms against ${without.toFixed(1)} ms, in ${through.length} requests`,
      };
    }),
  );
}

async function loadFigures(): Promise<Figure[]> {
  const model = await startModel();
  const upstream = `http://127.0.0.1:${(model.address() as AddressInfo).port}/v1`;
  const gateway = startTamis(
    ["gateway", "--upstream", upstream, "--pseudonymize", "--budget", "4000"],
    [`--max-old-space-size=${HEAP_MB}`, "--expose-gc", "--import", MEMORY_PROBE],
  );
  try {
    const base = await baseUrlOf(gateway);
    // The first request loads the tokenizer and the word lists.
    await ask(base, USERS, messagesOf(USERS, 0));
    const direct = await allTalk(upstream, DIRECT_MS);
    const through = await allTalk(base, DURATION_MS);
    const afterTalk = await heldMegabytes(gateway);
    await fill(base);
    const whenFull = await heldMegabytes(gateway);
    await fill(base);
    const atEnd = await heldMegabytes(gateway);
    const growth = {
      name: "gateway: memory after twice the texts that fill it, as a share",
      value: atEnd / whenFull,
      atMost: SCALE < 1 ? undefined : 1.15,
      detail: `${atEnd.toFixed(0)} MB against ${whenFull.toFixed(0)} MB, and ${afterTalk.toFixed(0)} MB after the talk`,
    };
    return [...latencyFigures(direct, through), growth];
  } finally {
    await stop(gateway);
    model.close().closeAllConnections();
  }
}

export async function run(): Promise<Figure[]> {
  return [...(await loadFigures()), ...(await waitingFigures(SCALE))];
}
