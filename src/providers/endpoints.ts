import type { Errors, Protocol, Route } from "./protocol.ts";
import { chatCompletions } from "./protocols/chat-completions.ts";
import { embeddings, moderations } from "./protocols/embeddings.ts";
import { gemini, geminiEmbeddings } from "./protocols/gemini.ts";
import { messages } from "./protocols/messages.ts";
import { responses } from "./protocols/responses.ts";
import { usualErrors } from "./protocols/usual-errors.ts";
import type { Retrying } from "./retry/retrying.ts";

const PROTOCOLS: Protocol[] = [chatCompletions, messages, embeddings, moderations, responses, gemini, geminiEmbeddings];

export interface Endpoint extends Pick<Route, "isCount" | "streams"> {
  protocol: Protocol;
  /** Absent where a request has no history. */
  retrying?: Retrying;
  /** The id of what the provider holds, where the path names one. */
  id?: string;
}

export function endpointOf(method: string, path: string): Endpoint | undefined {
  for (const protocol of PROTOCOLS) {
    for (const { method: its = "POST", path: pattern, hasHistory, isCount, streams } of protocol.routes) {
      const match = its === method ? pattern.exec(path.replace(/\/$/, "")) : null;
      if (!match) continue;
      return { protocol, retrying: hasHistory ? protocol.retrying : undefined, id: match.groups?.id, isCount, streams };
    }
  }
  return undefined;
}

/** The errors that the client of a path reads. */
export function errorsAt(path: string): Errors {
  const protocol = endpointOf("POST", path)?.protocol ?? PROTOCOLS.find(({ errors }) => errors.otherPaths?.test(path));
  return protocol?.errors ?? usualErrors;
}
