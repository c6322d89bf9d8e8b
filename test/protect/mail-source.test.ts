import * as fc from "fast-check";
import { expect, it } from "vitest";
import { createProtector, prepare } from "../../src/entries/index.ts";
import { protectStages } from "../../src/protect/stages.ts";
import { collect } from "../../src/value/sink.ts";
import { base64, part } from "../formats/eml/mails.ts";

const masked = async (text, options = {}) =>
  (await prepare(text, { from: "text", protector: createProtector(options) })).text;
const quoted = (body, charset = "utf-8") =>
  part([`Content-Type: text/plain; charset=${charset}`, "Content-Transfer-Encoding: quoted-printable"], body);
const inBase64 = (body) => part(["Content-Transfer-Encoding: base64", "Content-Type: application/pdf"], body);

it.each([
  ["an IBAN across a soft break", quoted("Pay =E2=82=AC4 to ⟦DE89 370=\r\n4 0044 0532 0130 00⟧ today.")],
  ["an address with an encoded sign", quoted("Write to ⟦ann=40corp.test⟧ soon.")],
  ["a name in Latin-1", quoted("Surname: ⟦Qu=E4kling⟧\r\n\r\nask ⟦qu=E4kling⟧", "iso-8859-1")],
  ["a name in KOI8-R", quoted("Surname: ⟦=F0=C5=D4=D2=CF=D7⟧", "koi8-r")],
  [
    "a name that a header makes known",
    `To: ⟦=?utf-8?q?Qu=C3=A4kling?=⟧ <⟦q@corp.test⟧>\r\n${quoted("ask ⟦Qu=C3=A4kling⟧")}`,
  ],
  [
    "encoded words that part a value",
    `Subject: ⟦=?utf-8?b?${btoa("ann@co")}?=\r\n =?utf-8?b?${btoa("rp.test")}?=⟧\r\n`,
  ],
  ["an encoded word in a log", "10:00 queued subject=⟦=?utf-8?q?for_ann=40corp.test?=⟧ size=12\n10:01 sent id=42\n"],
  ["a part in base64", inBase64(`⟦${base64("x".repeat(200))}⟧\r\n--b--\r\nDone\r\n`)],
  ["a short part in base64", inBase64("⟦NDgyMQ==⟧\r\n")],
  ["nothing in a harmless encoded word", "Subject: =?utf-8?q?caf=C3=A9?=\n"],
  ["nothing after a header in a log", "Content-Transfer-Encoding: base64\n\nDelivered\n10:01 sent id=42\n"],
  [
    "nothing in a program",
    'send("Content-Transfer-Encoding: quoted-printable");\nconst n=40;\nif (s === "=?utf-8?B?") {}\n',
  ],
])("in a mail's source, hides %s", async (_name, marked) => {
  expect(await masked(marked.replace(/[⟦⟧]/g, ""))).toBe(marked.replace(/⟦[^⟧]*⟧/g, "***"));
});

it("hides a part in base64 whatever kinds are sought", async () => {
  expect(await masked(inBase64(base64("ann@corp.test")), { detect: ["email"] })).toBe(inBase64("***"));
});

it("hides a part that the body of a mail quotes", async () => {
  const source = inBase64(base64("x".repeat(200))).replace(/^(?=[^\n])/gm, "> ");
  const { text } = await prepare(part(["Subject: Bounce"], source), { from: "eml", protector: createProtector() });
  expect(text).toContain("***");
  expect(text).not.toContain("eHh4");
});

it("hides a part that is longer than any window of a stream", () => {
  const chunks = inBase64(`${base64("x".repeat(1_800_000))}\r\n--b--\r\n`).match(/(?:.*\r\n){1,4000}/g);
  const protect = (sink) => protectStages(createProtector(), sink, { isText: true, inputBytes: 2 ** 30 });
  const pieces = collect("The test", (sink) => {
    const stages = protect(sink);
    stages.open("array", undefined);
    for (const chunk of chunks) stages.batch([chunk], chunk.length);
    stages.close();
  });
  const text = (pieces as string[]).join("");
  expect(text.replace(/^\*+\r\n/gm, "")).toBe(inBase64("--b--\r\n"));
}, 60_000);

it("gives back any jumble of a mail's pieces from its pseudonyms, if it has no part in base64", async () => {
  const pieces = [
    "=?utf-8?b?",
    "=?x?q?",
    "?=",
    "=C3",
    "=BC",
    "=\r\n",
    "\n",
    " ",
    "ann",
    "=40",
    "corp.test",
    "YQ",
    "charset=",
  ];
  const jumbles = fc.array(fc.constantFrom(...pieces), { maxLength: 30 }).map((some) => quoted(some.join("")));
  await fc.assert(
    fc.property(jumbles, (text) => {
      const protector = createProtector({ mode: "pseudonymize" });
      expect(protector.restore(protector.protect(text))).toBe(text);
    }),
    { seed: 26, numRuns: 300 },
  );
});
