import { gzipSync } from "node:zlib";
import * as fc from "fast-check";
import OpenAI from "openai";
import { describe, expect, it, vi } from "vitest";
import { createFetch } from "../../src/entries/fetch.ts";
import { createProtector } from "../../src/entries/index.ts";
import { openChat, post, scripted, VARIANTS } from "./chats.ts";
import { createProvider, signatureOf } from "./provider.ts";

vi.spyOn(console, "warn").mockImplementation(() => {});

const RUNS = { numRuns: Number(process.env.FUZZ ?? 40), seed: Number(process.env.SEED ?? 17) };
const holds = (arbitraries, check) => fc.assert(fc.property(fc.record(arbitraries), check), RUNS);

/** No detector finds these names or numbers in a sentence, and "Will" and 77 are too common to be spread. */
const PEOPLE = [
  { first_name: "Zorvexa", email: "zq1@example.com", account: 90817, password: "fake-Pw-81kq" },
  { first_name: "Will", email: "zq2@example.org", account: 77, password: "fake-Pw-52mx" },
  { first_name: 'Qu"é😀nth', email: "zq3@example.net", account: 60443, password: "fake-Pw-13vb" },
];
const RULES = [{ op: "pseudonymize", matcher: "$..account", kind: "account" }];
const PSEUDONYM = /\b(?:NAME|EMAIL|ACCOUNT)_\d+/g;

const variant = fc.constantFrom(...VARIANTS);
const sizes = fc.record({ delta: fc.integer({ min: 1, max: 9 }), chunk: fc.constantFrom(7, 61, 5000) });
const person = fc.constantFrom(...PEOPLE);
const filler = fc.constantFrom("", " ", "é😀 ", "\n", ' "q" ', " a_1 ");
const exchange = fc.record({
  person,
  filler,
  looksUp: fc.boolean(),
  rows: fc.constantFrom(1, 3, 60),
  thinks: fc.boolean(),
});
const exchanges = fc.array(exchange, { minLength: 2, maxLength: 4 });
const budget = fc.constantFrom(undefined, 200);

const pseudonymizing = (provider, options = {}) =>
  createFetch({
    protector: createProtector({ mode: "pseudonymize" }),
    rules: RULES,
    fetch: provider.fetch,
    ...options,
  });

/** A model that repeats every pseudonym that it sees, in its thoughts, its text and its arguments. */
function parrot(state) {
  return ({ context }) => {
    const { looksUp, thinks, filler } = state.exchange;
    const words = [...new Set(context.replaceAll("sig/EMAIL_1", "").replaceAll("\\n", " ").match(PSEUDONYM))];
    const text = `${filler}I see ${words.join(", ")}`;
    const thinking = thinks ? `Of ${words.join(" ")} and model@example.com` : undefined;
    const calls = looksUp && !state.hasLookedUp ? [{ name: "find", args: { words, note: text } }] : [];
    state.hasLookedUp = true;
    state.answers.push({ text, thinking, calls });
    return { text, thinking, calls };
  };
}

async function converse({ variant, sizes, exchanges, budget }, { ask, afterEach = () => {}, options = {} }) {
  const state = { answers: [] };
  const provider = createProvider(parrot(state), sizes);
  const protector = createProtector({ mode: "pseudonymize" });
  const find = () =>
    JSON.stringify(
      Array.from({ length: state.exchange.rows }, (_, n) => ({ n: `row ${n}`, ...state.exchange.person })),
    );
  const chat = openChat(variant, pseudonymizing(provider, { protector, budget, ...options }), {
    tools: { find, tamis_more: find },
  });
  const replies = [];
  for (const [index, exchange] of exchanges.entries()) {
    Object.assign(state, { exchange, hasLookedUp: false });
    replies.push(...(await chat.say(ask(exchange))));
    afterEach(chat, index);
  }
  return { requests: provider.requests, replies, answers: state.answers, protector };
}

describe("over generated conversations", () => {
  it("what was sent is sent again byte for byte, though later turns reveal more", () =>
    holds(
      {
        variant: variant.filter(({ style }) => style !== "chained"),
        sizes,
        exchanges,
        budget,
        mode: fc.constantFrom("pseudonymize", "mask", "encrypt"),
      },
      async (plan) => {
        const protector = createProtector({ mode: plan.mode, key: "0".repeat(64) });
        const ask = ({ person, filler }) =>
          `Ask ${person.first_name}${filler} at ${person.email}, with ${person.password}`;
        const { requests } = await converse(plan, { ask, options: { protector } });
        for (const [index, { text }] of requests.slice(0, -1).entries()) {
          const history = text.replace(/\](?:,"stream":true)?\}$/, "");
          expect(requests[index + 1].text.slice(0, history.length)).toBe(history);
        }
      },
    ));

  it("nothing hidden comes back in clear, through a restored reply or after the history is trimmed", () =>
    holds(
      {
        variant,
        sizes,
        exchanges,
        budget,
        trims: fc.array(fc.constantFrom("no", "exchange", "reply"), { minLength: 4, maxLength: 4 }),
      },
      async (plan) => {
        const { requests, replies, answers, protector } = await converse(plan, {
          ask: ({ person, filler }) => `Write${filler} to ${person.email}`,
          afterEach: (chat, index) => plan.trims[index] === "no" || chat.trim(plan.trims[index] === "exchange"),
        });
        for (const { text } of requests)
          expect(text).not.toMatch(/zq\d@|Zorvexa|Will|nth|fake-Pw|90817|60443|\b77\b|LITERAL/);
        if (plan.trims.some((trim) => trim !== "no")) return;
        expect(replies.map(({ text }) => text)).toEqual(answers.map(({ text }) => protector.restore(text)));
        const argsOf = ({ calls }) => calls.map(({ args }) => args);
        expect(replies.map(argsOf)).toEqual(answers.map((answer) => protector.restore(argsOf(answer))));
      },
    ));

  it("a reply gets back only the values of its own conversation", () =>
    holds(
      {
        users: fc.array(
          fc.record({
            variant,
            types: fc.constantFrom("", "EMAIL_1 EMAIL_2", "email_1", '{"email_2":"EMAIL\\u005f1"}'),
          }),
          { minLength: 2, maxLength: 4 },
        ),
        sizes,
      },
      async ({ users, sizes }) => {
        const protector = createProtector({ mode: "pseudonymize" });
        const model = ({ text }) => {
          const guesses = `${Object.keys(protector.vault.toJSON().pseudonyms).join(" ")} Email_1 EMAIL_3`;
          const calls = /again/.test(text) && !/"call_/.test(text) ? [{ name: "echo", args: { guesses } }] : [];
          return { text: guesses, calls };
        };
        const fetch = pseudonymizing(createProvider(model, sizes), { protector });
        const run = async ({ variant, types }, user) => {
          const chat = openChat(variant, fetch, { tools: { echo: (args) => args.guesses } });
          const replies = [
            ...(await chat.say(`I am user${user}@example.com`)),
            ...(await chat.say(types || "Hm")),
            ...(await chat.say("again")),
          ];
          for (const { text, calls } of replies) {
            expect(new Set(JSON.stringify([text, calls]).match(/user\d+/g))).toEqual(new Set([`user${user}`]));
          }
        };
        await Promise.all(users.map(run));
      },
    ));

  it("thinking, signatures and encrypted reasoning never change, in either direction", () =>
    holds(
      { variant, sizes, exchanges: exchanges.map((all) => all.map((one) => ({ ...one, thinks: true }))), budget },
      async (plan) => {
        const { requests, replies, answers } = await converse(plan, { ask: ({ person }) => person.email });
        expect(replies.map(({ thinking }) => thinking)).toEqual(answers.map(({ thinking }) => thinking));
        for (const { thinking } of answers.slice(0, -1)) {
          expect(requests.at(-1).context).toContain(JSON.stringify(thinking));
          if (plan.variant.style !== "chat") expect(requests.at(-1).context).toContain(signatureOf(thinking));
        }
      },
    ));

  const base64 = (text, encoding = "utf8") => Buffer.from(text, encoding).toString("base64");
  const chatWith = (part) => ["chat/completions", { messages: [{ role: "user", content: [part] }] }];
  const UNREADABLE = [
    (text) => ["completions", { prompt: text }],
    (text) => ["threads/t1/messages", { role: "user", content: text }],
    (text) => ["messages/batches", { requests: [{ params: { system: text } }] }],
    (text) => ["chat/completions", { user: text }, { method: "PUT" }],
    (text) => ["chat/completions", `{"messages":[{"content":${JSON.stringify(text)}`],
    (text) => ["chat/completions", [text]],
    (text) => ["files", "", { body: new Blob([text]) }],
    (text) => ["responses", "", { body: new URLSearchParams({ input: text }) }],
    (text) => ["responses", "", { body: Buffer.from(JSON.stringify({ input: text }), "utf16le") }],
    (text) => ["responses", { input: text }, { headers: { "content-encoding": "zstd" } }],
    (text) => [
      "responses",
      "",
      { body: gzipSync(JSON.stringify({ input: text })).subarray(0, 20), headers: { "content-encoding": "gzip" } },
    ],
    (text) => ["embeddings", { input: [[...Buffer.from(text)]] }],
    (text) => chatWith({ type: "file", file: { file_data: `data:application/pdf;base64,${base64(text)}` } }),
    (text) => chatWith({ type: "file", file: { file_data: `data:text/plain;base64,${base64(`${text}\0`)}` } }),
    (text) => chatWith({ type: "new_kind", url: `data:application/zip;base64,${base64(text)}` }),
    (text) => [
      "responses",
      { input: [{ role: "user", content: [{ type: "input_file", file_data: base64(`\0${text}`) }] }] },
    ],
    (text) => [
      "messages",
      {
        messages: [
          {
            role: "user",
            content: [
              { type: "document", source: { type: "base64", media_type: "application/pdf", data: base64(text) } },
            ],
          },
        ],
      },
    ],
  ];

  it("a body that can't be read is refused once, and nothing of it is sent or quoted", () =>
    holds({ person, filler }, async ({ person, filler }) => {
      for (const make of UNREADABLE) {
        const provider = createProvider(scripted());
        const fetch = pseudonymizing(provider);
        const send = vi.fn(() => post(fetch, ...make(filler + person.email)));
        const error = await new OpenAI({ apiKey: "k", baseURL: "http://127.0.0.1", fetch: send })
          .get("/")
          .catch((error) => error);
        expect(error, String(make)).toMatchObject({ status: 400, code: "tamis_refused" });
        expect(error.message).not.toContain(person.email);
        expect([send.mock.calls.length, provider.requests.length]).toEqual([1, 0]);
      }
    }));

  it("a call that would write a mask or a cut back is stopped, and the conversation goes on", () =>
    holds(
      {
        variant,
        sizes,
        person,
        cuts: fc.boolean(),
        before: fc.nat(1),
        after: fc.nat(1),
        text: fc.constantFrom(undefined, "Saving"),
      },
      async ({ variant, sizes, person, cuts, before, after, text }) => {
        const file = cuts
          ? Array.from({ length: 400 }, (_, n) => `line ${n} of the notes`).join("\n")
          : `host: db\npassword: ${person.password}\n`;
        const harmless = { name: "write", args: { content: "***bold*** and a * b" } };
        const writeBack = ({ context }) => {
          const content = JSON.parse(/"(?:host: db|line 0 )(?:[^"\\]|\\.)*"/.exec(context)[0]);
          return {
            text,
            calls: [
              ...Array(before).fill(harmless),
              { name: "write", args: { content } },
              ...Array(after).fill(harmless),
            ],
          };
        };
        const provider = createProvider(scripted({ calls: [{ name: "read", args: {} }] }, writeBack), sizes);
        const fetch = pseudonymizing(provider, { budget: 200 });
        const write = vi.fn(() => "ok");
        const chat = openChat(variant, fetch, { tools: { read: () => file, write } });
        const replies = await chat.say("Copy the file");
        expect(write.mock.calls).toEqual(Array(before + after).fill([harmless.args]));
        expect(replies[1].text).toMatch(cuts ? /write was not called.* was cut/ : /write was not called.* a mask/);
        expect((await chat.say("Go on"))[0].text).toBe("Done.");
        expect(provider.requests.at(-1).context).toContain("tamis stopped this call");
        expect(fetch.report().results.refused).toBe(1);
      },
    ));
});
