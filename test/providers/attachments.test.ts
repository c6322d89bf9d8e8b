import { readFileSync } from "node:fs";
import { beforeEach, expect, it, vi } from "vitest";
import { countTokens } from "../../src/entries/index.ts";
import { pdfCodec } from "../../src/formats/pdf/codec.ts";
import { packageParts, zipOf } from "../formats/office/packages.ts";
import { ANN, assistant, CHAT, exchange, user } from "./exchange.ts";

const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
beforeEach(() => warn.mockClear());

const PDF = "application/pdf";
const WORD = "application/vnd.openxmlformats-officedocument.wordprocessingml.document";
const sample = (name) => readFileSync(new URL(`../formats/pdf/samples/${name}.pdf`, import.meta.url), "base64");

function docx(text) {
  const namespace = "http://schemas.openxmlformats.org/wordprocessingml/2006/main";
  const xml = `<w:document xmlns:w="${namespace}"><w:body><w:p><w:r><w:t>${text}</w:t></w:r></w:p></w:body></w:document>`;
  return zipOf({ ...packageParts("word/document.xml", `${WORD}.main+xml`), "word/document.xml": xml }).toBase64();
}

const documentOf = (data, media_type = PDF) => ({ type: "document", source: { type: "base64", media_type, data } });
const asResult = (block) => ({ messages: [user([{ type: "tool_result", tool_use_id: "c", content: [block] }])] });

it.each([
  [CHAT, (data) => ({ messages: [user([{ type: "file", file: { file_data: `data:${WORD};base64,${data}` } }])] })],
  ["responses", (file_data) => ({ input: [user([{ type: "input_file", filename: `${ANN} cv.docx`, file_data }])] })],
  ["messages", (data) => ({ messages: [user([documentOf(data, WORD)])] })],
  ["messages", (data) => asResult(documentOf(data, WORD))],
  ["models/m:generateContent", (data) => ({ contents: [{ parts: [{ inlineData: { mimeType: WORD, data } }] }] })],
])("a Word file to %s goes as its protected text: %#", async (path, bodyOf) => {
  const { send, fetch } = exchange();
  const data = docx(`Write to ${ANN}`);
  const sent = JSON.stringify(await send(path, bodyOf(data)));
  expect(sent).toMatch(/attached file.*Write to EMAIL_1/);
  expect([sent.includes(data), sent.includes(ANN), fetch.report().attachments]).toEqual([false, false, 1]);
});

it("a PDF keeps its block's settings, is parsed once, and has its values restored", async () => {
  const read = vi.spyOn(pdfCodec, "read");
  const { ask, sent, fetch } = exchange({}, {}, { content: [{ type: "text", text: "NAME_1" }] });
  const settings = { title: "Staff", citations: { enabled: true }, cache_control: { type: "ephemeral" } };
  const messages = [user([{ ...documentOf(sample("staff")), ...settings }])];
  await ask("messages", { messages });
  const reply = await ask("messages", { messages: [...messages, assistant("Read."), user("Who is first?")] });
  const source = {
    type: "text",
    media_type: "text/plain",
    data: expect.stringMatching(/## Page 1.*\nNAME_1\t12\t\*\*\*/s),
  };
  expect(sent[0].messages[0].content).toEqual([{ type: "document", source, ...settings }]);
  expect(sent[1].messages[0]).toEqual(sent[0].messages[0]);
  expect(reply.content[0].text).toMatch(/^\p{L}+$/u);
  expect(JSON.stringify(sent)).not.toContain(reply.content[0].text);
  expect([read.mock.calls.length, fetch.report().attachments]).toEqual([1, 1]);
});

it("a PDF is known whatever it is called, and the model and the user hear what its text lacks", async () => {
  const file = { type: "input_file", filename: "a.txt", file_data: sample("partly-scanned") };
  const { input } = await exchange().send("responses", { input: [user([file])] });
  expect(input[0].content[0].text).toMatch(/^\[.*no text on 1 page.*\]\n\n## Page/);
  expect(warn.mock.calls).toEqual([[expect.stringContaining("no text on 1 page")]]);
});

it("a tool's document is held to the budget", async () => {
  const block = documentOf(docx("It goes on. ".repeat(500)), WORD);
  const { messages } = await exchange({ budget: 100 }).send("messages", asResult(block));
  expect(await countTokens(messages[0].content[0].content[0].source.data)).toBeLessThanOrEqual(100);
});

it.each([
  [documentOf(sample("scan")), /is a scan/],
  [documentOf(sample("password")), /password/],
  [documentOf(docx(ANN).slice(0, 200), WORD), /damaged|cut|zip/i],
  [documentOf("no base64!"), /not valid base64/],
])("a file that can't be read is refused, or replaced by a note, with its cause: %#", async (block, cause) => {
  const { send, sent } = exchange();
  await expect(send("messages", { messages: [user([block])] })).rejects.toThrow(cause);
  expect(sent).toEqual([]);
  const { messages } = await send("messages", asResult(block));
  expect(messages[0].content[0].content).toEqual([{ type: "text", text: expect.stringMatching(cause) }]);
});
