// Run it beside a server: scripts/with-postgres.sh npm run bench -- postgres
import { randomUUID } from "node:crypto";
import pg from "pg";
import { built, type Figure, median } from "./figure.ts";
import { fill, gatewayTimes } from "./vault.ts";

const { createFetch } = await built<typeof import("../src/entries/fetch.ts")>("fetch");
const { createProtector } = await built<typeof import("../src/entries/index.ts")>("index");
const { openVault } = await built<typeof import("../src/entries/node.ts")>("node");

const SERVED_USERS = 5;

/** The URL of a new vault, in a schema of its own. */
async function filled(server: string, users: string[], entriesEach: number): Promise<string> {
  const schema = `bench_${randomUUID().replaceAll("-", "")}`;
  const client = new pg.Client(server);
  await client.connect();
  await client.query(`CREATE SCHEMA ${schema}`).finally(() => client.end());
  const url = `${server}?options=-csearch_path%3D${schema}`;
  await fill(url, entriesEach, users);
  return url;
}

/** How many entries are in memory after one request of each of some users. The gateway has the same store. */
async function entriesLoadedFor(users: string[], url: string): Promise<number> {
  const vaultFile = await openVault(url);
  const protector = createProtector({ mode: "pseudonymize", vault: vaultFile.vault });
  const fetch = createFetch({ protector, vaultFile, fetch: async () => new Response("{}") });
  const body = JSON.stringify({ messages: [{ role: "user", content: "Hello." }] });
  for (const user of users) await fetch.forUser(user)("http://127.0.0.1/v1/chat/completions", { method: "POST", body });
  await vaultFile.close();
  return vaultFile.vault.size;
}

/** @param small The entries of the small vault. The large ones have its square. */
export async function run(small = 1000): Promise<Figure[]> {
  const server = process.env.TAMIS_TEST_POSTGRES;
  if (!server) {
    console.error("SKIPPED: postgres needs a server. Run it under scripts/with-postgres.sh.");
    return [];
  }
  const users = Array.from({ length: small }, (_, n) => `user-${n}`);
  const ofMany = await filled(server, users, small);
  const urls = [ofMany, await filled(server, [users[0]], small ** 2), await filled(server, [users[0]], small)];
  const loaded = await entriesLoadedFor(users.slice(0, SERVED_USERS), ofMany);
  const [many, one, few, direct] = (await gatewayTimes(urls, 1, ["--user", users[0]])).map(median);
  const [largeCount, smallCount] = [small ** 2, small].map((count) => count.toLocaleString("en-US"));
  const added = (whose: string, time: number): Figure => ({
    name: `added to a request: ${largeCount} entries of ${whose} against ${smallCount}`,
    value: (time - direct) / (few - direct),
    atMost: 2,
    detail: `${(time - direct).toFixed(1)} ms against ${(few - direct).toFixed(1)} ms, with a new value`,
  });
  return [
    added(`${smallCount} users`, many),
    added("one user", one),
    {
      name: `entries loaded of ${largeCount}, for ${SERVED_USERS} users who have ${smallCount} each`,
      value: loaded,
      atLeast: SERVED_USERS * small,
      atMost: SERVED_USERS * small,
    },
  ];
}
