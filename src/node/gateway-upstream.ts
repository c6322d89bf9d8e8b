import { request as httpRequest, type IncomingMessage } from "node:http";
import { request as httpsRequest } from "node:https";
import { pipeline, Readable, type Transform } from "node:stream";
import { createBrotliDecompress, createUnzip, createZstdDecompress } from "node:zlib";
import type { Fetch } from "../providers/wrapper.ts";
import { TamisError } from "../value/errors.ts";

const DECODERS = new Map<string, () => Transform>([
  ["gzip", createUnzip],
  ["deflate", createUnzip],
  ["br", createBrotliDecompress],
  ["zstd", createZstdDecompress],
]);
const BODILESS_STATUSES = [204, 205, 304];

/** They belong to one connection (RFC 9110 §7.6.1), or to the gateway's own address. */
const OWN_HEADER =
  /^(?:connection|keep-alive|proxy-.*|te|trailer|transfer-encoding|upgrade|expect|host|origin|alt-svc)$/;

/** The headers of a message that are meant for its final receiver. */
export function headersOf(message: IncomingMessage): Headers {
  const headers = new Headers();
  for (const [name, values = []] of Object.entries(message.headersDistinct)) {
    for (const value of OWN_HEADER.test(name) ? [] : values) headers.append(name, value);
  }
  return headers;
}

function responseOf(message: IncomingMessage): Response {
  const headers = headersOf(message);
  const status = message.statusCode as number;
  const encoding = message.headers["content-encoding"]?.toLowerCase() || "identity";
  const decoder = DECODERS.get(encoding);
  if (BODILESS_STATUSES.includes(status)) return new Response(null, { status: message.resume().statusCode, headers });
  if (!decoder && encoding !== "identity") {
    message.destroy();
    throw new TamisError("input", "The upstream's reply has a content encoding other than zstd, br, gzip or deflate.");
  }
  if (decoder) for (const name of ["content-encoding", "content-length"]) headers.delete(name);
  // An error reaches the reader through the last stream.
  const body = decoder ? pipeline(message, decoder(), () => {}) : message;
  return new Response(Readable.toWeb(body) as ReadableStream, { status, headers });
}

/**
 * A `fetch` that follows no redirect and has no time limit. Node's own gives up after five minutes without a byte, and
 * a model may think for longer.
 */
export const fetchUpstream: Fetch = (input, { method, headers, body, signal } = {}) =>
  new Promise((resolve, reject) => {
    const url = new URL(String(input));
    const send = url.protocol === "https:" ? httpsRequest : httpRequest;
    const all = { ...Object.fromEntries(new Headers(headers)), "accept-encoding": "identity" };
    send(url, { method, headers: all, signal: signal ?? undefined })
      .on("error", reject)
      .on("response", (message) => resolve(Promise.resolve(message).then(responseOf)))
      .end(body ?? undefined);
  });
