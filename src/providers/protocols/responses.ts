import type { Protocol } from "../protocol.ts";
import { OPENAI_EVENTS } from "./openai/conventions.ts";
import { answerStoppedCalls, restore, stream } from "./responses/reply.ts";
import { request } from "./responses/request.ts";
import { retrying } from "./responses/retrying.ts";
import { usualErrors } from "./usual-errors.ts";

/** OpenAI's Responses, with their count of tokens, compaction and stored conversations. */
export const responses: Protocol = {
  routes: [
    { path: /\/responses(?:\/compact)?$/, hasHistory: true },
    { path: /\/responses\/input_tokens$/, hasHistory: true, isCount: true },
    { path: /\/responses\/(?<id>[^/]+)$/, method: "GET" },
    { path: /\/responses\/(?<id>[^/]+)\/cancel$/ },
    { path: /\/conversations$/ },
    { path: /\/conversations\/(?<id>[^/]+)\/items$/ },
  ],
  request,
  answerStoppedCalls,
  restore,
  stream,
  events: { ...OPENAI_EVENTS, resumeParameter: "starting_after" },
  finished: /^completed$/,
  retrying,
  errors: {
    ...usualErrors,
    unknownTurns: { what: "response or conversation", status: 400, code: "previous_response_not_found" },
  },
};
