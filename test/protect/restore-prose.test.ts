import * as fc from "fast-check";
import { expect, test } from "vitest";
import { engineOf } from "../../src/protect/engine.ts";
import { createProtector } from "../../src/protect/protector.ts";
import { TextRestorer } from "../../src/protect/restore/restore.ts";
import { runs } from "../support/arbitraries.ts";

const protector = createProtector({ mode: "pseudonymize" });
protector.protect({ email: "a+b@example.com", last_name: "O'Rourke", street: "1 Elm St", ip: "203.0.114.7" });

function restored(reply, size = reply.length) {
  const doubts = [];
  const note = (word, doubt = "unknown") => doubts.push(`${doubt} ${word}`);
  const restorer = new TextRestorer(engineOf(protector).pseudonyms, { onDoubt: note, onUnknown: note });
  let text = "";
  for (let at = 0; at < reply.length; at += size) text += restorer.push(reply.slice(at, at + size), false);
  return [text + restorer.push("", true), ...doubts.sort()];
}

const fence = (language, code) => `Try:\n\n\`\`\`${language}\n${code}\n\`\`\`\nIt's done.`;
const SAME = undefined;
const REPLIES = [
  ["Mail EMAIL-1, or NAME 1.", "Mail a+b@example.com, or O'Rourke."],
  ["Estimado NOMBRE_1: DIRECCIÓN_1", "Estimado O'Rourke: 1 Elm St"],
  ["NAME_1s Rechnung", "O'Rourkes Rechnung"],
  ["Fill in Address 1 first, at IP 1, NAME 1.5, NAME 2, MY-NAME-1 or `NAME-1`.", SAME],
  ["Ask Nombre_1 at Email-1.", SAME, "spelling Email-1", "spelling Nombre_1"],
  ["ADDRESS 1: ADDRESS_1", "ADDRESS 1: 1 Elm St", "spelling ADDRESS 1"],
  ["Here NAME_1 = 'NAME_1', so let NAME_1 know.", "Here O'Rourke = 'O'Rourke', so let O'Rourke know."],
  [fence("sql", "SELECT 'NAME_1'"), fence("sql", "SELECT 'O''Rourke'")],
  [fence("python", "x = 'NAME_1' # NAME_1"), fence("python", "x = 'O\\'Rourke' # O'Rourke")],
  [fence("sh", `curl -d '{"a":"NAME_1"}'`), fence("sh", `curl -d '{"a":"O'\\''Rourke"}'`)],
  [
    fence("js", "const EMAIL_1 = 'EMAIL_1';\nf(EMAIL_1)"),
    fence("js", "const EMAIL_1 = 'a+b@example.com';\nf(EMAIL_1)"),
  ],
  [fence("", "x = 'NAME_1'"), fence("", "x = 'O'Rourke'"), "quoting NAME_1"],
  ["See https://a.test/?to=EMAIL_1", "See https://a.test/?to=a+b@example.com", "quoting EMAIL_1"],
];

test.each(REPLIES)("restores %j, whole and in chunks", (reply, expected = reply, ...doubts) => {
  for (const size of [reply.length, 1, 2, 3, 7]) expect(restored(reply, size)).toEqual([expected, ...doubts]);
});

test("code and respellings give the same text wherever the chunks are cut", async () => {
  const words = [
    "NAME_1",
    "NAME",
    "NOMBRE",
    "EMAIL",
    "\n```sql\n",
    "\n```js\n",
    "\n```\n",
    "const ",
    "<<E\n",
    ..."_- 1s.:='\"`\\\n",
  ];
  const reply = fc.array(fc.constantFrom(...words), { minLength: 1, maxLength: 14 }).map((parts) => parts.join(""));
  const check = (text, size) => expect(restored(text, size)).toEqual(restored(text));
  await fc.assert(
    fc.property(reply, fc.integer({ min: 1, max: 5 }), (text, size) => void check(text, size)),
    runs(1000),
  );
});

test("a protected document comes back with its own escapes", () => {
  const document = `${fence("python", "last_name = 'O\\'Neil'")}\nhttps://a.test/?to=c+d@example.com`;
  const own = createProtector({ mode: "pseudonymize" });
  expect(own.protect(document)).not.toMatch(/Neil|example/);
  expect(own.restore(own.protect(document))).toBe(document);
});
