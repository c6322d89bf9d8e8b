import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import * as fc from "fast-check";
import OpenAI from "openai";
import { expect, it, onTestFinished } from "vitest";
import { openVault } from "../../../src/entries/node.ts";
import { KEY } from "../../protect/samples.ts";
import { CLI } from "../../support/cli.ts";
import { describePostgres, ownServer } from "../../support/postgres.ts";

const [GATEWAYS, USERS, CHATS_A_USER, TURNS] = [4, 50, 2, 4];
const PSEUDONYM = /(?:EMAIL|NAME)_\d+/g;

/** A model that repeats the pseudonyms of the last message, with no word round them that would announce a name. */
async function startModel() {
  const requests = [];
  const server = createServer(async (request, response) => {
    const { model, messages } = await json(request);
    requests.push({ model, texts: messages.map(({ content }) => content) });
    const content = (messages.at(-1).content.match(PSEUDONYM) ?? []).join(" / ");
    response.setHeader("content-type", "application/json");
    response.end(JSON.stringify({ choices: [{ message: { role: "assistant", content }, finish_reason: "stop" }] }));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}/v1`, requests };
}

async function startGateway(upstream, vault) {
  const args = [CLI, "gateway", "--upstream", upstream, "--pseudonymize", "--vault", vault];
  const child = spawn(process.execPath, args, { env: { ...process.env, TAMIS_KEY: KEY } });
  onTestFinished(() => void child.kill("SIGKILL"));
  const gateway = { child, base: "", log: "" };
  child.stderr.on("data", (chunk) => (gateway.log += chunk));
  gateway.base = String((await once(child.stdout, "data"))[0]).trim();
  return gateway;
}

/** A surname that only its key announces. */
const surnameOf = (number) => `Zor${[...String(number)].map((digit) => "bcdfghklmn"[digit]).join("a")}ux`;

describePostgres("gateways that share a database", () => {
  it("send nothing while it is down, and have the provider's client try again until it is back", async () => {
    const [server, model] = [await ownServer(), await startModel()];
    const gateway = await startGateway(model.url, server.url);
    const statuses = [];
    const recording = async (input, init) => {
      const response = await fetch(input, init);
      if (statuses.push(response.status) === 3) await server.start();
      return response;
    };
    const client = new OpenAI({ baseURL: gateway.base, apiKey: "fake", fetch: recording });
    const ask = async (content) =>
      (await client.chat.completions.create({ model: "m", messages: [{ role: "user", content }] })).choices[0].message;
    await ask("ann@example.com");
    await server.stop();
    expect((await ask("bo@example.com")).content).toBe("bo@example.com");
    expect(statuses).toEqual([200, 503, 503, 200]);
    expect(model.requests.flatMap(({ texts }) => texts)).toEqual(["EMAIL_1", "EMAIL_2"]);
    expect(gateway.log).toContain("Can't reach the vault");
    expect(gateway.log).not.toContain(new URL(server.url).password);
  });

  it("serve 50 users with turns dealt at random, through a crash of the server and a kill of one of them", async () => {
    const [server, model] = [await ownServer(), await startModel()];
    const gateways = await Promise.all(Array.from({ length: GATEWAYS }, () => startGateway(model.url, server.url)));
    const deals = await fc.sample(fc.noBias(fc.nat(GATEWAYS - 1)), { numRuns: 10_000, seed: 27 });
    const failures = new Set();
    const allTurns = USERS * CHATS_A_USER * TURNS;
    let [dealt, done] = [0, 0];
    let restarted: Promise<void>;

    async function send(user, chat, messages) {
      for (const body = JSON.stringify({ model: chat, messages }); ; await sleep(200)) {
        const { base } = gateways[deals[dealt++ % deals.length]];
        const init = { method: "POST", headers: { "tamis-user": user }, body };
        const { status, reply } = await fetch(`${base}/chat/completions`, init)
          .then(async (response) => ({ status: response.status, reply: await response.json() }))
          .catch(() => ({ status: "no answer" }));
        if (status === 200) return reply.choices[0].message;
        expect([503, "no answer"], JSON.stringify(reply)).toContain(status);
        failures.add(status);
      }
    }

    /** By chat, the values of each turn. A user's chats run at once, and all have one address in common. */
    const valuesByChat = new Map();
    async function talk(chat) {
      const user = `user-${chat % USERS}`;
      const messages = [];
      valuesByChat.set(String(chat), { user, turns: [] });
      for (let turn = 0; turn < TURNS; turn++) {
        const record = { surname: surnameOf(chat * TURNS + turn), to: `c${chat}t${turn}@example.com` };
        const values = [record.surname, record.to, `shared${turn}@example.com`];
        valuesByChat.get(String(chat)).turns.push(values);
        // Only the restored replies stay in the history, so a surname comes back without its key.
        const content = JSON.stringify({ ...record, cc: values[2] });
        const reply = await send(user, String(chat), [...messages, { role: "user", content }]);
        expect(reply.content).toBe(values.join(" / "));
        messages.push({ role: "user", content: "Go on." }, reply);
        done++;
        if (done === allTurns / 4) restarted = server.stop().then(() => sleep(500).then(server.start));
        if (done === allTurns / 2) gateways[0].child.kill("SIGKILL");
      }
    }
    await Promise.all(Array.from({ length: USERS * CHATS_A_USER }, (_, chat) => talk(chat)));
    await restarted;
    expect(failures).toEqual(new Set([503, "no answer"]));

    const meanings = new Map();
    for (const { model: chat, texts } of model.requests) {
      expect(texts.join()).not.toMatch(/Zor|@/);
      const { user, turns } = valuesByChat.get(chat);
      const values = turns.flat();
      for (const [index, pseudonym] of texts.join().match(PSEUDONYM).entries()) {
        expect(meanings.getOrInsert(`${user} ${pseudonym}`, values[index])).toBe(values[index]);
      }
    }
    expect(meanings.size).toBe(USERS * TURNS * (2 * CHATS_A_USER + 1));
    const vault = await openVault(server.url, { key: KEY });
    const { entries } = await vault.list({ values: true }).finally(vault.close);
    expect(new Map(entries.map(({ user, pseudonym, value }) => [`${user} ${pseudonym}`, value]))).toEqual(meanings);
  }, 300_000);
});
