// What happens while a worker has a large request.
import { join } from "node:path";
import { expect, it } from "vitest";
import { openVault } from "../../src/entries/node.ts";
import { recognizersAt } from "../../src/node/presidio/recognizers.ts";
import { KnownValues } from "../../src/protect/known/known-values.ts";
import { searchValues } from "../../src/protect/known/search.ts";
import { startAnalyzer } from "../recognizers/stand-ins.ts";
import { folder } from "../support/cli.ts";
import { gateway, resultOf } from "./in-process.ts";

const ADDRESSES = Array.from({ length: 80 }, (_, n) => `big${n}@example.com`);
const LARGE = ADDRESSES.join(" ");
const METHODS = ["count", "begin", "takeEntries", "takeSteps", "run", "addedEntries", "returnedSteps"];

const contentOf = (body) => JSON.parse(body).messages.at(-1).content;
const echo = (body) => ({ content: contentOf(body) });

/** Gives the text that the model got, and the one that its echo of that was restored to. */
async function say({ ask }, text, user?) {
  const { got, reply, status } = await ask(resultOf(text), { user, reply: echo });
  return { got: got && contentOf(got), restored: reply.choices?.[0].message.content ?? reply.error.message, status };
}

/** A gateway that runs `meanwhile` once, when a thread is about to get its first message of this method. */
function interrupted(method, settings, meanwhile) {
  let isDue = false;
  async function before(name, thread) {
    if (!isDue || name !== method) return;
    isDue = false;
    await meanwhile(thread);
  }
  const proxy = gateway(settings, { before });
  /** A first entry gives the thread a vault to copy. */
  async function sayLarge() {
    await say(proxy, "first@example.com");
    isDue = true;
    const answer = await say(proxy, LARGE);
    expect(isDue).toBe(false);
    return answer;
  }
  return { ...proxy, sayLarge };
}

const vaultFile = () => openVault(join(folder(), "vault"));

it("starts no thread for small requests", async () => {
  const proxy = gateway({}, {});
  expect((await say(proxy, "ann@example.com")).got).toBe("EMAIL_1");
  expect(proxy.threads).toEqual([]);
});

it.each(METHODS.flatMap((method) => [false, true].map((hasFile) => [method, hasFile])))(
  "answers small requests while the large one is held before %s, and gives no word two values (file: %s)",
  async (method, hasFile) => {
    const text = "small@example.com big70@example.com EMAIL_9";
    const small = [];
    const proxy = interrupted(method, hasFile ? { vault: (await vaultFile()).vault } : {}, async () => {
      small.push(await say(proxy, text), await say(proxy, text, "other"));
    });
    const large = await proxy.sayLarge();
    expect([large, ...small].map(({ restored }) => restored)).toEqual([LARGE, text, text]);
    expect(small[1].got).toBe("EMAIL_1 EMAIL_2 EMAIL_9");
    const [own, shared, literal] = small[0].got.split(" ");
    const words = large.got.split(" ");
    expect(large.got).not.toContain("@");
    expect(words[70]).toBe(shared);
    expect(new Set([...words, own, literal, "EMAIL_1"]).size).toBe(ADDRESSES.length + 3);
    expect(proxy.users.report().findings.email).toBe(ADDRESSES.length + 5);
  },
);

it("ends although a small request takes a number during every run", async () => {
  let runs = 0;
  const before = (method) => method === "run" && say(proxy, `small${runs++}@example.com`);
  const proxy = gateway({}, { before });
  expect([(await say(proxy, LARGE)).restored, runs]).toEqual([LARGE, 2]);
});

it("gives way to another process that takes a number in the vault's file", async () => {
  const { vault, path } = await vaultFile();
  const other = gateway({ vault: (await openVault(path)).vault });
  const proxy = interrupted("run", { vault }, () => say(other, "other@example.com"));
  const { got, restored } = await proxy.sayLarge();
  expect([got.split(" ", 1)[0], restored]).toEqual(["EMAIL_3", LARGE]);
  expect((await say(other, LARGE)).got).toBe(got);
});

it("serves several large requests at once, with no more threads than allowed", async () => {
  const proxy = gateway({}, {});
  const texts = ["a", "b", "c", "d"].map((letter) => LARGE.replaceAll("big", letter));
  const answers = await Promise.all(texts.map((text, index) => say(proxy, text, ["x", "x", "y", "z"][index])));
  expect(answers.map(({ restored }) => restored)).toEqual(texts);
  expect(answers.map(({ got }) => got.split(" ", 1)[0]).sort()).toEqual(["EMAIL_1", "EMAIL_1", "EMAIL_1", "EMAIL_81"]);
  expect(proxy.threads).toHaveLength(2);
});

it.each(METHODS)("a thread that dies before %s fails its request alone, and nothing is sent", async (method) => {
  const proxy = interrupted(method, {}, (thread) => thread.stop());
  const stopped = "tamis withheld a message. A worker thread stopped.";
  expect(await proxy.sayLarge()).toEqual({ status: 503, got: undefined, restored: stopped });
  const again = await say(proxy, LARGE);
  expect([again.got.split(" ", 1)[0], again.restored]).toEqual(["EMAIL_2", LARGE]);
  expect(proxy.records.findLast(({ hidden }) => hidden?.email).hidden).toEqual({ email: ADDRESSES.length });
});

it("stops the thread of a request that is cancelled", async () => {
  const controller = new AbortController();
  const proxy = gateway({}, { before: (method) => method === "run" && controller.abort() });
  await expect(proxy.ask(resultOf(LARGE), { signal: controller.signal })).rejects.toThrow(/abort/);
  expect([proxy.sent, proxy.threads[0].failure?.code]).toEqual([[], "unavailable"]);
});

it("ends an idle thread when a value is erased", async () => {
  const file = await vaultFile();
  const proxy = gateway({ vault: file.vault }, {});
  await say(proxy, LARGE);
  await file.erase({ values: [ADDRESSES[0]] });
  await say(proxy, "Hello.");
  expect(proxy.threads.map(({ failure }) => failure?.code)).toEqual(["unavailable"]);
});

it.each(["run", "addedEntries", "returnedSteps"])(
  "uses no pseudonym that is erased before %s, and ends that thread",
  async (method) => {
    const file = await vaultFile();
    let isDue = false;
    async function before(name) {
      if (!isDue || name !== method) return;
      isDue = false;
      await file.erase({ values: [ADDRESSES[0]] });
      await say(proxy, "Hello.");
    }
    const proxy = gateway({ vault: file.vault }, { before });
    expect((await say(proxy, ADDRESSES[0])).got).toBe("EMAIL_1");
    isDue = true;
    const { got, restored } = await say(proxy, LARGE);
    expect(restored).toBe(LARGE);
    expect(got.split(" ")).not.toContain("EMAIL_1");
    expect(proxy.threads[0].failure).toBeDefined();
  },
);

it("asks the recognizers from the thread, and knows their kinds afterwards", async () => {
  const recognizerUrls = [(await startAnalyzer()).url];
  const protect = { recognizers: await recognizersAt(recognizerUrls, undefined) };
  const proxy = gateway({ protect }, { sources: { recognizerUrls } });
  const text = `ss-victory ${LARGE}`;
  expect(await say(proxy, text)).toMatchObject({ got: expect.stringMatching(/^SHIP_1 EMAIL_1 /), restored: text });
  expect((await say(proxy, "SHIP_1")).got).toBe("LITERAL_1");
});

it("a copy of the known values forgets the same ones at the same time", () => {
  const wordOf = (n) => `fake-${n}-Token9`;
  function addScope(known, from) {
    for (let n = from; n < from + 15_000; n++) known.add("secret", wordOf(n));
    known.endScope();
  }
  const [original, copy, follower] = [new KnownValues(), new KnownValues(), new KnownValues()];
  for (const from of [0, 15_000, 30_000]) addScope(original, from);
  for (const known of [copy, follower]) for (const step of structuredClone(original.contents())) known.take(step);
  const knowing = ({ indexes }) => [0, 30_000, 45_000].map((n) => searchValues(indexes, wordOf(n), false).length > 0);
  expect(knowing(copy)).toEqual([true, true, false]);
  const changes = copy.watch();
  for (const known of [original, copy]) addScope(known, 45_000);
  for (const step of changes()) follower.take(step);
  expect([original, copy, follower].map(knowing)).toEqual(Array(3).fill([false, true, true]));
});

it("shares the names of home folders with the thread, both ways", async () => {
  const proxy = gateway({}, {});
  await say(proxy, "/home/zlat-ko/shop");
  expect((await say(proxy, `/-home-zlat-ko-shop /home/mir-jana/x ${LARGE}`)).got).toMatch(/^\/-home-USERNAME_1-shop /);
  expect((await say(proxy, "/-home-mir-jana-shop")).got).toBe("/-home-USERNAME_2-shop");
});
