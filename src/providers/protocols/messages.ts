import type { Protocol } from "../protocol.ts";
import { answerStoppedCalls, restore, stream } from "./messages/reply.ts";
import { request } from "./messages/request.ts";
import { retrying } from "./messages/retrying.ts";
import { usualErrors } from "./usual-errors.ts";

/** Anthropic's Messages, and its count of their tokens. */
export const messages: Protocol = {
  routes: [
    { path: /\/messages$/, hasHistory: true },
    { path: /\/messages\/count_tokens$/, hasHistory: true, isCount: true },
  ],
  request,
  requiredMember: "messages",
  answerStoppedCalls,
  restore,
  stream,
  events: { askedBy: "stream" },
  finished: /^(?:end_turn|stop_sequence|tool_use|stop)$/,
  retrying,
  errors: { ...usualErrors, unknownTurns: { what: "thread", status: 404, code: "thread_not_found" } },
};
