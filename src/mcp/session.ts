import { writeJson } from "../formats/json/write.ts";
import type { VaultFile } from "../node/vault-file.ts";
import { mayHoldPseudonym } from "../protect/vault/pseudonyms.ts";
import { TamisError } from "../value/errors.ts";
import type { JsonObject, Value } from "../value/value.ts";
import { restoreMessage } from "./arguments.ts";
import {
  errorResponse,
  INVALID_REQUEST,
  idOfBrokenResponse,
  objectOr,
  readPacket,
  resultResponse,
  rewrite,
  withMembers,
  writeMessages,
} from "./json-rpc.ts";
import { protectCall, protectEnvelope, protectResult } from "./protocol.ts";
import { type Request, Requests } from "./requests.ts";
import { Sieve, type SieveOptions } from "./sieve.ts";
import { type ToolOptions, Tools, toolError } from "./tools.ts";
import { Totals } from "./totals.ts";

export interface SessionOptions extends SieveOptions {
  toolOptions: ToolOptions;
  vaultFile?: VaultFile;
  /** Whether pseudonyms are restored on the way to the server. */
  restores: boolean;
  warn(message: string): void;
}

/** What a line leads to: whole lines, or nothing, for either side. */
export interface Delivery {
  toServer?: Buffer | string;
  toClient?: Buffer | string;
}

/** Where messages are going, while those of one line are handled. */
interface Outbox {
  onward: JsonObject[];
  back: JsonObject[];
}

/** A result of the proxy's own. From MCP 2026-07-28 on, a result states its type. */
function ownResult({ id, isStateless }: Request, result: JsonObject): JsonObject {
  return resultResponse(id, isStateless ? { resultType: "complete", ...result } : result);
}

/** One conversation between a client and a server, line by line. It knows nothing of streams or processes. */
export class Session {
  readonly totals = new Totals();
  readonly sieve: Sieve;
  private readonly tools: Tools;
  private readonly requests = new Requests();

  constructor(private readonly options: SessionOptions) {
    this.sieve = new Sieve(options, this.totals);
    this.tools = new Tools(options.toolOptions, this.sieve, this.totals, (error) => this.withhold(error));
  }

  /** Whether the server owes the client a response. */
  get isWaiting(): boolean {
    return this.requests.size > 0;
  }

  async fromClient(line: Buffer): Promise<Delivery> {
    const packet = readPacket(line);
    // It is for the server to refuse.
    if (!packet) return { toServer: line };
    const outbox: Outbox = { onward: [], back: [] };
    for (const message of packet.messages) await this.takeFromClient(message, outbox);
    const replies = this.requests.holdForBatch(outbox.onward, outbox.back);
    return { toServer: rewrite(packet, outbox.onward), toClient: writeMessages(replies, packet.isBatch) };
  }

  async fromServer(line: Buffer): Promise<Delivery> {
    const packet = readPacket(line);
    if (!packet) return { toClient: this.stray(line) };
    const outbox: Outbox = { onward: [], back: [] };
    for (const message of packet.messages) {
      if (typeof message.method === "string") await this.takeCall(message, outbox);
      else await this.takeResponse(message, outbox);
    }
    return { toClient: rewrite(packet, outbox.onward), toServer: writeMessages(outbox.back) };
  }

  /** Lines of the server's stderr, as they may be shown. */
  log(lines: Buffer): Buffer | string {
    return this.options.protector ? this.sieve.scrub(lines.toString()) : lines;
  }

  /** Errors for the requests that will never be answered. */
  abandon(reason: string): string {
    return writeMessages(this.requests.closeAll().flatMap(({ id, held }) => [errorResponse(id, reason), ...held]));
  }

  private async takeFromClient(message: JsonObject, { onward, back }: Outbox): Promise<void> {
    const { id, method } = message;
    const params = objectOr(message.params);
    if (method === "notifications/cancelled") {
      for (const reply of this.requests.close(params.requestId)?.held ?? []) back.push(reply);
    }
    const isRequest = typeof method === "string" && id !== undefined;
    const request = isRequest ? this.requests.open(id, method, params) : undefined;
    if (isRequest && !request) {
      back.push(errorResponse(id, "A request with this id is still open.", INVALID_REQUEST));
      return;
    }
    const reply = (response: JsonObject): void => {
      this.requests.close(id);
      back.push(response);
    };
    const answer = request && method === "tools/call" ? this.tools.answer(params) : undefined;
    if (request && answer) return reply(ownResult(request, answer));
    try {
      const restores = this.options.restores && mayHoldPseudonym(writeJson(message));
      onward.push(restores ? await this.withVault(() => restoreMessage(message, this.sieve)) : message);
    } catch (error) {
      const reason = this.withhold(error);
      if (request) reply(errorResponse(request.id, reason));
      else if (id !== undefined) onward.push(errorResponse(id, reason));
    }
  }

  /** A request of the server's. Its id is the server's own, and means nothing among the client's. */
  private async takeCall(call: JsonObject, { onward, back }: Outbox): Promise<void> {
    try {
      onward.push(await this.withVault(() => protectCall(call, this.tools)));
    } catch (error) {
      const reason = this.withhold(error);
      if (call.id !== undefined) back.push(errorResponse(call.id, reason));
    }
  }

  private async takeResponse(response: JsonObject, { onward }: Outbox): Promise<void> {
    const { id = null, result } = response;
    const request = this.requests.close(response.id);
    if (!request && result !== undefined) {
      // A client may still take it, as the official one takes "1" for 1, and nothing says which rules it needs.
      onward.push(errorResponse(id, "tamis withheld a result for a request that was cancelled or never made."));
      return;
    }
    const protect = (): JsonObject =>
      withMembers(protectEnvelope(response, this.tools), {
        result: request && result !== undefined ? this.resultOf(request, result) : undefined,
      });
    onward.push(await this.withVault(protect).catch((error) => this.failure(id, request, error)));
    for (const reply of request?.held ?? []) onward.push(reply);
  }

  private resultOf({ method, tool, taskId, isFirstPage }: Request, result: Value): Value {
    if (method === "tools/call") return this.tools.result(result, tool);
    if (method === "tasks/result") return this.tools.taskResult(result, taskId);
    const hidden = protectResult(method, result, this.tools);
    return method === "tools/list" ? this.tools.list(hidden, isFirstPage) : hidden;
  }

  /** Deals with a line of the server's that is no message. If it was meant as a response, its request still ends. */
  private stray(line: Buffer): string {
    const request = this.requests.close(idOfBrokenResponse(line));
    if (request) {
      const error = new TamisError("input", "It is not JSON-RPC, or is over 256 MB or 1,000 levels deep.");
      return writeMessages([this.failure(request.id, request, error), ...request.held]);
    }
    const start = line.toString("utf8", 0, 200).trim();
    // Broken JSON can't be searched reliably.
    const shown = this.sieve.isActive ? "." : `: ${start}`;
    if (start !== "") this.options.warn(`Dropped a line of the server's output that is not JSON-RPC${shown}`);
    return "";
  }

  private failure(id: Value, request: Request | undefined, error: unknown): JsonObject {
    const reason = this.withhold(error);
    const isToolResult = request?.method === "tools/call" || request?.method === "tasks/result";
    return isToolResult ? ownResult(request, toolError(reason)) : errorResponse(id, reason);
  }

  private withhold(error: unknown): string {
    // Any other error's message may quote the data.
    const cause = error instanceof TamisError ? error.message : `It met a defect (${(error as Error).name}).`;
    const reason = `tamis withheld a message. ${this.sieve.scrub(cause)}`;
    this.totals.results.withheld++;
    this.options.warn(reason);
    return reason;
  }

  /** A pseudonym is saved before anyone sees it, and those of other processes are known. */
  private async withVault<T>(work: () => T): Promise<T> {
    return this.options.vaultFile ? this.options.vaultFile.update(work) : work();
  }
}
