import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { built, type Figure, median } from "./figure.ts";
import { CLI } from "./process.ts";

const { createFetch } = await built<typeof import("../src/entries/fetch.ts")>("fetch");
const { createProtector } = await built<typeof import("../src/entries/index.ts")>("index");
const { openVault } = await built<typeof import("../src/entries/node.ts")>("node");

const SIZES = [100_000, 1000];
const WARM_UP_REQUESTS = 20;
const REQUESTS = 200;
const REPLY = JSON.stringify({ choices: [{ message: { content: "Done." } }] });

type Send = (body: string) => Promise<Response>;

/** Gives each user so many entries. Half of the entries are names, which are also sought in every request. */
export async function fill(place: string, entries: number, users: (string | undefined)[] = [undefined]): Promise<void> {
  const letters = (n: number): string => [...String(n)].map((digit) => "bcdfghklmn"[Number(digit)]).join("a");
  const people = Array.from({ length: entries / 2 }, (_, n) => ({
    surname: `Zor${letters(n)}`,
    email: `old${n}@example.com`,
  }));
  const file = await openVault(place);
  const protector = createProtector({ mode: "pseudonymize", vault: file.vault });
  await file.update(() => {
    for (const user of users) (user === undefined ? protector : protector.forUser(user)).protect(people);
  });
  await file.close();
  const { size } = file.vault;
  if (size !== entries * users.length) throw new Error(`The vault has ${size} entries, not ${entries * users.length}.`);
}

/**
 * The milliseconds of each request with a new value, for each vault.
 * @param senders For each vault, those that share it. They take turns, and so do the vaults.
 */
async function timesOf(senders: Send[][]): Promise<number[][]> {
  const times = senders.map((): number[] => []);
  for (let n = 0; n < WARM_UP_REQUESTS + REQUESTS; n++) {
    const body = JSON.stringify({ messages: [{ role: "user", content: `Write to new${n}@example.com.` }] });
    for (const [index, sharing] of senders.entries()) {
      const start = performance.now();
      const text = await (await sharing[n % sharing.length](body)).text();
      if (n >= WARM_UP_REQUESTS) times[index].push(performance.now() - start);
      if (text !== REPLY) throw new Error(text);
    }
  }
  return times;
}

function compare(name: string, times: number[][]): Figure {
  const [large, small] = times.map(median);
  return {
    name: `${name}: a request with a new value, at 100,000 entries against 1,000`,
    value: large / small,
    atMost: 2,
    detail: `${large.toFixed(1)} ms against ${small.toFixed(1)} ms; at worst ${Math.max(...times[0]).toFixed(0)} ms`,
  };
}

async function throughFetch(paths: string[]): Promise<Figure> {
  const vaultFiles = await Promise.all(paths.map((path) => openVault(path)));
  const senders = vaultFiles.map((vaultFile): Send[] => {
    const protector = createProtector({ mode: "pseudonymize", vault: vaultFile.vault });
    const fetch = createFetch({ protector, vaultFile, fetch: async () => new Response(REPLY) });
    return [(body) => fetch("http://127.0.0.1/v1/chat/completions", { method: "POST", body })];
  });
  const figure = compare("createFetch", await timesOf(senders));
  // Otherwise this process would fold them while the gateways are timed.
  for (const vaultFile of vaultFiles) await vaultFile.update(() => {});
  return figure;
}

/** `timesOf` for so many gateways on each vault. The last times are those of requests straight to the provider. */
export async function gatewayTimes(paths: string[], count: number, flags: string[] = []): Promise<number[][]> {
  const provider = createServer((request, response) => request.resume().on("end", () => response.end(REPLY)));
  await once(provider.listen(0, "127.0.0.1"), "listening");
  const upstream = `http://127.0.0.1:${(provider.address() as AddressInfo).port}/v1`;
  const start = (path: string) =>
    spawn(process.execPath, [CLI, "gateway", "--upstream", upstream, "--pseudonymize", "--vault", path, ...flags]);
  const gateways = paths.map((path) => Array.from({ length: count }, () => start(path)));
  const ended = gateways.flat().map((gateway) => once(gateway, "close"));
  const sendTo =
    (base: string): Send =>
    (body) =>
      fetch(`${base}/chat/completions`, { method: "POST", body });
  const senderOf = async (gateway: ReturnType<typeof start>): Promise<Send> =>
    sendTo(String((await once(gateway.stdout, "data"))[0]).trim());
  try {
    const senders = await Promise.all(gateways.map((sharing) => Promise.all(sharing.map(senderOf))));
    return await timesOf([...senders, [sendTo(upstream)]]);
  } finally {
    for (const gateway of gateways.flat()) gateway.kill();
    await Promise.all(ended);
    provider.close().closeAllConnections();
  }
}

export async function run(): Promise<Figure[]> {
  const folder = mkdtempSync(join(tmpdir(), "tamis-bench-"));
  const filled = async (name: string): Promise<string[]> => {
    const paths = SIZES.map((size) => join(folder, `${name}-${size}.vault`));
    for (const [index, path] of paths.entries()) await fill(path, SIZES[index]);
    return paths;
  };
  try {
    return [
      await throughFetch(await filled("fetch")),
      compare("one gateway", await gatewayTimes(await filled("one"), 1)),
      compare("two gateways", await gatewayTimes(await filled("two"), 2)),
    ];
  } finally {
    rmSync(folder, { recursive: true });
  }
}
