// One request at a time, a proxy with workers does all that one without them does, byte for byte.
import { join } from "node:path";
import * as fc from "fast-check";
import { expect, it, vi } from "vitest";
import { openVault } from "../../src/entries/node.ts";
import { parseJson } from "../../src/formats/json/parser.ts";
import { LineSession } from "../../src/mcp/line-session.ts";
import { Session } from "../../src/mcp/session.ts";
import { checkRules } from "../../src/rules/check.ts";
import { folder } from "../support/cli.ts";
import { callOf, gateway, optionsOf, resultOf, workersFor } from "./in-process.ts";

/** Both proxies get the same random keys. A thread makes others as it begins, so it has to be given the right ones. */
const random = vi.hoisted(() => ({ byte: 0 }));
vi.mock("#crypto", async (original) => ({
  ...(await original<object>()),
  randomBytes: (length) => new Uint8Array(length).fill(random.byte),
}));
function before(method) {
  random.byte = method === "begin" ? 1 : 0;
}

const RUNS = Number(process.env.RUNS ?? 25);
const SECRET = ["fake", "Pass", "9Word"].join("-");

/** Values with and without their clues, so that one request depends on what another has taught. */
const phrase = fc.constantFrom(
  ...["ann@example.com", "ANN@example.com", "o'neil@example.com", "bob@example.org", "10.2.3.4", "+49 30 901820"],
  ...["Dear Ann Okafor,", "okafor", "Ann", "Will", `password=${SECRET}`, SECRET, "EMAIL_2", "email_1", "NAME 1"],
  ...["/home/zlatko/shop", "/tmp/-home-zlatko-shop/x", "x = 'o\\'neil@example.com'", "SECRET_000000000001", "\ud83d"],
  "the order was sent on time and paid in full",
);
const line = fc.array(phrase, { minLength: 1, maxLength: 4 }).map((phrases) => phrases.join(" "));
const plainText = fc.array(line, { minLength: 1, maxLength: 30, size: "max" }).map((lines) => lines.join("\n"));
const record = fc
  .tuple(fc.constantFrom("Will Baker", "Ann Okafor"), line, fc.constantFrom("1", "12345678901234567890", "-0"))
  .map(([name, note, id]) => `{"id":${id},"name":"${name}","7":${JSON.stringify(note)},"debug":1,"__proto__":2}`);
const jsonText = fc.array(record, { maxLength: 20, size: "max" }).map((records) => `[${records}]`);
const anyText = fc.oneof(line, plainText, jsonText);

const RULES = `[{"op":"remove","matcher":"$..debug"},{"op":"mask","matcher":"$..absent"},
  {"op":"replace","matcher":"$[0].id","value":{"2":98765432109876543210,"1":0}},
  {"op":"pseudonymize","matcher":"$[1].id","kind":"order"}]`;

const settings = fc
  .record({
    protect: fc.constantFrom(
      {},
      {},
      { mode: "mask" },
      { keyed: true, key: "k".repeat(32) },
      { unify: true, hints: ["email"], values: { client: ["paid in full"] } },
    ),
    rules: fc.constantFrom([], checkRules(parseJson(RULES))),
    budget: fc.constantFrom(undefined, 64, 200),
    pin: fc.constantFrom(undefined, undefined, "$[*].name", "$.absent"),
    to: fc.constantFrom("auto", "json-compact"),
    editing: fc.boolean(),
    hasFile: fc.boolean(),
  })
  .filter(({ protect, editing }) => !(editing && "unify" in protect));

/** Under the larger thresholds, the main thread and a worker take turns. */
const sizes = fc.record({
  largeCharacters: fc.constantFrom(1, 200, 600),
  pieceLength: fc.constantFrom(2, 50),
  before: fc.constant(before),
});

async function withVault({ hasFile, ...rest }) {
  return hasFile ? { ...rest, vault: (await openVault(join(folder(), "vault"))).vault } : rest;
}

const comparable = (outcome) => JSON.stringify(outcome, (key, value) => (key === "created" ? undefined : value), 1);

const entriesOf = (vault) => vault.users.map(({ user, entries }) => ({ user, entries }));
const idIn = (text) => /tamis_more\W+id\W+(\w+)/.exec(text)?.[1] ?? "none";

/** A model that writes back its latest result, and a word that was hidden in it. */
function writingBack(body) {
  const { content } = JSON.parse(body).messages.at(-1);
  const word = /[A-Z]+_\d+/.exec(content)?.[0];
  const calls = [{ text: content }, { code: `x = '${word}'` }].map((args, index) =>
    callOf(`w${index}`, "write", JSON.stringify(args)),
  );
  return { content: `Ask ${word} or NAME_1.`, tool_calls: calls };
}

it("the gateway sends, restores, pages, counts and saves the same", async () => {
  const turn = fc.record({
    user: fc.constantFrom(undefined, undefined, "ann"),
    question: anyText,
    results: fc.array(anyText, { minLength: 1, maxLength: 2 }),
    isNewChat: fc.boolean(),
  });
  async function talk(chosen, turns, how?) {
    const { ask, users, warnings, records, vault, threads } = gateway(await withVault(chosen), how);
    const histories = new Map();
    const answers = [];
    for (const [index, { user, question, results, isNewChat }] of turns.entries()) {
      const history = [
        ...((!isNewChat && histories.get(user)) || []),
        { role: "user", content: question },
        ...results.flatMap((text, call) => resultOf(text, `c${index}${call}`)),
      ];
      const answer = await ask(history, { user, reply: writingBack });
      const page = await users.wrapperOf(user).answerMore({ id: idIn(answer.got) });
      answers.push(answer, page);
      const paging = chosen.budget ? resultOf(page, `p${index}`, "tamis_more") : [];
      histories.set(user, [...history, answer.reply.choices[0].message, ...paging]);
    }
    if (how?.largeCharacters === 1) expect(threads).toHaveLength(1);
    const unmatched = users.conversation.redactor.ruleSets.unmatched();
    const totals = [users.report(), users.requests()];
    return comparable({ answers, warnings, records, totals, unmatched, entries: entriesOf(vault) });
  }
  await fc.assert(
    fc.asyncProperty(settings, fc.array(turn, { minLength: 2, maxLength: 4 }), sizes, async (chosen, turns, how) => {
      expect(await talk(chosen, turns, how)).toBe(await talk(chosen, turns));
    }),
    { numRuns: RUNS, seed: 1, endOnFailure: true },
  );
});

it("the MCP proxy does the same", async () => {
  const quoted = JSON.stringify;
  const uri = fc.constantFrom("file:///a.txt", "mail://ann@example.com/1", `db://app:${SECRET}@host/t`);
  const block = (text) => `{"type":"text","text":${quoted(text)}}`;
  const exchange = fc.oneof(
    anyText.map((text) => ["tools/call", `"result":{"content":[${block(text)}]}`]),
    jsonText.map((json) => ["tools/call", `"result":{"content":[${block(json)}],"structuredContent":{"r":${json}}}`]),
    anyText.map((text) => ["tools/call", `"error":{"code":1,"message":${quoted(text)}}`]),
    anyText.map((text) => ["tools/call", `"result":{"task":{"taskId":"t","statusMessage":${quoted(text)}}}`]),
    anyText.map((text) => ["tasks/result", `"result":{"content":[${block(text)}]}`]),
    anyText.map((text) => ["prompts/get", `"result":{"messages":[{"role":"user","content":${block(text)}}]}`]),
    anyText.map((text) => ["ping", `"method":"notifications/message","params":{"data":${quoted(text)}}`]),
    fc
      .tuple(uri, anyText)
      .map(([uri, text]) => ["resources/read", `"result":${quoted({ contents: [{ uri, text }] })}`]),
  );
  async function talk(chosen, keepStructured, exchanges, how?) {
    const { options, warnings, records } = optionsOf(await withVault(chosen));
    const { workers, threads } = how ? workersFor("mcp", options, how) : {};
    const session = new Session({ ...options, workers, keepStructured: keepStructured && chosen.budget !== 64 });
    const framed = new LineSession(session);
    const lines = [];
    const keep = ({ toServer = "", toClient = "" }) => lines.push(String(toServer), String(toClient));
    const send = async (method, params) =>
      keep(await framed.fromClient(Buffer.from(quoted({ jsonrpc: "2.0", id: lines.length, method, params }))));
    for (const [method, members] of exchanges) {
      const id = lines.length;
      await send(method, { name: "tool", taskId: "t" });
      keep(await framed.fromServer(Buffer.from(`{"jsonrpc":"2.0","id":${id},${members}}`)));
      const got = lines.at(-1);
      const { content, contents } = JSON.parse(got).result ?? {};
      const code = `x = '${/[A-Z]+_\d+/.exec(got)?.[0]}'`;
      await send("tools/call", { name: "write", arguments: { text: (content ?? contents)?.[0]?.text } });
      await send("tools/call", { name: "write", arguments: { code } });
      await send("tools/call", { name: "tamis_more", arguments: { id: idIn(got) } });
      await send("resources/read", { uri: contents?.[0].uri });
    }
    if (how?.largeCharacters === 1) expect(threads).toHaveLength(1);
    const { totals, redactor } = session.conversation;
    const [unmatched, entries] = [redactor.ruleSets.unmatched(), entriesOf(options.protector.vault)];
    return comparable({ lines, warnings, records, totals: totals.report(), unmatched, entries });
  }
  const exchanges = fc.array(exchange, { minLength: 2, maxLength: 5 });
  await fc.assert(
    fc.asyncProperty(settings, fc.boolean(), exchanges, sizes, async (chosen, keepStructured, all, how) => {
      expect(await talk(chosen, keepStructured, all, how)).toBe(await talk(chosen, keepStructured, all));
    }),
    { numRuns: RUNS, seed: 1, endOnFailure: true },
  );
});
