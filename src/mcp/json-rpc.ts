import { JsonParser, parseJson } from "../formats/json/parser.ts";
import { writeJson } from "../formats/json/write.ts";
import { TamisError } from "../value/errors.ts";
import { equal, isObject, type JsonObject, objectOr, type Value } from "../value/value.ts";

/** JSON-RPC 2.0 §5.1. */
export const PARSE_ERROR = -32700;
export const INVALID_REQUEST = -32600;
export const METHOD_NOT_FOUND = -32601;
export const INTERNAL_ERROR = -32603;

/** One line of the stdio transport: a message, or a batch of them (MCP 2025-03-26). */
export interface Packet {
  line: Buffer | string;
  messages: JsonObject[];
  isBatch: boolean;
  /** Whether the line holds more than `messages` does, as it repeats a key. */
  isAmbiguous: boolean;
}

const isMessage = (value: Value): value is JsonObject => isObject(value) && value.jsonrpc === "2.0";

/** Gives `undefined` for a line that is not JSON-RPC. */
export function readPacket(line: Buffer | string): Packet | undefined {
  let isAmbiguous = false;
  const warn = (): void => {
    isAmbiguous = true;
  };
  try {
    const parser = new JsonParser(line.toString(), { warn });
    const value = parser.value(0);
    const messages = Array.isArray(value) ? value : [value];
    if (parser.peek() !== -1 || messages.length === 0 || !messages.every(isMessage)) return undefined;
    return { line, messages, isBatch: Array.isArray(value), isAmbiguous };
  } catch (error) {
    if (error instanceof TamisError) return undefined;
    throw error;
  }
}

export function writeMessages(messages: JsonObject[], isBatch = false): string {
  return (isBatch && messages.length > 0 ? [messages] : messages).map((value) => `${writeJson(value)}\n`).join("");
}

/** What to send in a packet's place: its own bytes, if nothing has changed. */
export function rewrite(packet: Packet, messages: JsonObject[]): Buffer | string {
  return !packet.isAmbiguous && equal(packet.messages, messages)
    ? packet.line
    : writeMessages(messages, packet.isBatch);
}

const VERSION = '"jsonrpc":"2\\.0"';
const ID = String.raw`"id":(0|-?[1-9]\d*|"[\w.:/-]*")`;
const RESPONSE_START = new RegExp(`^\\{(?:${VERSION},)?(?:${ID},)?(?:${VERSION},)?"(?:result|error)":`);
const REQUEST_START = new RegExp(`^\\{(?=.*"method":)(?:(?:${VERSION}|"method":"[^"]*"),)*(?:${ID},)?`);
const MESSAGE_END = new RegExp(`,${ID}(?:,${VERSION})?\\}$`);

/** The id of a response that can't be read, where it stands before or after the result. */
export const idOfBrokenResponse = (line: Buffer): Value | undefined => idAtEnds(line, RESPONSE_START);

/** The same for a request. */
export const idOfUnreadRequest = (line: Buffer): Value | undefined => idAtEnds(line, REQUEST_START);

function idAtEnds(line: Buffer, startPattern: RegExp): Value | undefined {
  const [head, tail] = [line.subarray(0, 200), line.subarray(-200)].map((end) => end.toString().replace(/\s/g, ""));
  const start = startPattern.exec(head);
  const id = start ? (start[1] ?? MESSAGE_END.exec(tail)?.[1]) : undefined;
  return id === undefined ? undefined : parseJson(id);
}

/** The version that a request's params name, as they do from MCP 2026-07-28 on. */
export function statedVersionOf(params: Value | undefined): string | undefined {
  const version = objectOr(objectOr(params)._meta)["io.modelcontextprotocol/protocolVersion"];
  return typeof version === "string" && /^[!-~]+$/.test(version) ? version : undefined;
}

export const resultResponse = (id: Value, result: Value): JsonObject => ({ jsonrpc: "2.0", id, result });

export function errorResponse(id: Value, message: string, code: number = INTERNAL_ERROR): JsonObject {
  return { jsonrpc: "2.0", id, error: { code, message } };
}
