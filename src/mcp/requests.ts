import { writeJson } from "../formats/json/write.ts";
import type { JsonObject, Value } from "../value/value.ts";
import { resultResponse, statedVersionOf } from "./json-rpc.ts";

/** What its response needs to know of a client's request. */
export interface Request {
  id: Value;
  method: string;
  tool: string | undefined;
  taskId: Value | undefined;
  isFirstPage: boolean;
  /** Whether it follows MCP 2026-07-28 or later, where each request names its version. */
  isStateless: boolean;
  /** The proxy's own responses to the same batch, which go out with this one's. */
  held: JsonObject[];
}

/** A result of the proxy's own. From MCP 2026-07-28 on, a result states its type. */
export function ownResult({ id, isStateless }: Request, result: JsonObject): JsonObject {
  return resultResponse(id, isStateless ? { resultType: "complete", ...result } : result);
}

/** The client's open requests, by the JSON text of their ids, in which 1 and "1" differ. */
export class Requests {
  private readonly byId = new Map<string, Request>();

  get size(): number {
    return this.byId.size;
  }

  /** Gives `undefined` if the id is taken, since the two responses could not be told apart. */
  open(id: Value, method: string, params: JsonObject): Request | undefined {
    const { name, taskId, cursor } = params;
    if (this.byId.has(writeJson(id))) return undefined;
    const tool = typeof name === "string" ? name : undefined;
    const isStateless = statedVersionOf(params) !== undefined;
    const request = { id, method, tool, taskId, isFirstPage: typeof cursor !== "string", isStateless, held: [] };
    this.byId.set(writeJson(id), request);
    return request;
  }

  close(id: Value | undefined): Request | undefined {
    if (id === undefined) return undefined;
    const request = this.byId.get(writeJson(id));
    this.byId.delete(writeJson(id));
    return request;
  }

  closeAll(): Request[] {
    const requests = [...this.byId.values()];
    this.byId.clear();
    return requests;
  }

  /** A batch gets one array of responses (JSON-RPC 2.0 §6). Gives those that need not wait for the server's. */
  holdForBatch(forwarded: JsonObject[], replies: JsonObject[]): JsonObject[] {
    const sibling = forwarded.find(({ id, method }) => id !== undefined && method !== undefined);
    const request = sibling && this.byId.get(writeJson(sibling.id));
    if (!request) return replies;
    request.held = replies;
    return [];
  }
}
