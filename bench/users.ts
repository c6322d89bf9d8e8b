import { built, type Figure } from "./figure.ts";

const { createFetch } = await built<typeof import("../src/entries/fetch.ts")>("fetch");
const { createProtector } = await built<typeof import("../src/entries/index.ts")>("index");

const USERS = 10_000;
const SYSTEM = "You answer questions about orders, briefly and politely. ".repeat(40);

function heldMegabytes(): number {
  globalThis.gc?.();
  const { heapUsed, external } = process.memoryUsage();
  return (heapUsed + external) / 1e6;
}

/** A question, a call and its result, with values to hide and a reply to restore. */
function bodyOf(user: number): string {
  const customer = { surname: "Zorvath", email: `u${user}@example.com`, trace: user };
  return JSON.stringify({
    messages: [
      { role: "system", content: SYSTEM },
      { role: "user", content: `What has ${customer.email} ordered?` },
      { role: "assistant", tool_calls: [{ id: "c1", function: { name: "orders", arguments: "{}" } }] },
      { role: "tool", tool_call_id: "c1", content: JSON.stringify(customer) },
    ],
  });
}

export async function run(): Promise<Figure[]> {
  const protector = createProtector({ mode: "pseudonymize" });
  const fetch = createFetch({
    protector,
    rules: [{ op: "remove", matcher: "$..trace" }],
    budget: 4000,
    fetch: async () => Response.json({ choices: [{ message: { content: "NAME_1 is at EMAIL_1." } }] }),
  });
  const ask = async (user: number): Promise<void> => {
    const init = { method: "POST", body: bodyOf(user) };
    const reply = await (await fetch.forUser(`user${user}`)("http://127.0.0.1/v1/chat/completions", init)).text();
    if (!reply.includes(`u${user}@example.com`)) throw new Error(reply);
  };
  // The first request loads the tokenizer and the word lists.
  await ask(0);
  const before = heldMegabytes();
  for (let user = 1; user <= USERS; user++) await ask(user);
  const after = heldMegabytes();
  const copy = createProtector({ vault: JSON.stringify(protector.vault) }).vault;
  const entries = heldMegabytes() - after;
  const { total } = fetch.report().results;
  return [
    {
      name: "createFetch: megabytes held by 10,000 idle users, beyond their vault entries",
      value: after - before - entries,
      atMost: 100,
      detail: `and ${entries.toFixed(0)} MB for ${copy.size} entries, after ${total} tool results`,
    },
  ];
}
