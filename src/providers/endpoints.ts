import type { Protocol } from "./protocol.ts";
import { chatCompletions } from "./protocols/chat-completions.ts";
import { chatCompletionsRetrying } from "./protocols/chat-completions-retrying.ts";
import { embeddings } from "./protocols/embeddings.ts";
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
}

/** By the end of the path, since providers and gateways put different things before it. */
const ENDPOINTS: [method: string, path: RegExp, protocol: Protocol, retrying?: Retrying][] = [
  ["POST", /\/chat\/completions$/, chatCompletions, chatCompletionsRetrying],
  ["POST", /\/messages(?:\/count_tokens)?$/, messages, messagesRetrying],
  ["POST", /\/(?:embeddings|moderations)$/, embeddings],
  ["POST", /\/responses(?:\/input_tokens|\/compact)?$/, responses, responsesRetrying],
  ["POST", /\/conversations$/, responses],
  ["POST", /\/responses\/([^/]+)\/cancel$/, responses],
  ["POST", /\/conversations\/([^/]+)\/items$/, responses],
  ["GET", /\/responses\/([^/]+)$/, responses],
];

export function endpointOf(method: string, path: string): Endpoint | undefined {
  const isCount = /_tokens\/?$/.test(path);
  for (const [its, pattern, protocol, retrying] of ENDPOINTS) {
    const match = its === method ? pattern.exec(path.replace(/\/$/, "")) : null;
    if (match) return { protocol, retrying, id: match[1], isCount };
  }
  return undefined;
}
