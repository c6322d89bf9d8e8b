// Conversations through the official clients, which keep their history as users' programs do.
import Anthropic from "@anthropic-ai/sdk";
import OpenAI from "openai";
import "./loopback.ts";

export const STYLES = ["chat", "responses", "chained", "messages"];
export const VARIANTS = STYLES.flatMap((style) => [false, true].map((stream) => ({ style, stream })));

const SCHEMA = { type: "object", properties: {} };
const only = (list, type) => list.filter((item) => item.type === type);

function chat(client, stream, tools, system) {
  return {
    user: (content) => ({ role: "user", content }),
    results: (results) => results.map(({ id, text }) => ({ role: "tool", tool_call_id: id, content: text })),
    async ask(history) {
      const body = {
        model: "m",
        tools: tools.map((name) => ({ type: "function", function: { name, parameters: SCHEMA } })),
        messages: [{ role: "system", content: system }, ...history],
      };
      const { completions } = client.chat;
      const { choices } = await (stream ? completions.stream(body).finalChatCompletion() : completions.create(body));
      const { message, finish_reason } = choices[0];
      const calls = (message.tool_calls ?? []).map(({ id, function: f }) => ({
        id,
        name: f.name,
        args: JSON.parse(f.arguments),
      }));
      const asksForTools = finish_reason === "tool_calls";
      return {
        items: [message],
        text: message.content ?? "",
        thinking: message.reasoning_content,
        calls,
        asksForTools,
      };
    },
  };
}

function responses(client, stream, tools, instructions, isChained) {
  let previous: string | undefined;
  return {
    user: (content) => ({ role: "user", content }),
    results: (results) => results.map(({ id, text }) => ({ type: "function_call_output", call_id: id, output: text })),
    async ask(history) {
      const body = {
        model: "m",
        tools: tools.map((name) => ({ type: "function", name, parameters: SCHEMA })),
        instructions,
        previous_response_id: previous,
        input: isChained ? history.splice(0) : history,
      };
      const { id, output } = await (stream ? streamed(client, body) : client.responses.create(body));
      if (isChained) previous = id;
      const calls = only(output, "function_call").map((call) => ({
        id: call.call_id,
        name: call.name,
        args: JSON.parse(call.arguments),
      }));
      return {
        items: isChained ? [] : output,
        text: only(output, "message")
          .map(({ content }) => content[0].text)
          .join("\n\n"),
        thinking: only(output, "reasoning")[0]?.summary[0].text,
        calls,
        asksForTools: calls.length > 0,
      };
    },
  };
}

/** A stream says everything five times, and all five must agree. */
async function streamed(client, body) {
  const stream = client.responses.stream(body);
  const versions = [];
  const textOf = (item) => item.arguments ?? item.content?.[0].text;
  let output = [];
  for await (const event of stream) {
    const { type, output_index: index } = event;
    if (type === "response.completed") output = event.response.output;
    if (index === undefined || type.includes("reasoning")) continue;
    versions[index] ??= [""];
    if (type.endsWith(".delta")) versions[index][0] += event.delta;
    if (type.endsWith(".done")) versions[index].push(event.text ?? event.part?.text ?? textOf(event.item ?? event));
  }
  for (const [index, item] of output.entries()) {
    if (item.type !== "reasoning" && versions[index].some((text) => text !== textOf(item))) {
      throw new Error(`The events disagree: ${JSON.stringify([versions[index], item])}`);
    }
  }
  return { id: (await stream.finalResponse()).id, output };
}

function messages(client, stream, tools, system) {
  return {
    user: (text) => ({ role: "user", content: [{ type: "text", text }] }),
    results: (results) => [
      {
        role: "user",
        content: results.map(({ id, text }) => ({ type: "tool_result", tool_use_id: id, content: text })),
      },
    ],
    async ask(history) {
      const body = {
        model: "m",
        max_tokens: 99,
        tools: tools.map((name) => ({ name, input_schema: SCHEMA })),
        system,
        messages: history,
      };
      const { content, stop_reason } = await (stream
        ? client.messages.stream(body).finalMessage()
        : client.messages.create(body));
      return {
        items: [{ role: "assistant", content }],
        text: only(content, "text")
          .map(({ text }) => text)
          .join("\n\n"),
        thinking: only(content, "thinking")[0]?.thinking,
        calls: only(content, "tool_use").map(({ id, name, input }) => ({ id, name, args: input })),
        asksForTools: stop_reason === "tool_use",
      };
    },
  };
}

/** @param tools Functions by name, each giving text. */
export function openChat(
  { style, stream },
  fetch,
  { tools = {}, system = "Be brief.", url = "http://127.0.0.1" } = {},
) {
  const client =
    style === "messages"
      ? new Anthropic({ apiKey: "k", baseURL: url, fetch })
      : new OpenAI({ apiKey: "k", baseURL: `${url}/v1`, fetch });
  const api = { chat, responses, chained: responses, messages }[style](
    client,
    stream,
    Object.keys(tools),
    system,
    style === "chained",
  );
  const history = [];
  const starts = [];
  return {
    /** Runs the tool loop to its end, and gives each reply. */
    async say(text) {
      starts.push(history.push(api.user(text)) - 1);
      const replies = [];
      for (;;) {
        const reply = await api.ask(history);
        replies.push(reply);
        history.push(...reply.items);
        if (!reply.asksForTools) return replies;
        const results = [];
        for (const { id, name, args } of reply.calls) results.push({ id, text: await tools[name](args) });
        history.push(...api.results(results));
      }
    },
    /** Keeps only the last reply, or the last exchange. */
    trim(keepsExchange) {
      history.splice(0, keepsExchange ? (starts.at(-1) ?? 0) : Math.max(0, history.length - 1));
      starts.length = 0;
    },
  };
}

/** A model that gives these answers in turn. One may be a function of the request. */
export const scripted =
  (...answers) =>
  (seen) => {
    const answer = answers.shift() ?? { text: "Done." };
    return typeof answer === "function" ? answer(seen) : answer;
  };

export const post = (fetch, path, body, init = {}) =>
  fetch(`http://127.0.0.1/v1/${path}`, {
    method: "POST",
    body: typeof body === "string" ? body : JSON.stringify(body),
    ...init,
  });
