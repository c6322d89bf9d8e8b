import { constants } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import type { JsonObject } from "../../value/value.ts";
import { errorResponse, PARSE_ERROR, readPacket, writeMessages } from "../json-rpc.ts";
import { type ClientStreams, LineReader, send } from "../lines.ts";
import type { Session } from "../session.ts";
import type { StopSignal } from "../stop-signal.ts";
import { ConnectionFailure, Endpoint } from "./endpoint.ts";
import { RemoteServer } from "./remote-server.ts";

export interface Remote {
  url: URL;
  headers: Record<string, string>;
  /** How long the server may be silent on a request. */
  timeoutSeconds: number;
}

/** How long open requests may go on after the client's last message. */
const GRACE_MS = 60_000;

/** Puts a remote server behind a session, until the client ends. Gives the status to exit with. */
export async function relayToUrl(
  remote: Remote,
  session: Session,
  client: ClientStreams,
  stop: StopSignal,
): Promise<number> {
  const toClient = (messages: JsonObject[], isBatch = false): Promise<void> | undefined =>
    messages.length > 0 ? send(client.stdout, writeMessages(messages, isBatch)) : undefined;
  const server: RemoteServer = new RemoteServer(new Endpoint(remote.url, remote.headers), remote.timeoutSeconds, {
    async onMessages(messages, isBatch) {
      const delivery = await session.fromServer(messages);
      for (const message of delivery.toServer) void server.send([message], false);
      await toClient(delivery.toClient, isBatch);
    },
    async onFailure(id, error) {
      await toClient(error instanceof ConnectionFailure ? session.abandon(error.message, id) : session.fail(id, error));
    },
    warn: (message) => session.warn(message),
  });

  const requests = new LineReader(client.stdin, async (lines) => {
    for (const line of lines) {
      const refusal = session.refusalForSize(line);
      const packet = refusal ? undefined : readPacket(line);
      if (refusal) await toClient([refusal]);
      else if (packet) {
        const delivery = await session.fromClient(packet.messages);
        if (delivery.toServer.length > 0) await server.send(delivery.toServer, packet.isBatch);
        await toClient(delivery.toClient, packet.isBatch);
      } else if (line.toString().trim() !== "")
        await toClient([errorResponse(null, "This is not JSON-RPC.", PARSE_ERROR)]);
    }
  });

  const signalled = stop.received.then((signal) => 128 + constants.signals[signal]);
  const clientLost = new Promise((resolve) => client.stdout.on("error", resolve));
  const finished = requests.done.then(() =>
    Promise.race([server.settled(), sleep(GRACE_MS, undefined, { ref: false })]),
  );
  const status = await Promise.race([signalled, Promise.race([clientLost, finished]).then(() => 0)]);
  client.stdin.destroy();
  await server.close();
  await Promise.race([toClient(session.abandon("tamis ended before the server replied.")), stop.overdue]);
  return status;
}
