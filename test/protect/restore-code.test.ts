import { join } from "node:path";
import { expect, test } from "vitest";
import { createProtector } from "../../src/protect/protector.ts";
import { conversation } from "../mcp/conversation.ts";
import { folder, tamis } from "../support/cli.ts";

const PERSON = { first_name: "Ann", address: "1 Elm St" };

const REPLIES = [
  ['{"address_1":"ADDRESS_1"}', '{"address_1":"1 Elm St"}'],
  ['{"NAME_1": "Dear name_1"}', '{"Ann": "Dear Ann"}'],
  ["Name_1 wrote `name_1 = 'NAME_1'` for name_1.", "Ann wrote `name_1 = 'Ann'` for Ann."],
  ["```py\nname_1 = a.name  # NAME_1\n```\nSo name_1 it is.", "```py\nname_1 = a.name  # Ann\n```\nSo Ann it is."],
  ["~~~\n`\nname_1\n~~~\nname_1", "~~~\n`\nname_1\n~~~\nAnn"],
  ["Code:\n\n    name_1 = 1\n\nname_1 agrees.", "Code:\n\n    name_1 = 1\n\nAnn agrees."],
  ["    name_1 = 1\n\nname_1 agrees.", "    name_1 = 1\n\nAnn agrees."],
  ["Read row.name_1 or $name_1 for row.NAME_1. name_1 agrees.", "Read row.name_1 or $name_1 for row.Ann. Ann agrees."],
  ["A lone ` here.\n\nname_1 is next.", "A lone ` here.\n\nAnn is next."],
];

function filled() {
  const protector = createProtector({ mode: "pseudonymize" });
  protector.protect(PERSON);
  return protector;
}

async function streamed(protector, chunks, options) {
  let text = "";
  for await (const chunk of ReadableStream.from(chunks).pipeThrough(protector.restoreStream(options))) text += chunk;
  return text;
}

test.each(REPLIES)(
  "only the exact spelling counts in keys and code, in the library and the stream: %j",
  async (reply, expected) => {
    const protector = filled();
    expect(protector.restore(reply)).toBe(expected);
    for (let size = 1; size <= 12; size++) {
      expect(await streamed(protector, reply.match(new RegExp(`[^]{1,${size}}`, "g")))).toBe(expected);
    }
  },
);

test("the command agrees, and warns of a pseudonym inside a longer word", () => {
  const vault = join(folder(), "vault");
  tamis(["--pseudonymize", "--vault", vault], { input: JSON.stringify(PERSON) });
  for (const [input, expected] of REPLIES)
    expect(tamis(["restore", "--vault", vault], { input }).stdout).toBe(expected);
  const { stdout, stderr } = tamis(["restore", "--vault", vault], { input: "See invoice_NAME_1.pdf" });
  expect([stdout, stderr]).toEqual(["See invoice_NAME_1.pdf", expect.stringMatching(/longer word.*invoice_NAME_1/)]);
});

test("a value's keys keep their own spelling", () => {
  expect(filled().restore({ address_1: "ADDRESS_1", NAME_1: "hi name_1" })).toEqual({
    address_1: "1 Elm St",
    Ann: "hi Ann",
  });
});

test("the library and the stream report a pseudonym inside a longer word", async () => {
  const words = [];
  const options = { onUnknown: (word) => words.push(word) };
  filled().restore("NAME_1x and NAME_1", options);
  await streamed(filled(), ["NAME", "_1x and NAME_1"], options);
  expect(words).toEqual(["NAME_1x", "NAME_1x"]);
});

test("a tool's arguments are code", async () => {
  const { call, sent, warnings } = conversation();
  await call({ content: [{ type: "text", text: JSON.stringify(PERSON) }] });
  const args = { code: "name_1 = a.name # NAME_1", who: "name_1", file: "cv_NAME_1" };
  expect((await sent("tools/call", { name: "t", arguments: args })).arguments).toEqual({
    ...args,
    code: "name_1 = a.name # Ann",
  });
  expect(warnings).toEqual([expect.stringContaining("cv_NAME_1")]);
});
