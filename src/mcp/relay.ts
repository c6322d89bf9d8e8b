import { setTimeout as sleep } from "node:timers/promises";
import { writeMessages } from "./json-rpc.ts";
import { LargeLines } from "./large-lines.ts";
import { LineSession } from "./line-session.ts";
import { type ClientStreams, LineReader, send } from "./lines.ts";
import { ServerProcess } from "./server-process.ts";
import type { Session } from "./session.ts";
import type { StopSignal } from "./stop-signal.ts";

const TICK_MS = 1000;
/** How long a server may go on after the client's last message: with nothing to answer, and with requests open. */
const GRACE_TICKS = { idle: 2, busy: 60 };

/** Runs a server behind a session, until either side ends. Gives the status to exit with. */
export async function relay(
  command: string[],
  session: Session,
  client: ClientStreams,
  stop: StopSignal,
): Promise<number> {
  const framed = new LineSession(session);
  const server = await ServerProcess.start(command);
  const { stdin, stdout, stderr } = server.child;
  void stop.received.then((signal) => server.stop(signal));
  client.stdout.on("error", () => server.stop());
  client.stderr.on("error", () => {});

  const requests = new LineReader(client.stdin, async (lines) => {
    for (const line of lines) {
      const { toServer, toClient } = await framed.fromClient(line);
      if (toServer) await send(stdin, toServer);
      if (toClient) await send(client.stdout, toClient);
    }
  });
  const large = new LargeLines(session.conversation.options.workers, async (line) => {
    const { toServer, toClient } = await framed.fromServer(line);
    // Waiting for a server that is itself waiting to write would never end.
    if (toServer) void send(stdin, toServer);
    if (toClient) await send(client.stdout, toClient);
  });
  const replies = new LineReader(stdout, async (lines) => {
    for (const line of lines) await large.take(line);
  });
  const log = new LineReader(stderr, async (lines) => {
    // The log may repeat a value that only a large result shows to be sensitive.
    await large.settled;
    await send(client.stderr, await framed.log(Buffer.concat(lines)));
  });

  const failOpenRequests = (reason: string): Promise<void> =>
    send(client.stdout, writeMessages(session.abandon(`${reason} before it replied.`)));

  // A server that ends closes its pipes too, so one has only failed in this way if it is still there a moment later.
  const outlives = (closing: Promise<unknown>): Promise<void> =>
    closing.then(() => sleep(TICK_MS, undefined, { ref: false }));
  const outputLost = outlives(replies.done.then(() => large.settled)).then(() => {
    if (!server.hasEnded) void failOpenRequests("The server closed its output");
  });
  const inputLost = outlives(new Promise((resolve) => stdin.once("error", resolve)));

  // MCP, "Lifecycle", shutdown over stdio: close the server's input, wait, send SIGTERM, and then SIGKILL.
  let dismissedWith: number | undefined;
  const pipeLost = Promise.race([outputLost, inputLost]);
  void Promise.race([requests.done.then(() => 0), pipeLost.then(() => 1)]).then((outcome) => {
    stdin.end();
    let ticks = 0;
    setInterval(() => {
      if (++ticks < GRACE_TICKS[session.isWaiting ? "busy" : "idle"]) return;
      dismissedWith = outcome;
      server.stop();
    }, TICK_MS).unref();
  });

  const status = await server.status;
  const outcome = dismissedWith ?? status;
  const finish = async (): Promise<void> => {
    await Promise.all([replies.drain(), log.drain()]);
    await large.settled;
    client.stdin.destroy();
    await requests.done;
    await failOpenRequests(`The server ended with status ${status}`);
  };
  await Promise.race([finish(), stop.overdue]);
  return outcome;
}
