/** What OpenAI's APIs have in common, with what the servers and clients that follow them add. */
import type { JsonObject } from "../../../value/value.ts";
import type { EventFraming } from "../../protocol.ts";
import { fileOf, linkOr, stringOr, textBlockOf } from "../../shape.ts";

export const OPENAI_EVENTS: EventFraming = { askedBy: "stream", lastData: "[DONE]" };

const CACHE_MARKS = ["cache_control", "prompt_cache_breakpoint"];
export const chatText = textBlockOf("text", CACHE_MARKS);
export const inputText = textBlockOf("input_text", CACHE_MARKS);

export const fileData = fileOf(({ filename }) => ({ name: stringOr(filename) }));
export const fileUrl = linkOr(fileData);

export const isMarkedAsError = ({ is_error, status }: JsonObject): boolean =>
  is_error === true || status === "failed" || status === "error";
