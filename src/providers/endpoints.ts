import type { Protocol } from "./protocol.ts";
import { chatCompletions } from "./protocols/chat-completions.ts";
import { chatCompletionsRetrying } from "./protocols/chat-completions-retrying.ts";
import { embeddings, moderations } from "./protocols/embeddings.ts";
import { gemini, geminiEmbeddings } from "./protocols/gemini.ts";
import { geminiRetrying } from "./protocols/gemini-retrying.ts";
import { messages } from "./protocols/messages.ts";
import { messagesRetrying } from "./protocols/messages-retrying.ts";
import { responses } from "./protocols/responses.ts";
import { responsesRetrying } from "./protocols/responses-retrying.ts";
import type { Retrying } from "./retry/retrying.ts";

export interface Endpoint {
  protocol: Protocol;
  /** Absent where a request has no history, to which a stopped call's result could be added. */
  retrying?: Retrying;
  /** The id of what the provider holds, where the path names one. */
  id?: string;
  /** Whether it only asks how many tokens a request has. */
  isCount: boolean;
  /** Whether the path asks for a stream, which is a JSON array unless the reply says that it has events. */
  streams: boolean;
}

/** By the end of the path, since providers and gateways put different things before it. */
const ENDPOINTS: [method: string, path: RegExp, protocol: Protocol, retrying?: Retrying][] = [
  ["POST", /\/chat\/completions$/, chatCompletions, chatCompletionsRetrying],
  ["POST", /\/messages(?:\/count_tokens)?$/, messages, messagesRetrying],
  ["POST", /\/embeddings$/, embeddings],
  ["POST", /\/moderations$/, moderations],
  ["POST", /\/responses(?:\/input_tokens|\/compact)?$/, responses, responsesRetrying],
  ["POST", /\/conversations$/, responses],
  ["POST", /\/responses\/([^/]+)\/cancel$/, responses],
  ["POST", /\/conversations\/([^/]+)\/items$/, responses],
  ["GET", /\/responses\/([^/]+)$/, responses],
  ["POST", /:(?:generateContent|streamGenerateContent|countTokens|computeTokens)$/, gemini, geminiRetrying],
  ["POST", /\/cachedContents$/, gemini],
  ["PATCH", /\/cachedContents\/[^/]+$/, gemini],
  ["POST", /:(?:embedContent|batchEmbedContents)$|embedding[^/]*:predict$/, geminiEmbeddings],
];

/** Google's other endpoints, which tamis refuses. */
const GOOGLE_PATH = /\/v1(?:alpha|beta)\d*\/(?!openai\/)|\/models\/[^/]+:\w+$/;

/** The protocol whose errors the client of a path reads. */
export const protocolAt = (path: string): Protocol | undefined =>
  endpointOf("POST", path)?.protocol ?? (GOOGLE_PATH.test(path) ? gemini : undefined);

export function endpointOf(method: string, path: string): Endpoint | undefined {
  const isCount = /(?:_t|T)okens\/?$/.test(path);
  const streams = /:stream\w+\/?$/.test(path);
  for (const [its, pattern, protocol, retrying] of ENDPOINTS) {
    const match = its === method ? pattern.exec(path.replace(/\/$/, "")) : null;
    if (match) return { protocol, retrying, id: match[1], isCount, streams };
  }
  return undefined;
}
