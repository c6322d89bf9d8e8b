import type { Errors } from "../protocol.ts";

/** The form that the clients of OpenAI and Anthropic both read. */
export const usualErrors: Errors = {
  body({ message, status, code }) {
    const type = status === 404 ? "not_found_error" : status < 500 ? "invalid_request_error" : "api_error";
    return { type: "error", error: { type, code, message, param: null, details: { error_code: code } } };
  },
};
