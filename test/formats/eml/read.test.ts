import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { createProtector, prepare } from "../../../src/entries/index.ts";
import { chunksOf } from "../../support/chunks.ts";
import { prepareChunks } from "../../support/streamed.ts";
import { attachment, base64, multipart, part } from "./mails.ts";

/** `make-sample.py` saves it. */
const REFUND = readFileSync(new URL("refund.eml", import.meta.url));
const pdf = (name) => readFileSync(new URL(`../pdf/samples/${name}.pdf`, import.meta.url));

async function read(mail, options = {}) {
  const { text, report } = await prepare(mail, { from: "eml", ...options });
  return { text, warnings: report.warnings.map(({ message }) => message) };
}

describe("a mail that Python saved", () => {
  it("gives its headers, its body and its attachments", async () => {
    const { text, warnings } = await read(REFUND);
    expect(text.split("\n").filter(Boolean)).toEqual([
      "From: Jürgen Müller <jm@corp.test>",
      "Subject: Rückzahlung",
      "Please send the €40 that you still owe me for the tickets to DE89 3704 0044 0532 0130 00 today.",
      "# Attachment 1: staff.xlsx",
      "## Staff",
      "last_name,password,room",
      "Zielke,letmein9,12",
      "Quarg,sesame12,7",
      "# Attachment 2: letter.html",
      "Write to bo@corp.test",
      "# Attachment 3: заметка.txt",
      "Привет",
      "# Attachment 4: logo.png (left out)",
      "# Attachment 5: message/rfc822",
      "Subject: Earlier",
      "Напишите на cy@corp.test",
    ]);
    expect(warnings).toEqual(["Left out: 1 technical header, 1 image."]);
  });

  it("is protected in every part, streamed or not", async () => {
    const { text } = await read(REFUND, { protector: createProtector() });
    expect(text).not.toMatch(/Müller|corp\.test|0532|Zielke|Quarg|letmein9|sesame12/);
    const streamed = await prepareChunks(chunksOf(REFUND, 1, 500), { from: "eml", protector: createProtector() }, 1e6);
    expect(streamed.text).toBe(text);
  });
});

describe("the body", () => {
  const html = `<style>p{}</style><p>${"Your parcel is on its way. ".repeat(10)}</p>`;
  const alternatives = (plain) =>
    multipart([part(["Content-Type: text/plain"], plain), part(["Content-Type: text/html"], html)], {
      subtype: "alternative",
    });

  it.each([
    ["the plain text", alternatives("Plain words. ".repeat(12)), /^Subject: Files\n\n(?:Plain words. ?)+\n$/],
    ["the HTML, where the plain text only points to it", alternatives("See HTML"), /^Subject: Files\n\nYour parcel/],
    ["the HTML, where there is nothing else", part(["Content-Type: text/html"], "<p>a &amp; b</p>"), /^a & b\n$/],
  ])("is %s", async (_name, mail, expected) => expect((await read(mail)).text).toMatch(expected));
});

it.each(["\r\n", "\n", "\r"])("lines may end in %j", async (end) => {
  const mail = ["Subject: a", "Content-Transfer-Encoding: base64", "", base64("b"), ""].join(end);
  expect((await read(mail)).text).toBe("Subject: a\n\nb\n");
});

it("an encoded line break starts no header", async () => {
  expect((await read("Subject: =?utf-8?Q?a=0AFrom:_b?=\n\n")).text).toBe("Subject: a From: b\n");
});

it("an attachment that can't be read is named, with the cause", async () => {
  const mail = multipart([
    attachment("application/pdf", "a.pdf", pdf("password")),
    attachment("application/pdf", "b", pdf("form")),
  ]);
  const { text, warnings } = await read(mail);
  expect(text).toMatch(/# Attachment 1: a.pdf \(left out\)\n\n# Attachment 2: b\n\n## Page 1\n\nApplication/);
  expect(warnings).toEqual([
    expect.stringMatching(/^Attachment 1: .*password/),
    "Attachment 2: Left out: 1 link target.",
    "Left out: 1 attachment.",
  ]);
});

it("each message of a mailbox is decoded", async () => {
  const message = (body) =>
    `From ann Tue Mar  3 10:00:00 2026\nContent-Transfer-Encoding: base64\n\n${base64(body)}\n\n`;
  expect((await read(message("one") + message("two"))).text).toBe("# Message 1\n\none\n\n# Message 2\n\ntwo\n");
});

it.each([
  ["prose", "Dear Ann,\nhello", "input", /no mail/],
  ["an Outlook file", Buffer.from([0xd0, 0xcf, 0x11, 0xe0]), "input", /\.msg/],
  ["an encrypted mail", multipart([], { subtype: "encrypted" }), "input", /encrypted/],
  ["mail that is nested without end", "Content-Type: message/rfc822\n\n".repeat(5000), "limit", /32 levels/],
  ["too many parts", multipart(Array(10_001).fill("")), "limit", /10,000 parts/],
])("%s is refused", (_name, mail, code, message) =>
  expect(read(mail)).rejects.toMatchObject({ code, message: expect.stringMatching(message) }),
);

describe("a mail that is read as plain text", () => {
  const warningsOf = async (chunks, protector) =>
    (await prepareChunks(chunks, { from: "text", protector })).report.warnings;

  it.each([
    "From: =?UTF-8?Q?J=C3=BCrgen?= <j@corp.test>\n\n",
    part(["Subject: x", "Content-Transfer-Encoding: base64"], "eA=="),
  ])("gets a warning under protection, wherever %j is cut", async (mail) => {
    const warnings = await warningsOf(chunksOf(mail, 1, 4), createProtector());
    expect(warnings).toEqual([{ message: expect.stringContaining("--from eml") }]);
    expect(await warningsOf([mail], undefined)).toEqual([]);
  });

  it("gets none if nothing in it is encoded", async () => {
    expect(await warningsOf(["Subject: x\nContent-Transfer-Encoding: 8bit\n\nHello"], createProtector())).toEqual([]);
  });
});

it.each([
  ["spaces before their colons", "Subject  : a\nContent-Transfer-Encoding\t: base64\n\nYg==", "Subject: a\n\nb\n"],
  [
    "a stray line",
    "Received: x\nstray line\nSubject: a\nContent-Transfer-Encoding: base64\n\nYg==",
    "Subject: a\n\nb\n",
  ],
  [
    "a fold that lacks its space",
    "Subject: a\nlong one\nTo: b@c.test\n\nb",
    "To: b@c.test\nSubject: a long one\n\nb\n",
  ],
  ["no empty line after them", "Subject: a\nHello there\nNote: b\n", "Subject: a\n\nHello there\nNote: b\n"],
])("reads headers with %s", async (_name, mail, text) => expect((await read(mail)).text).toBe(text));
