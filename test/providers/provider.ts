// A stand-in for OpenAI and Anthropic. What it writes is checked against their SDKs' own types.
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import type Anthropic from "@anthropic-ai/sdk";
import type OpenAI from "openai";
import "./loopback.ts";

export type Api = "chat" | "responses" | "messages";

/** What the model does, in no protocol's form. */
export interface Answer {
  thinking?: string;
  text?: string;
  calls?: { name: string; args: unknown }[];
}

export interface Seen {
  api: Api | undefined;
  url: string;
  headers: Headers;
  text: string;
  body: Record<string, unknown>;
  /** With the turns that the provider holds. */
  context: string;
}

interface Call {
  id: string;
  name: string;
  json: string;
}
type Turn = Omit<Answer, "calls"> & { id: string; calls: Call[] };
type Split = (text: string) => string[];
type Item = OpenAI.Responses.ResponseOutputItem;

export const signatureOf = (thinking: string): string => `sig/EMAIL_1/${Buffer.from(thinking).toString("base64")}`;

const CHAT_USAGE = { prompt_tokens: 11, completion_tokens: 7, total_tokens: 18 };

function completion({ id, text, thinking, calls }: Turn): OpenAI.ChatCompletion {
  const tool_calls = calls.map(({ id, name, json }) => ({
    id,
    type: "function" as const,
    function: { name, arguments: json },
  }));
  const message = {
    role: "assistant" as const,
    content: text ?? null,
    refusal: null,
    ...(thinking && { reasoning_content: thinking }),
    ...(calls.length > 0 && { tool_calls }),
  };
  const finish_reason = calls.length > 0 ? "tool_calls" : "stop";
  const choices = [{ index: 0, message, finish_reason, logprobs: null } as const];
  return { id, object: "chat.completion", created: 1, model: "m", choices, usage: CHAT_USAGE };
}

function* completionChunks(
  { id, text = "", thinking, calls }: Turn,
  split: Split,
): Generator<OpenAI.ChatCompletionChunk> {
  const head = { id, object: "chat.completion.chunk", created: 1, model: "m" } as const;
  const chunk = (delta: OpenAI.ChatCompletionChunk.Choice.Delta) => ({
    ...head,
    choices: [{ index: 0, delta, finish_reason: null }],
  });
  yield chunk({ role: "assistant", ...(thinking && { reasoning_content: thinking }) });
  for (const content of split(text)) yield chunk({ content });
  for (const [index, { id, name, json }] of calls.entries()) {
    yield chunk({ tool_calls: [{ index, id, type: "function", function: { name, arguments: "" } }] });
    for (const part of split(json)) yield chunk({ tool_calls: [{ index, function: { arguments: part } }] });
  }
  yield { ...head, choices: [{ index: 0, delta: {}, finish_reason: calls.length > 0 ? "tool_calls" : "stop" }] };
  yield { ...head, choices: [], usage: CHAT_USAGE };
}

function response(
  { id, text, thinking, calls }: Turn,
  instructions: unknown,
): Omit<OpenAI.Responses.Response, "output_text"> {
  const output: Item[] = [];
  if (thinking) {
    const summary = [{ type: "summary_text" as const, text: thinking }];
    output.push({ type: "reasoning", id: `rs_${id}`, summary, encrypted_content: signatureOf(thinking) });
  }
  if (text) {
    const content = [{ type: "output_text" as const, text, annotations: [], logprobs: [] }];
    output.push({ type: "message", id: `msg_${id}`, role: "assistant", status: "completed", content });
  }
  for (const { id, name, json } of calls) {
    output.push({ type: "function_call", id: `fc_${id}`, call_id: id, name, arguments: json, status: "completed" });
  }
  const usage = {
    input_tokens: 11,
    output_tokens: 7,
    total_tokens: 18,
    input_tokens_details: { cached_tokens: 0, cache_write_tokens: 0 },
    output_tokens_details: { reasoning_tokens: 0 },
  };
  return {
    ...{ id, object: "response", created_at: 1, model: "m", status: "completed", output, usage },
    ...{ error: null, incomplete_details: null, metadata: null, temperature: null, top_p: null },
    ...{ instructions: (instructions as string) ?? null, parallel_tool_calls: true, tool_choice: "auto", tools: [] },
  };
}

function* responseEvents(
  whole: OpenAI.Responses.Response,
  split: Split,
): Generator<OpenAI.Responses.ResponseStreamEvent> {
  let sequence = 0;
  const next = () => ({ sequence_number: sequence++ });
  yield { type: "response.created", ...next(), response: { ...whole, status: "in_progress", output: [] } };
  for (const [output_index, item] of whole.output.entries()) {
    const at = () => ({ ...next(), output_index, item_id: item.id as string });
    const added = (start: Item) =>
      ({ type: "response.output_item.added", ...next(), output_index, item: start }) as const;
    if (item.type === "reasoning") {
      const [part] = item.summary;
      yield added({ ...item, summary: [] });
      yield { type: "response.reasoning_summary_part.added", ...at(), summary_index: 0, part: { ...part, text: "" } };
      for (const delta of split(part.text))
        yield { type: "response.reasoning_summary_text.delta", ...at(), summary_index: 0, delta };
      yield { type: "response.reasoning_summary_text.done", ...at(), summary_index: 0, text: part.text };
      yield { type: "response.reasoning_summary_part.done", ...at(), summary_index: 0, part };
    } else if (item.type === "message") {
      const part = item.content[0] as OpenAI.Responses.ResponseOutputText;
      yield added({ ...item, status: "in_progress", content: [] });
      yield { type: "response.content_part.added", ...at(), content_index: 0, part: { ...part, text: "" } };
      for (const delta of split(part.text))
        yield { type: "response.output_text.delta", ...at(), content_index: 0, delta, logprobs: [] };
      yield { type: "response.output_text.done", ...at(), content_index: 0, text: part.text, logprobs: [] };
      yield { type: "response.content_part.done", ...at(), content_index: 0, part };
    } else if (item.type === "function_call") {
      yield added({ ...item, status: "in_progress", arguments: "" });
      for (const delta of split(item.arguments))
        yield { type: "response.function_call_arguments.delta", ...at(), delta };
      yield { type: "response.function_call_arguments.done", ...at(), name: item.name, arguments: item.arguments };
    }
    yield { type: "response.output_item.done", ...next(), output_index, item };
  }
  yield { type: "response.completed", ...next(), response: whole };
}

function message({ id, text, thinking, calls }: Turn): Anthropic.Message {
  const content: Anthropic.ContentBlock[] = [];
  if (thinking) content.push({ type: "thinking", thinking, signature: signatureOf(thinking) });
  // The type has `citations: null`, which the AI SDK refuses.
  if (text) content.push({ type: "text", text } as Anthropic.TextBlock);
  for (const { id, name, json } of calls) {
    content.push({ type: "tool_use", id, name, input: JSON.parse(json), caller: { type: "direct" } });
  }
  return {
    ...{ id, type: "message", role: "assistant", model: "m", content, container: null, diagnostics: null },
    ...{ stop_reason: calls.length > 0 ? "tool_use" : "end_turn", stop_sequence: null, stop_details: null },
    usage: { input_tokens: 11, output_tokens: 7 } as Anthropic.Usage,
  };
}

function* messageEvents(whole: Anthropic.Message, split: Split): Generator<Anthropic.RawMessageStreamEvent> {
  yield { type: "message_start", message: { ...whole, content: [], stop_reason: null } };
  for (const [index, block] of whole.content.entries()) {
    const start = (content_block: Anthropic.ContentBlock) =>
      ({ type: "content_block_start", index, content_block }) as const;
    const step = (delta: Anthropic.RawContentBlockDelta) => ({ type: "content_block_delta", index, delta }) as const;
    if (block.type === "thinking") {
      yield start({ ...block, thinking: "", signature: "" });
      for (const thinking of split(block.thinking)) yield step({ type: "thinking_delta", thinking });
      yield step({ type: "signature_delta", signature: block.signature });
    } else if (block.type === "text") {
      yield start({ ...block, text: "" });
      for (const text of split(block.text)) yield step({ type: "text_delta", text });
    } else if (block.type === "tool_use") {
      yield start({ ...block, input: {} });
      for (const partial_json of split(JSON.stringify(block.input)))
        yield step({ type: "input_json_delta", partial_json });
    }
    yield { type: "content_block_stop", index };
  }
  const delta = { stop_reason: whole.stop_reason, stop_sequence: null, stop_details: null, container: null };
  yield { type: "message_delta", delta, usage: whole.usage };
  yield { type: "message_stop" };
}

/** Server-sent events, cut every so many bytes. */
export function eventStream(events: Iterable<object>, bytesPerChunk = 1000): Response {
  const all = [...events] as { type?: string }[];
  const frames = all.map((event) => `${event.type ? `event: ${event.type}\n` : ""}data: ${JSON.stringify(event)}\n\n`);
  const bytes = Buffer.from(frames.join("") + (all[0].type ? "" : "data: [DONE]\n\n"));
  let at = 0;
  const body = new ReadableStream({
    pull(controller) {
      controller.enqueue(bytes.subarray(at, at + bytesPerChunk));
      at += bytesPerChunk;
      if (at >= bytes.length) controller.close();
    },
  });
  return new Response(body, { headers: { "content-type": "text/event-stream" } });
}

const idsIn = (text: string, pattern: RegExp): string[] => Array.from(text.matchAll(pattern), ([, id]) => id);

/** Like a real provider, it wants a result for each call and for nothing else. */
function faultIn(api: Api, context: string): string | undefined {
  const calls = idsIn(context, /"(?:id|call_id)":"(call_\w+)"/g);
  const results = idsIn(context, /"(?:tool_call_id|tool_use_id)":"(call_\w+)"/g);
  const all = [...calls, ...results];
  const odd = all.find((id) => all.filter((other) => other === id).length !== 2);
  return odd && `${odd} has no result in ${api}, or no call.`;
}

/** @param sizes The characters of a delta, and the bytes of a chunk. */
export function createProvider(
  model: (seen: Seen) => Answer | Response | Promise<Answer>,
  sizes = { delta: 3, chunk: 1000 },
) {
  const requests: Seen[] = [];
  const held = new Map<unknown, string>();
  const split: Split = (text) => text.match(new RegExp(`[^]{1,${sizes.delta}}`, "g")) ?? [];

  async function fetch(input: string | URL | Request, init?: RequestInit): Promise<Response> {
    const request = new Request(input, init);
    const { url, headers } = request;
    const text = await request.text();
    const body = JSON.parse(text.startsWith("{") ? text : "{}");
    const api = /\/(chat(?=\/completions$)|responses$|messages$)/.exec(new URL(url).pathname)?.[1] as Api | undefined;
    const named = (_: string, id: string): string => held.get(id) ?? `"call_id":"call_unknown_item"`;
    const context =
      (held.get(body.previous_response_id) ?? "") + text.replace(/"type":"item_reference","id":"(\w+)"/g, named);
    const seen = { api, url, headers, text, body, context };
    const id = `r${requests.push(seen)}`;
    const fault = api && faultIn(api, context);
    if (fault) return Response.json({ error: { message: fault } }, { status: 400 });
    const answer = await model(seen);
    if (answer instanceof Response) return answer;

    const calls = (answer.calls ?? []).map(({ name, args }, index) => ({
      id: `call_${id}_${index}`,
      name,
      json: JSON.stringify(args),
    }));
    const turn = { ...answer, id, calls };
    const send = (whole: object, events: Iterable<object>): Response =>
      body.stream ? eventStream(events, sizes.chunk) : Response.json(whole);
    if (api === "chat") return send(completion(turn), completionChunks(turn, split));
    if (api === "messages") return send(message(turn), messageEvents(message(turn), split));
    const whole = response(turn, body.instructions) as OpenAI.Responses.Response;
    held.set(id, context + JSON.stringify(whole.output));
    for (const item of whole.output) held.set(item.id, JSON.stringify(item));
    return send(whole, responseEvents(whole, split));
  }

  /** Serves it on loopback. */
  async function listen(): Promise<{ url: string; close(): void }> {
    const server = createServer(async (request, out) => {
      const chunks: Buffer[] = [];
      for await (const chunk of request) chunks.push(chunk);
      const init = { method: request.method, headers: request.headers as HeadersInit };
      const answer = await fetch(`http://provider${request.url}`, {
        ...init,
        body: chunks.length > 0 ? Buffer.concat(chunks) : null,
      });
      const reader = answer.body?.getReader();
      out.writeHead(answer.status, [...answer.headers].flat()).on("close", () => reader?.cancel());
      for (let next = await reader?.read(); next && !next.done; next = await reader?.read()) out.write(next.value);
      out.end();
    });
    await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
    return {
      url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
      close: () => server.close().closeAllConnections(),
    };
  }

  return { fetch, listen, requests };
}
