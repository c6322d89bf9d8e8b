import type { Protocol } from "./protocol.ts";
import { chatCompletions } from "./protocols/chat-completions.ts";
import { embeddings } from "./protocols/embeddings.ts";
import { messages } from "./protocols/messages.ts";
import { responses } from "./protocols/responses.ts";

export interface Endpoint {
  protocol: Protocol;
  /** The id of what the provider holds, where the path names one. */
  id?: string;
  /** Whether it only asks how many tokens a request has. */
  isCount: boolean;
}

/** By the end of the path, since providers and gateways put different things before it. */
const ENDPOINTS: [method: string, path: RegExp, protocol: Protocol][] = [
  ["POST", /\/chat\/completions$/, chatCompletions],
  ["POST", /\/messages(?:\/count_tokens)?$/, messages],
  ["POST", /\/(?:embeddings|moderations)$/, embeddings],
  ["POST", /\/(?:responses(?:\/input_tokens|\/compact)?|conversations)$/, responses],
  ["POST", /\/responses\/([^/]+)\/cancel$/, responses],
  ["POST", /\/conversations\/([^/]+)\/items$/, responses],
  ["GET", /\/responses\/([^/]+)$/, responses],
];

export function endpointOf(method: string, path: string): Endpoint | undefined {
  const isCount = /_tokens\/?$/.test(path);
  for (const [its, pattern, protocol] of ENDPOINTS) {
    const match = its === method ? pattern.exec(path.replace(/\/$/, "")) : null;
    if (match) return { protocol, id: match[1], isCount };
  }
  return undefined;
}
