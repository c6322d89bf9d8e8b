// A wrapper before a provider that gives fixed answers, for tests of single requests and replies.
import { createFetch } from "../../src/entries/fetch.ts";
import { createProtector } from "../../src/entries/index.ts";
import { post } from "./chats.ts";

export const ANN = "ann@example.com";
export const CHAT = "chat/completions";

export const user = (content) => ({ role: "user", content });
export const assistant = (content, more = {}) => ({ role: "assistant", content, ...more });
export const completion = (message, finish_reason = "stop") => ({ choices: [{ index: 0, message, finish_reason }] });
export const chunk = (delta, finish_reason = null, index = 0) => ({ choices: [{ index, delta, finish_reason }] });
export const chatCall = (id, name, json = "{}") => ({ id, type: "function", function: { name, arguments: json } });
export const said = (text, id = "m1") => ({ type: "message", id, ...assistant([{ type: "output_text", text }]) });
export const textOf = ({ output }) => output.at(-1).content[0].text;
export const eventsIn = (text) => Array.from(text.matchAll(/^data: (\{.*)/gm), ([, data]) => JSON.parse(data));

/** @param answers Each a body, a `Response`, or a function of the URL that gives one. */
export function exchange(options = {}, ...answers) {
  const sent = [];
  const fetch = createFetch({
    protector: createProtector({ mode: "pseudonymize" }),
    async fetch(url, init) {
      sent.push(init?.body && JSON.parse(init.body));
      const next = answers.shift() ?? {};
      const answer = typeof next === "function" ? await next(url) : next;
      return answer instanceof Response ? answer : Response.json(answer);
    },
    ...options,
  });
  const ask = async (path, body) => (await post(fetch, path, body)).json();
  return {
    fetch,
    sent,
    answers,
    ask,
    events: async (path, body) => eventsIn(await (await post(fetch, path, body)).text()),
    /** Gives the request as the provider got it. */
    async send(path, body) {
      const { error } = await ask(path, body);
      if (error) throw new Error(error.message);
      return sent.at(-1);
    },
  };
}
