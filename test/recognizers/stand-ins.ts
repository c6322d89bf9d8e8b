import { once } from "node:events";
import { createServer } from "node:http";
import { text as textOf } from "node:stream/consumers";
import { onTestFinished } from "vitest";

/** Made-up words that no detector takes: `qzabel`, or two of them in a row. */
export const CODE_NAME = /qz[a-zé𝒶]{4,}(?:\sqz[a-z]{4,})?/gu;

/** A recognizer that finds a pattern, and records what it was shown. */
export function recording({ pattern = CODE_NAME, kind = "project", onCall = async () => {} } = {}) {
  const calls = [];
  async function recognizer(texts) {
    calls.push(texts);
    await onCall();
    return texts.map((text) =>
      [...text.matchAll(pattern)].map(({ 0: match, index }) => ({ kind, start: index, end: index + match.length })),
    );
  }
  return { recognizer, calls, shown: () => calls.flat() };
}

const ENTITIES = { PERSON: /qz[a-z]{4,}|𠮷田/gu, DATE_TIME: /today/g, PL_PESEL: /pesel-[a-z]+/g, SHIP: /ss-[a-z]+/g };

function analyze(text) {
  return Object.entries(ENTITIES).flatMap(([entity_type, pattern]) =>
    [...text.matchAll(pattern)].map(({ 0: match, index }) => {
      const start = [...text.slice(0, index)].length;
      return { analysis_explanation: null, end: start + [...match].length, entity_type, score: 0.85, start };
    }),
  );
}

function usualReply({ text, language }, takesLists) {
  if (!text?.length) return { status: 500, body: { error: "No text provided" } };
  if (!["en", "de"].includes(language)) return { status: 500, body: { error: `No recognizers for ${text}` } };
  if (!Array.isArray(text)) return { body: analyze(text) };
  return takesLists ? { body: text.map(analyze) } : { status: 500, body: { error: "Expected a string" } };
}

/**
 * A server on loopback that answers as Presidio's analyzer does, in code points.
 * @param reply Gives another `{ status, headers, body }`, or a promise of one.
 */
export async function startAnalyzer({ takesLists = true, reply = (_body) => undefined } = {}) {
  const requests = [];
  const server = createServer(async (request, response) => {
    const body = JSON.parse(await textOf(request));
    requests.push({ url: request.url, body });
    const isKnown = request.method === "POST" && /\/analyze(?:\?|$)/.test(request.url);
    const answer = (await reply(body)) ?? (isKnown ? usualReply(body, takesLists) : { status: 404, body: {} });
    response.writeHead(answer.status ?? 200, { "content-type": "application/json", ...answer.headers });
    response.end(JSON.stringify(answer.body));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const shown = () => requests.flatMap(({ body }) => body.text);
  return { url: `http://127.0.0.1:${server.address().port}`, requests, shown };
}
