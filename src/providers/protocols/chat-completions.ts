import type { Protocol } from "../protocol.ts";
import { restore, stream } from "./chat-completions/reply.ts";
import { request } from "./chat-completions/request.ts";
import { retrying } from "./chat-completions/retrying.ts";
import { OPENAI_EVENTS } from "./openai/conventions.ts";
import { usualErrors } from "./usual-errors.ts";

/** OpenAI's Chat Completions, which most other providers and local servers speak too. */
export const chatCompletions: Protocol = {
  routes: [{ path: /\/chat\/completions$/, hasHistory: true }],
  request,
  restore,
  stream,
  events: OPENAI_EVENTS,
  // Gateways pass on the reasons of the provider behind them.
  finished: /^(?:stop|eos(?:_token)?|tool_calls|function_call|end_turn|stop_sequence|tool_use|completed)$/i,
  retrying,
  errors: usualErrors,
};
