import type { JsonObject } from "../../value/value.ts";
import type { Errors, Failure, Protocol } from "../protocol.ts";
import { restore, stream } from "./gemini/reply.ts";
import { embedded, request, simplify } from "./gemini/request.ts";
import { retrying } from "./gemini/retrying.ts";

const STATUS_NAMES: Record<number, string> = { 403: "PERMISSION_DENIED", 404: "NOT_FOUND" };

function errorBody({ status, code, message }: Failure): JsonObject {
  const name = STATUS_NAMES[status] ?? (status < 500 ? "INVALID_ARGUMENT" : "UNAVAILABLE");
  const info = { "@type": "type.googleapis.com/google.rpc.ErrorInfo", reason: code.toUpperCase(), domain: "tamis" };
  return { error: { code: status, message, status: name, details: [info] } };
}

const errors: Errors = {
  body: errorBody,
  otherPaths: /\/v1(?:alpha|beta)\d*\/(?!openai\/)|\/upload\/v\d|\/models\/[^/]+:\w+$/,
  unknownTurns: { what: "cache", status: 400, code: "cached_content_not_found" },
};

/** Gemini's generateContent, countTokens and cachedContents, in its own API and in Vertex AI. */
export const gemini: Protocol = {
  routes: [
    { path: /:generateContent$/, hasHistory: true },
    { path: /:streamGenerateContent$/, hasHistory: true, streams: true },
    { path: /:(?:count|compute)Tokens$/, hasHistory: true, isCount: true },
    { path: /\/cachedContents$/ },
    { path: /\/cachedContents\/[^/]+$/, method: "PATCH" },
  ],
  request,
  simplify,
  restore,
  stream,
  events: { takesNoComments: true },
  finished: /^STOP$/,
  retrying,
  errors,
};

export const geminiEmbeddings: Protocol = {
  routes: [{ path: /:(?:embedContent|batchEmbedContents)$/ }, { path: /embedding[^/]*:predict$/ }],
  request: embedded,
  textsStandAlone: true,
  makesEmbeddings: true,
  errors,
};
