// A scripted stand-in for the providers, which streams in each of the four protocols.
import { once } from "node:events";
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";
import { zstdDecompressSync } from "node:zlib";
import { onTestFinished } from "vitest";

/** A call of a tool. Its input is a text for a custom tool, and otherwise an object. */
export interface Call {
  name: string;
  input: string | object;
}

/** What a model does in one turn. It yields calls, gets their results as it sees them, and returns its last words. */
export type Script<T = string> = Generator<Call, T, string>;

/** Small pieces, so that pseudonyms are split between events. */
const piecesOf = (text: string): string[] => text.match(/[\s\S]{1,7}/gu) ?? [];

function* messageEvents(step: Call | string, id: string) {
  const usage = { input_tokens: 10, output_tokens: 10 };
  const message = { id: `msg_${id}`, type: "message", role: "assistant", model: "m", content: [], usage };
  const isText = typeof step === "string";
  const block = isText
    ? { type: "text", text: "" }
    : { type: "tool_use", id: `toolu_${id}`, name: step.name, input: {} };
  yield { type: "message_start", message };
  yield { type: "content_block_start", index: 0, content_block: block };
  for (const piece of piecesOf(isText ? step : JSON.stringify(step.input))) {
    const delta = isText ? { type: "text_delta", text: piece } : { type: "input_json_delta", partial_json: piece };
    yield { type: "content_block_delta", index: 0, delta };
  }
  yield { type: "content_block_stop", index: 0 };
  yield { type: "message_delta", delta: { stop_reason: isText ? "end_turn" : "tool_use" }, usage };
  yield { type: "message_stop" };
}

function* responseEvents(step: Call | string, id: string) {
  const isText = typeof step === "string";
  const item = isText
    ? { type: "message", id: `msg_${id}`, role: "assistant", content: [{ type: "output_text", text: step }] }
    : { type: "custom_tool_call", id: `ctc_${id}`, call_id: `call_${id}`, name: step.name, input: step.input };
  const place = { output_index: 0, item_id: item.id };
  yield { type: "response.created", response: { id: `resp_${id}`, status: "in_progress", output: [] } };
  yield {
    type: "response.output_item.added",
    ...place,
    item: { ...item, ...(isText ? { content: [] } : { input: "" }) },
  };
  for (const delta of piecesOf(isText ? step : String(step.input))) {
    const type = isText ? "response.output_text.delta" : "response.custom_tool_call_input.delta";
    yield { type, ...place, content_index: 0, delta };
  }
  yield isText
    ? { type: "response.output_text.done", ...place, content_index: 0, text: step }
    : { type: "response.custom_tool_call_input.done", ...place, input: step.input };
  yield { type: "response.output_item.done", ...place, item };
  const usage = { input_tokens: 10, output_tokens: 10, total_tokens: 20 };
  yield { type: "response.completed", response: { id: `resp_${id}`, status: "completed", output: [item], usage } };
}

function* chatEvents(step: Call | string, id: string) {
  const chunk = (delta: object, finish_reason: string | null = null) => ({
    id: `chat_${id}`,
    object: "chat.completion.chunk",
    choices: [{ index: 0, delta, finish_reason }],
  });
  if (typeof step === "string") {
    for (const content of piecesOf(step)) yield chunk({ role: "assistant", content });
    yield chunk({}, "stop");
    return;
  }
  const call = { index: 0, id: `call_${id}`, type: "function", function: { name: step.name, arguments: "" } };
  yield chunk({ role: "assistant", tool_calls: [call] });
  for (const piece of piecesOf(JSON.stringify(step.input))) {
    yield chunk({ tool_calls: [{ index: 0, function: { arguments: piece } }] });
  }
  yield chunk({}, "tool_calls");
}

function* geminiEvents(step: Call | string, id: string) {
  const chunk = (part: object, finishReason?: string) => ({
    candidates: [{ content: { role: "model", parts: [part] }, finishReason }],
    usageMetadata: { promptTokenCount: 10, totalTokenCount: 20 },
  });
  const thoughtSignature = btoa(`signature ${id}`);
  if (typeof step === "string") {
    for (const text of piecesOf(step)) yield chunk({ text });
    yield chunk({ text: "", thoughtSignature }, "STOP");
  } else yield chunk({ functionCall: { name: step.name, args: step.input }, thoughtSignature }, "STOP");
}

const PROTOCOLS = {
  ":streamGenerateContent": geminiEvents,
  "/messages": messageEvents,
  "/responses": responseEvents,
  "/chat/completions": chatEvents,
};

/** Every string in a value, each on its own lines. */
export function stringsIn(value: unknown): string {
  if (typeof value === "string") return value;
  return typeof value === "object" && value !== null ? Object.values(value).map(stringsIn).join("\n") : "";
}

function lastResultIn(body): string {
  if (body.contents) {
    const part = body.contents.flatMap(({ parts }) => parts).findLast(({ functionResponse }) => functionResponse);
    return stringsIn(part?.functionResponse.response);
  }
  const parts = (body.messages ?? body.input).flatMap((turn) => [turn, ...[turn.content ?? []].flat()]);
  const result = parts.findLast(({ type, role }) => /^tool_result$|_call_output$/.test(type) || role === "tool");
  const blocks = [result?.content ?? result?.output ?? []].flat();
  return blocks.map((block) => (typeof block === "string" ? block : (block.text ?? ""))).join("\n");
}

/** A request for a title or the like has no tools. */
const hasTools = (body): boolean =>
  (body.tools?.[0]?.functionDeclarations?.length !== 0 && body.tools?.length > 0) ||
  body.input?.[0]?.type === "additional_tools";

let answers = 0;

export class Provider {
  url = "";
  script: Script | undefined;
  /** What the script has thrown. */
  readonly errors: unknown[] = [];
  /** The requests for a model's answer. */
  readonly requests: { path: string; body; hasTools: boolean }[] = [];
  /** All that has arrived: addresses, headers and bodies. */
  seen = "";

  static async start(): Promise<Provider> {
    const provider = new Provider();
    const server = createServer((request, response) => provider.answer(request, response));
    await once(server.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => server.close().closeAllConnections());
    provider.url = `http://127.0.0.1:${server.address().port}`;
    return provider;
  }

  private nextStep(body): Call | string {
    try {
      return (hasTools(body) && this.script?.next(lastResultIn(body)).value) || "Nothing to do.";
    } catch (error) {
      this.errors.push(error);
      return "The script has failed.";
    }
  }

  private async answer(request, response): Promise<void> {
    const bytes = await buffer(request);
    const text = String(request.headers["content-encoding"] === "zstd" ? zstdDecompressSync(bytes) : bytes);
    const body = JSON.parse(text || "{}");
    this.seen += [request.url, ...request.rawHeaders, text, stringsIn(body), ""].join("\n");
    const path = request.url.split("?")[0];
    const events = Object.entries(PROTOCOLS).find(([end]) => path.endsWith(end))?.[1];
    if (!events || request.method !== "POST") return response.writeHead(request.headers.upgrade ? 426 : 404).end();
    this.requests.push({ path, body, hasTools: hasTools(body) });
    response.writeHead(200, { "content-type": "text/event-stream" });
    for (const event of events(this.nextStep(body), String(++answers))) {
      response.write(`${"type" in event ? `event: ${event.type}\n` : ""}data: ${JSON.stringify(event)}\n\n`);
    }
    response.end(events === chatEvents ? "data: [DONE]\n\n" : "");
  }
}
