import { ensureRoomToProtect } from "../node/workload.ts";
import { TamisError } from "../value/errors.ts";
import { idOfBrokenResponse, readPacket, rewrite, writeMessages } from "./json-rpc.ts";
import type { Session } from "./session.ts";

/** What a line leads to: whole lines, or nothing, for either side. */
export interface LineDelivery {
  toServer?: Buffer | string;
  toClient?: Buffer | string;
}

/** A session in the framing of the stdio transport. A line whose messages are unchanged passes as its own bytes. */
export class LineSession {
  constructor(readonly session: Session) {}

  async fromClient(line: Buffer): Promise<LineDelivery> {
    const refusal = this.session.refusalForSize(line);
    if (refusal) return { toClient: writeMessages([refusal]) };
    const packet = readPacket(line);
    // It is for the server to refuse.
    if (!packet) return { toServer: line };
    const { toServer, toClient } = await this.session.fromClient(packet.messages);
    return { toServer: rewrite(packet, toServer), toClient: writeMessages(toClient, packet.isBatch) };
  }

  async fromServer(line: Buffer): Promise<LineDelivery> {
    try {
      ensureRoomToProtect(line);
    } catch (error) {
      const replies = this.session.fail(idOfBrokenResponse(line), error);
      if (replies.length === 0) this.session.conversation.withhold(error);
      return { toClient: writeMessages(replies) };
    }
    const packet = readPacket(line);
    if (!packet) return { toClient: this.dropLine(line) };
    const { toServer, toClient } = await this.session.fromServer(packet.messages);
    return { toClient: rewrite(packet, toClient), toServer: writeMessages(toServer) };
  }

  /** Lines of the server's stderr, as they may be shown. */
  log(lines: Buffer): Buffer | string | Promise<string> {
    const { conversation } = this.session;
    const { redactor } = conversation;
    if (!redactor.isActive) return lines;
    const shown = (): string => redactor.logLines(lines.toString());
    if (!redactor.hasRecognizers) return shown();
    return conversation.transact(shown).catch((error) => {
      conversation.withhold(error);
      return "";
    });
  }

  /** Deals with a line of the server's that is no message. If it was meant as a response, its request still ends. */
  private dropLine(line: Buffer): string {
    const error = new TamisError("input", "It is not JSON-RPC, or is over 256 MB or 1,000 levels deep.");
    const replies = this.session.fail(idOfBrokenResponse(line), error);
    const start = line.toString("utf8", 0, 200).trim();
    // Broken JSON can't be searched reliably.
    const shown = this.session.conversation.redactor.isActive ? "." : `: ${start}`;
    if (replies.length === 0 && start !== "") {
      this.session.warn(`Dropped a line of the server's output that is not JSON-RPC${shown}`);
    }
    return writeMessages(replies);
  }
}
