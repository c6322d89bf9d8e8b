import { expect, it } from "vitest";
import { createFetch } from "../../src/entries/fetch.ts";
import { createProtector } from "../../src/entries/index.ts";
import { openChat, scripted } from "./chats.ts";
import { createProvider } from "./provider.ts";

const ROWS = Array.from({ length: 60 }, (_, n) => ({
  id: n,
  to: `p${n}@fakecorp.com`,
  city: n === 41 ? "Tromsø" : `Town ${n}`,
  note: "x",
}));

/** Gives the tool's result as the model gets it, and the reply as the program does. */
async function exchange(options) {
  const provider = createProvider(scripted({ calls: [{ name: "rows", args: {} }] }, { text: "EMAIL_1" }));
  const chat = openChat({ style: "chat" }, createFetch({ ...options, fetch: provider.fetch }), {
    tools: { rows: () => JSON.stringify(ROWS) },
  });
  const reply = (await chat.say("Go.")).at(-1).text;
  return { reply, result: provider.requests[1].body.messages.at(-1).content };
}

it("takes a rules file as it is", async () => {
  const file = {
    $schema: "rules.schema.json",
    version: 1,
    protect: { mode: "pseudonymize" },
    tools: { rows: { rules: [{ op: "remove", matcher: "$..note" }] } },
  };
  const { reply, result } = await exchange({ ...file, to: "json-compact" });
  expect([reply, JSON.parse(result)[0]]).toEqual(["p0@fakecorp.com", { id: 0, to: "EMAIL_1", city: "Town 0" }]);
  expect(() => createFetch({ ...file, protector: createProtector() })).toThrow(/protector or protect, not both/);
  expect(() => createFetch({ ...file, version: 2 })).toThrow(/Upgrade tamis/);
});

it("takes the options of the notation and the budget", async () => {
  expect((await exchange({ to: "toon", delimiter: "|" })).result).toContain("0|p0@fakecorp.com|Town 0|x");
  expect((await exchange({ to: "dense", legend: false })).result).not.toContain("# Dense");
  expect((await exchange({ to: "toon", budget: 120, focus: "Tromsø" })).result).toContain("p41@");
});

it.each([
  [{ delimiter: "x" }, /delimiter is "x"/],
  [{ keyFolding: "on" }, /keyFolding is "on"/],
  [{ flattenDepth: -1 }, /flattenDepth must be/],
  [{ legend: "no" }, /legend must be true or false/],
  [{ tokenizer: "o200k" }, /tokenizer is "o200k".*o200k_base/],
  [{ tokenizer: 5 }, /The tokenizer/],
  [{ protect: { mode: "encrypt" } }, /need a key.*createProtector/],
])("refuses %j before any request", (options, message) => {
  expect(() => createFetch(options as never)).toThrow(message);
});

it("leaves pseudonyms in replies with restore: false, and then needs no vault for keyed ones", async () => {
  expect((await exchange({ protect: { mode: "pseudonymize" }, restore: false })).reply).toBe("EMAIL_1");
  const protector = createProtector({ mode: "pseudonymize", keyed: true, key: "k".repeat(32) });
  expect((await exchange({ protector, restore: false, to: "toon" })).result).toMatch(/EMAIL_\d{20}/);
});

it("gives warnings to onWarning", async () => {
  const warnings = [];
  await exchange({ budget: 200, pin: "$.missing", onWarning: (warning) => warnings.push(warning) });
  expect(warnings).toEqual([{ message: expect.stringContaining("$.missing matches nothing") }]);
});

it.each([
  [{ restore: "no" }, /restore must be true or false/],
  [{ onWarning: true }, /onWarning must be a function/],
  [{ focus: "a" }, /no effect without a budget/],
  [{ fokus: "a" }, /Did you mean "focus"/],
])("refuses %j", (options, message) => {
  expect(() => createFetch(options)).toThrow(message);
});
