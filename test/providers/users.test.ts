import { join } from "node:path";
import * as fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { createFetch } from "../../src/entries/fetch.ts";
import { createProtector } from "../../src/entries/index.ts";
import { openVault } from "../../src/entries/node.ts";
import { serveGateway } from "../../src/node/gateway.ts";
import { loadWriter } from "../../src/pipeline/write.ts";
import { Users } from "../../src/providers/users.ts";
import { loadCounter } from "../../src/tokens/count.ts";
import { folder } from "../support/cli.ts";
import { openChat, post, scripted } from "./chats.ts";
import { createProvider } from "./provider.ts";

vi.spyOn(console, "warn").mockImplementation(() => {});

const RUNS = { numRuns: Number(process.env.FUZZ ?? 25), seed: Number(process.env.SEED ?? 22) };
const PASSWORD = ["Summer", "2026"].join("");
const said = (content) => ({ messages: [{ role: "user", content }] });
const pseudonymizing = (options = {}) => createProtector({ mode: "pseudonymize", ...options });
const headerOf = (user) => (user === undefined ? {} : { "tamis-user": user });

describe("whatever other users do in between, a user's requests and replies are what they would be alone", () => {
  const USERS = ["ann", "__proto__", undefined];
  const TEXTS = [
    `my password is ${PASSWORD}`,
    `apply coupon ${PASSWORD}`,
    '{"surname":"Zorvath","account":90817}',
    '{"surname":"Quillfeather","first_name":"Will"}',
    "ask zorvath or quillfeather about 90817",
    "write to a@example.com",
    "write to b@example.com and a@example.com",
    "the form says EMAIL_2, email_1 and NAME_1",
  ];
  const OPTIONS = { rules: [{ op: "pseudonymize", matcher: "$..account", kind: "account" }], budget: 120 };
  const GUESSES = "EMAIL_1 EMAIL_2 NAME_1 NAME_2 ACCOUNT_1 LITERAL_1";
  const TOOLS = [{ type: "function", function: { name: "tamis_more" } }];

  /** It guesses at pseudonyms, writes a mask back, and gives every user's response the same id. */
  function model(url, body) {
    if (body.includes("break the line")) throw new Error("The connection was lost.");
    const call = { name: "send", arguments: JSON.stringify({ to: GUESSES, note: "my password is ***" }) };
    if (!String(url).endsWith("responses")) {
      return { choices: [{ message: { content: GUESSES, tool_calls: [{ id: "c", function: call }] } }] };
    }
    return { id: "r1", output: [{ type: "message", content: [{ type: "output_text", text: GUESSES }] }] };
  }

  const FRONT_ENDS = {
    async createFetch(protector, upstream) {
      const fetch = createFetch({ ...OPTIONS, protector, fetch: upstream });
      async function send(user, path, body, headers) {
        const own = user === undefined ? fetch : fetch.forUser(user);
        if (path === "tamis/more") return new Response(await own.tool.run(body));
        return post(own, path, body, { headers }).catch((error) => new Response(error.message));
      }
      return { send, close() {} };
    },
    async gateway(protector, upstream) {
      const load = () => loadWriter("auto").then(() => loadCounter(undefined));
      const users = new Users({ ...OPTIONS, protector, restores: true, fetch: upstream, load, warn() {} });
      const { baseUrl, close } = await serveGateway(users, new URL("http://127.0.0.1/v1"), 0);
      const send = (user, path, body, headers) =>
        fetch(`${baseUrl}/${path}`, { method: "POST", body, headers: { ...headers, ...headerOf(user) } });
      return { send, close };
    },
  };

  async function open(frontEnd, { isKeyed, hasFile }) {
    const file = hasFile ? await openVault(join(folder(), "vault")) : undefined;
    const keyed = isKeyed && { keyed: true, key: "0".repeat(64) };
    const protector = pseudonymizing({ vault: file?.vault ?? createProtector().vault, ...keyed });
    const sent = new Map();
    const { send, close } = await FRONT_ENDS[frontEnd](protector, async (url, { headers, body }) => {
      sent.set(new Headers(headers).get("x-request"), body);
      return Response.json(model(url, body));
    });
    let count = 0;
    async function exchange(user, { path, body }) {
      const id = String(count++);
      const response = await send(user, path, body, { "x-request": id });
      return { status: response.status, reply: await response.text(), sent: sent.get(id) };
    }
    async function rollBack(user, text) {
      const failing = file?.update(async () => {
        (user === undefined ? protector : protector.forUser(user)).protect(text);
        await new Promise(setImmediate);
        throw new Error("failed");
      });
      await failing?.catch(() => {});
    }
    return { exchange, rollBack, close };
  }

  /** @param cutId The id of the result that was last cut, for any user. */
  function requestFor({ act, text }, history, cutId) {
    const request = (path, body) => ({ path, body: JSON.stringify(body) });
    if (act === "more") return request("tamis/more", { id: cutId, path: "$[20]" });
    if (act === "start") return request("responses", { input: text });
    if (act === "continue") return request("responses", { input: text, previous_response_id: "r1" });
    if (act === "be refused") return request("files", said(text));
    if (act === "lose the line") return request("chat/completions", said(`${text}, and break the line`));
    if (act === "trim") history.splice(0, history.length - 1);
    if (act !== "get a result") history.push({ role: "user", content: text });
    else {
      const rows = Array.from({ length: 30 }, (_, n) => ({ n, note: `${n} ${text}`, email: `u${n % 3}@example.com` }));
      history.push({ role: "tool", tool_call_id: "c", content: JSON.stringify(rows) });
    }
    return request("chat/completions", { tools: TOOLS, messages: history });
  }

  const ACTS = ["say", "trim", "get a result", "more", "start", "continue", "be refused", "lose the line", "roll back"];
  const action = fc.record({ act: fc.constantFrom(...ACTS), text: fc.constantFrom(...TEXTS) });
  const plans = fc.record({
    isKeyed: fc.boolean(),
    hasFile: fc.boolean(),
    // In a round, the users act at the same time.
    rounds: fc.array(fc.tuple(...USERS.map(() => fc.option(action))), { minLength: 4, maxLength: 8 }),
  });

  async function together(frontEnd, plan) {
    const { exchange, rollBack, close } = await open(frontEnd, plan);
    const users = USERS.map((user) => ({ user, history: [], steps: [] }));
    let cutId = "none";
    async function run(action, { user, history, steps }) {
      if (action.act === "roll back") {
        steps.push({ rolledBack: action.text });
        return rollBack(user, action.text);
      }
      const request = requestFor(action, history, cutId);
      const outcome = await exchange(user, request);
      steps.push({ request, outcome });
      cutId = [...(outcome.sent ?? "").matchAll(/tamis_more \{\W+id\W+(\w+)/g)].at(-1)?.[1] ?? cutId;
      if (outcome.reply.startsWith('{"choices"')) {
        history.push({ role: "assistant", content: JSON.parse(outcome.reply).choices[0].message.content });
      }
    }
    for (const round of plan.rounds) await Promise.all(round.map((action, n) => action && run(action, users[n])));
    close();
    return users;
  }

  it.each(Object.keys(FRONT_ENDS))(
    "through %s",
    async (frontEnd) =>
      await fc.assert(
        fc.property(plans, async (plan) => {
          for (const { user, steps } of await together(frontEnd, plan)) {
            const alone = await open(frontEnd, plan);
            for (const { rolledBack, request, outcome } of steps) {
              if (rolledBack) await alone.rollBack(user, rolledBack);
              else expect(outcome).toEqual(await alone.exchange(user, request));
            }
            alone.close();
          }
        }),
        RUNS,
      ),
  );
});

describe("a user's fetch", () => {
  const CHAT = { style: "chat", stream: false };

  it("leaves another user's password alone, which unnamed users share", async () => {
    const provider = createProvider(scripted());
    const fetch = createFetch({ protector: pseudonymizing(), fetch: provider.fetch });
    for (const [first, second] of [
      [fetch.forUser("a"), fetch.forUser("b")],
      [fetch, fetch],
    ]) {
      await post(first, "chat/completions", said(`my password is ${PASSWORD}`));
      await post(second, "chat/completions", said(`apply coupon ${PASSWORD}`));
    }
    const contents = provider.requests.map(({ body }) => body.messages[0].content);
    expect(contents).toEqual(["my password is ***", `apply coupon ${PASSWORD}`, contents[0], "apply coupon ***"]);
  });

  it("has its own cut results and totals, and the wrapper's totals are those of all", async () => {
    const provider = createProvider(scripted({ calls: [{ name: "rows", args: {} }] }));
    const fetch = createFetch({ budget: 100, fetch: provider.fetch });
    const rows = () => JSON.stringify(Array.from({ length: 200 }, (_, n) => ({ n, word: `w${n}` })));
    await openChat(CHAT, fetch.forUser("a"), { tools: { rows, tamis_more: rows } }).say("List them.");
    const args = { id: /tamis_more \{\W+id\W+(\w+)/.exec(provider.requests[1].text)[1], path: "$[150]" };
    expect(await fetch.forUser("a").tool.run(args)).toContain("w150");
    for (const other of [fetch.forUser("b"), fetch]) expect(await other.tool.run(args)).toMatch(/^No recent result/);
    const totals = [fetch.forUser("a"), fetch.forUser("b"), fetch].map((one) => one.report().results.cut);
    expect(totals).toEqual([1, 0, 1]);
  });

  it("gets no other user's secret for a stand-in", async () => {
    let standIn: string;
    const provider = createProvider(({ text }) => {
      standIn ??= /SECRET_\d+/.exec(text)[0];
      return { calls: [{ name: "write", args: { text: standIn } }] };
    });
    const fetch = createFetch({ protector: pseudonymizing(), editing: true, fetch: provider.fetch });
    const replyTo = async (user, text) => (await post(fetch.forUser(user), "chat/completions", said(text))).text();
    expect(await replyTo("a", `my password is ${PASSWORD}`)).toContain(PASSWORD);
    expect(await replyTo("b", `write ${standIn}`)).not.toContain(PASSWORD);
  });

  it("keeps its history while another user's overflows", async () => {
    const reply = async (_, { body }) => Response.json({ id: /"input":"(\w+)/.exec(body)[1], output: [] });
    const fetch = createFetch({ protector: pseudonymizing(), fetch: reply });
    const send = async (user, input, previous_response_id?) =>
      (await post(fetch.forUser(user), "responses", { input, previous_response_id })).status;
    for (const user of ["a", "b"]) await send(user, "first");
    // A response is remembered under its id, so long ones fill the memory with few requests.
    for (let n = 0; n < 18; n++) await send("b", `${n}${"x".repeat(1_000_000)}`);
    expect([await send("a", "next", "first"), await send("b", "next", "first")]).toEqual([200, 400]);
  });

  it("shares its pseudonyms with that user's protector", async () => {
    const protector = pseudonymizing();
    const provider = createProvider(scripted());
    protector.forUser("a").protect("first@example.com");
    for (const fetch of [
      createFetch({ protector, fetch: provider.fetch }).forUser("a"),
      createFetch({ protector: protector.forUser("a"), fetch: provider.fetch }),
    ]) {
      await post(fetch, "chat/completions", said("second@example.com"));
      expect(provider.requests.at(-1).text).toContain("EMAIL_2");
      expect(fetch.forUser("a")).toBe(fetch);
      expect(() => fetch.forUser("b")).toThrow(/second user/);
    }
  });

  it.each([undefined, "", 7, "x".repeat(257)])("is refused for the id %j", (id) => {
    expect(() => createFetch().forUser(id)).toThrow(/forUser takes a user's id/);
  });
});

describe("the header tamis-user in createFetch", () => {
  function wrapped() {
    const provider = createProvider(scripted());
    const protector = pseudonymizing();
    return { fetch: createFetch({ protector, fetch: provider.fetch }), protector, requests: provider.requests };
  }

  it("names the user, and goes upstream on no path", async () => {
    const { fetch, protector, requests } = wrapped();
    const headers = { "Tamis-User": "a", "x-other": "kept" };
    const body = JSON.stringify(said("ann@example.com"));
    await post(fetch, "chat/completions", body, { headers });
    await fetch(new Request("http://127.0.0.1/v1/chat/completions", { method: "POST", body, headers }));
    await fetch("http://127.0.0.1/v1/models", { headers });
    await fetch(new Request("http://127.0.0.1/v1/models", { headers }));
    await fetch.forUser("a")("http://127.0.0.1/v1/responses/r9/cancel", { method: "POST", headers });
    const seen = requests.map(({ headers }) => [headers.get("tamis-user"), headers.get("x-other")]);
    expect(seen).toEqual(Array(5).fill([null, "kept"]));
    expect(["EMAIL_1", "ann@example.com"]).toEqual(
      [protector, protector.forUser("a")].map((p) => p.restore("EMAIL_1")),
    );
  });

  it.each([
    [undefined, "", /takes a user's id/],
    [undefined, "x".repeat(257), /takes a user's id/],
    ["a", "b", /second user/],
  ])("is refused when the fetch is for %j and it is %j", async (user, id, message) => {
    const { fetch, requests } = wrapped();
    const response = await post(user ? fetch.forUser(user) : fetch, "chat/completions", said("Hi"), {
      headers: headerOf(id),
    });
    expect([response.status, await response.text(), requests]).toEqual([400, expect.stringMatching(message), []]);
  });
});

it("tells a named user that an unknown id may be another user's", async () => {
  const fetch = createFetch({ protector: pseudonymizing(), budget: 100, fetch: async () => Response.json({}) });
  const messagesFor = async (own) => [
    await own.tool.run({ id: "000000000000" }),
    await (await post(own, "responses", { previous_response_id: "r9", input: "hello" })).text(),
  ];
  const [more, previous] = await messagesFor(fetch.forUser("ann"));
  expect(more).toContain("another user's");
  expect(previous).toMatch(/another user's.*previous_response_not_found|previous_response_not_found.*another user's/);
  expect((await messagesFor(fetch)).join()).not.toContain("user's");
});
