// A stand-in for Gemini. What it writes is checked against the types of Google's client.
import { type Content, FinishReason, type GenerateContentResponse, type Part } from "@google/genai";
import type { Answer } from "./provider.ts";
import "./loopback.ts";

type Chunk = Pick<GenerateContentResponse, "candidates" | "usageMetadata">;

/** How each signature begins. */
export const SIGNATURE = "c2ln/EMAIL_1/";
let signatures = 0;
const USAGE = { promptTokenCount: 11, candidatesTokenCount: 7, totalTokenCount: 18 };

export const chunkOf = (parts: Part[], more = {}): Chunk => ({
  candidates: [{ content: { role: "model", parts }, index: 0, ...more }],
  usageMetadata: USAGE,
});

/** Only the first call is signed, or else the end of the text. */
function partsOf({ thinking, text, calls = [] }: Answer, split: (text: string) => string[]): Part[] {
  const parts: Part[] = [
    ...(thinking ? [{ text: thinking, thought: true }] : []),
    ...split(text ?? "").map((piece) => ({ text: piece })),
    ...calls.map(({ name, args }) => ({ functionCall: { name, args: args as Record<string, unknown> } })),
  ];
  (parts.find(({ functionCall }) => functionCall) ?? (parts.at(-1) as Part)).thoughtSignature =
    SIGNATURE + ++signatures;
  return parts;
}

/** Like the real API, it wants a signature on a turn's first call, and a response for each call. */
function faultIn(contents: Content[]): string | undefined {
  for (const [index, { parts = [] }] of contents.entries()) {
    const calls = parts.filter(({ functionCall }) => functionCall);
    const responses = contents[index + 1]?.parts?.filter(({ functionResponse }) => functionResponse) ?? [];
    if (calls.length > 0 && !calls[0].thoughtSignature?.startsWith(SIGNATURE)) return "A call lacks its signature.";
    if (calls.length !== responses.length) return "The calls and the responses differ in number.";
    if (responses.some((part) => part.functionResponse?.response?.constructor !== Object)) return "No object.";
  }
  return undefined;
}

/** A body that arrives a few bytes at a time. */
export function inPieces(text: string, type: string, size = 37): Response {
  const bytes = Buffer.from(text);
  const pieces = Array.from({ length: Math.ceil(bytes.length / size) }, (_, n) =>
    bytes.subarray(n * size, (n + 1) * size),
  );
  return new Response(ReadableStream.from(pieces), { headers: { "content-type": type } });
}

export const eventsOf = (chunks: object[]): string =>
  chunks.map((chunk) => `data: ${JSON.stringify(chunk)}\r\n\r\n`).join("");
export const arrayOf = (chunks: object[]): string =>
  `[${chunks.map((chunk) => JSON.stringify(chunk, null, 2)).join("\n,\r\n")}\n]`;

export function createGemini(model: (seen) => Answer | Response, characters = 3) {
  const requests = [];
  async function fetch(input: string | URL | Request, init?: RequestInit): Promise<Response> {
    const request = new Request(input, init);
    const text = await request.text();
    const seen = { url: request.url, text, body: JSON.parse(text || "{}") };
    requests.push(seen);
    const fault = Array.isArray(seen.body.contents) && faultIn(seen.body.contents);
    if (fault)
      return Response.json({ error: { code: 400, message: fault, status: "INVALID_ARGUMENT" } }, { status: 400 });
    const answer = model(seen);
    if (answer instanceof Response) return answer;
    const end = { finishReason: FinishReason.STOP };
    if (!seen.url.includes(":stream"))
      return Response.json(
        chunkOf(
          partsOf(answer, (all) => (all ? [all] : [])),
          end,
        ),
      );
    const parts = partsOf(answer, (all) => all.match(new RegExp(`[^]{1,${characters}}`, "gu")) ?? []);
    const chunks = parts.map((part, index) => chunkOf([part], index === parts.length - 1 ? end : {}));
    return seen.url.includes("alt=sse")
      ? inPieces(eventsOf(chunks), "text/event-stream")
      : inPieces(arrayOf(chunks), "application/json");
  }
  return { fetch, requests };
}
