import { expect, test } from "vitest";
import { createFetch } from "../../src/entries/fetch.ts";
import { createProtector } from "../../src/entries/index.ts";
import { post } from "./chats.ts";

const ASK = { role: "user", content: '{"last_name": "O\'Rourke", "first_name": "Will", "email": "a+b@example.com"}' };
const calling = (args) => ({
  role: "assistant",
  tool_calls: [{ id: "c1", type: "function", function: { name: "shell", arguments: JSON.stringify(args) } }],
});

/** Gives the message that the program gets, and what the provider gets when that comes back. */
async function roundTrip(message, options) {
  const sent = [];
  const fetch = createFetch({
    ...options,
    protector: createProtector({ mode: "pseudonymize" }),
    async fetch(_, init) {
      sent.push(JSON.parse(init.body));
      return Response.json({ choices: [{ index: 0, message }] });
    },
  });
  const ask = async (...messages) =>
    (await (await post(fetch, "chat/completions", { messages })).json()).choices[0].message;
  const got = await ask(ASK);
  await ask(ASK, got);
  return { got, back: sent[1].messages[1] };
}

test.each([false, true])("a call gets its escapes, and goes back as it was written (editing: %s)", async (editing) => {
  const call = calling({ command: "curl 'https://a.test/?to=EMAIL_1' -d 'NAME_1'" });
  const { got, back } = await roundTrip(call, { editing });
  expect(got).toEqual(calling({ command: "curl 'https://a.test/?to=a%2Bb@example.com' -d 'O'\\''Rourke'" }));
  expect(back).toEqual(call);
  expect((await roundTrip(calling({ filter: "name = 'NAME_1'" }), { editing })).got.content).toContain(
    "was not called",
  );
});

test("a respelled pseudonym is restored, and its value is not sent back", async () => {
  const { got, back } = await roundTrip({ role: "assistant", content: "NAME-2 you ask?" });
  expect([got.content, back.content]).toEqual(["Will you ask?", "NAME-2 you ask?"]);
});

test("a text's own ADDRESS 1 is no respelled pseudonym", () => {
  const protector = createProtector({ mode: "pseudonymize" });
  const form = { note: "Fill in ADDRESS 1 first", street: "1 Elm St" };
  expect(protector.restore(protector.protect(form))).toEqual(form);
});

test("a value in the vault is known with the escapes of a shell", () => {
  const protector = createProtector({ mode: "pseudonymize" });
  protector.protect({ last_name: "O'Rourke" });
  expect(protector.protect("ls 'O'\\''Rourke'")).toMatch(/^ls 'NAME_\d'$/);
});
