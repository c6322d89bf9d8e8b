import { expect, it, onTestFinished, vi } from "vitest";
import { createFetch } from "../../src/entries/fetch.ts";
import { createProtector, prepare } from "../../src/entries/index.ts";
import { conversation, text } from "../mcp/conversation.ts";
import { tamis } from "../support/cli.ts";
import { recording } from "./stand-ins.ts";

const CHINESE = "请把合同发给张伟，他明天到上海。";
const ENGLISH = "The parcel left the depot this morning, and should arrive soon. ";
const WARNING = expect.stringMatching(/can't find names.*recognizers.*--recognizer/);

async function warningsOf(input, options = {}) {
  const from = typeof input === "string" ? "text" : undefined;
  const { report } = await prepare(input, { from, protector: createProtector(options) });
  return report.warnings.map(({ message }) => message);
}

it.each([
  ["Chinese", CHINESE],
  ["Greek", "Στείλε το συμβόλαιο στον Νίκο."],
  ["Arabic", "أرسل العقد إلى أحمد"],
  ["Hindi", "अनुबंध राहुल को भेजो"],
  ["Thai", "ส่งสัญญาให้สมชาย"],
  ["records with Latin keys", Array(20).fill({ description: CHINESE, state: "open", at: "2030-01-02 03:04:05" })],
  ["one long string among many Latin ones", [...Array(500).fill(ENGLISH), CHINESE.repeat(4)]],
])("%s gets one warning", async (_, input) => {
  expect(await warningsOf(input)).toEqual([WARNING]);
});

it.each([
  ["English", ENGLISH],
  ["Russian", "Отправь договор завтра утром."],
  ["Vietnamese", "Gửi hợp đồng vào sáng mai."],
  ["symbols", "😀😀😀😀 → 𝐀𝐁𝐂𝐃 µ π"],
  ["a quotation in a long text", ENGLISH.repeat(20) + CHINESE],
  ["a few labels in a large document", [...Array(50).fill(ENGLISH), "简体中文", "日本語", "Ελληνικά"]],
])("%s gets none", async (_, input) => {
  expect(await warningsOf(input)).toEqual([]);
});

it("there is none with a recognizer, or where names are not sought", async () => {
  expect(await warningsOf(CHINESE, { recognizers: [recording().recognizer] })).toEqual([]);
  expect(await warningsOf(CHINESE, { detect: ["email"] })).toEqual([]);
});

it("the command warns once about a stream, and only with protection", () => {
  const input = `${CHINESE}\n`.repeat(10_000);
  expect(tamis(["--from", "text", "--mask"], { input }).stderr.trim().split("\n")).toEqual([WARNING]);
  expect(tamis(["--from", "text"], { input }).stderr).toBe("");
});

it("a fetch warns once for all its users", async () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const fetch = createFetch({ protector: createProtector(), fetch: async () => Response.json({}) });
  const body = JSON.stringify({ messages: [ENGLISH, CHINESE].map((content) => ({ role: "user", content })) });
  for (const user of ["ann", "bo"]) await fetch.forUser(user)("/chat/completions", { method: "POST", body });
  expect(warn.mock.calls).toEqual([[WARNING]]);
});

it("the MCP proxy warns once", async () => {
  const { call, warnings } = conversation();
  for (const content of [CHINESE, { note: CHINESE }]) await call({ content: [text(content)] });
  expect(warnings).toEqual([WARNING]);
});
