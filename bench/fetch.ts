import { built, type Figure, median } from "./figure.ts";
import { recordsOfSize } from "./records.ts";

const { createFetch } = await built<typeof import("../src/entries/fetch.ts")>("fetch");
const { createProtector } = await built<typeof import("../src/entries/index.ts")>("index");

const URL = "http://127.0.0.1/v1/chat/completions";
const TURNS = 50;
const HISTORY_CHARACTERS = 1_000_000;
const ROUNDS = 15;
const CONVERSATIONS = 100;

const pseudonymizing = () => createProtector({ mode: "pseudonymize" });
const frame = (content: string): Uint8Array =>
  new TextEncoder().encode(`data: ${JSON.stringify({ choices: [{ index: 0, delta: { content } }] })}\n\n`);
const textIn = (frames: string): string =>
  Array.from(frames.matchAll(/^data: (.*)/gm), ([, data]) => JSON.parse(data).choices[0].delta.content).join("");
const streamed = (body: ReadableStream): Response =>
  new Response(body, { headers: { "content-type": "text/event-stream" } });

async function timed(task: () => unknown): Promise<number> {
  globalThis.gc?.();
  const start = performance.now();
  await task();
  return performance.now() - start;
}

/** Each round ends the same 49 turns with a turn that the wrapper has not seen. */
async function lateTurn(ending: "a question" | "a tool's result"): Promise<Figure> {
  const records = recordsOfSize("flat", 1.2 * HISTORY_CHARACTERS) as unknown[];
  const perTurn = Math.floor(records.length / (TURNS + ROUNDS));
  const turn = (n: number): object[] => [
    { role: "user", content: `What has customer${n}@example.com ordered?` },
    { role: "assistant", tool_calls: [{ id: `c${n}`, function: { name: "orders", arguments: `{"page":${n}}` } }] },
    { role: "tool", tool_call_id: `c${n}`, content: JSON.stringify(records.slice(n * perTurn, (n + 1) * perTurn)) },
    { role: "assistant", content: `I have read page ${n} for customer${n}@example.com.` },
  ];
  const provider = async (): Promise<Response> => Response.json({ choices: [{ message: { content: "To EMAIL_1." } }] });
  const wrapped = createFetch({ protector: pseudonymizing(), fetch: provider });
  const send = async (fetch: typeof provider | typeof wrapped, body: string): Promise<unknown> =>
    (await fetch(URL, { method: "POST", body })).json();

  const history: object[] = [];
  for (let n = 0; n < TURNS - 1; n++) {
    history.push(...turn(n));
    await send(wrapped, JSON.stringify({ messages: history }));
  }
  const [through, direct, printing]: number[][] = [[], [], []];
  let body = "";
  for (let round = 0; round < ROUNDS; round++) {
    const added = turn(TURNS + round).slice(0, ending === "a question" ? 1 : 3);
    body = JSON.stringify({ messages: [...history, ...added] });
    printing.push(await timed(() => JSON.stringify(JSON.parse(body))));
    direct.push(await timed(() => send(provider, body)));
    through.push(await timed(() => send(wrapped, body)));
  }
  const added = median(through) - median(direct);
  return {
    name: `createFetch: time added to turn ${TURNS}, which ends in ${ending}, over parsing and printing its body`,
    value: added / median(printing),
    atMost: 3,
    detail: `${added.toFixed(1)} ms against ${median(printing).toFixed(1)} ms, for ${(body.length / 1e6).toFixed(2)} MB`,
  };
}

/** Feeds a reply one character at a time, and looks at what is missing after each. */
async function heldCharacters(): Promise<Figure> {
  const reply = 'Dear EMAIL_1, an "emailed" EMBLEM and `code` follow.\n\n{"to": "EMAIL_1", "n": 1} Every one. '.repeat(
    20,
  );
  const { readable, writable } = new TransformStream();
  const fetch = createFetch({ protector: pseudonymizing(), fetch: async () => streamed(readable) });
  const body = JSON.stringify({ messages: [{ role: "user", content: "ann@example.com" }] });
  const reader = ((await fetch(URL, { method: "POST", body })).body as ReadableStream).getReader();
  const writer = writable.getWriter();
  let output = "";
  let needless = 0;
  for (let end = 1; end <= reply.length; end++) {
    void writer.write(frame(reply[end - 1]));
    output += textIn(new TextDecoder().decode((await reader.read()).value));
    const held = reply.slice(output.replaceAll("ann@example.com", "EMAIL_1").length, end);
    if (!"EMAIL_1".startsWith(held.toUpperCase())) needless++;
  }
  const name = "createFetch: streamed chunks held back that can't be part of a pseudonym";
  return { name, value: needless, atMost: 0, detail: `of ${reply.length}` };
}

/** The model streams every pseudonym that the vault has, so only the scope keeps users apart. */
async function mixedConversations(): Promise<Figure> {
  const protector = pseudonymizing();
  const fetch = createFetch({
    protector,
    async fetch() {
      const chunks =
        Object.keys(protector.vault.toJSON().pseudonyms)
          .join(" ")
          .match(/.{1,13}/g) ?? [];
      const pull = async (controller: ReadableStreamDefaultController): Promise<void> => {
        await new Promise(setImmediate);
        if (chunks.length > 0) controller.enqueue(frame(chunks.shift() as string));
        else controller.close();
      };
      return streamed(new ReadableStream({ pull }));
    },
  });
  async function isMixed(user: number): Promise<boolean> {
    const messages: object[] = [];
    for (let turn = 1; turn <= 3; turn++) {
      messages.push({ role: "user", content: `I am user${user}.${turn}@example.com` });
      const content = textIn(await (await fetch(URL, { method: "POST", body: JSON.stringify({ messages }) })).text());
      messages.push({ role: "assistant", content });
      const found = content.match(/user\d+/g) ?? [];
      if (found.length !== turn || found.some((name) => name !== `user${user}`)) return true;
    }
    return false;
  }
  const mixed = await Promise.all(Array.from({ length: CONVERSATIONS }, (_, user) => isMixed(user)));
  const name = `createFetch: conversations with a foreign or a missing value, of ${CONVERSATIONS} at once`;
  return { name, value: mixed.filter(Boolean).length, atMost: 0 };
}

export async function run(): Promise<Figure[]> {
  return [
    await lateTurn("a question"),
    await lateTurn("a tool's result"),
    await heldCharacters(),
    await mixedConversations(),
  ];
}
