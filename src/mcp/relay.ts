import { writeMessages } from "./json-rpc.ts";
import { LineSession } from "./line-session.ts";
import { type ClientStreams, LineReader, SIGNALS, send } from "./lines.ts";
import { ServerProcess } from "./server-process.ts";
import type { Session } from "./session.ts";

const TICK_MS = 1000;
/** How long a server may go on after the client's last message: with nothing to answer, and with requests open. */
const GRACE_TICKS = { idle: 2, busy: 60 };

/** Runs a server behind a session, until either side ends. Gives the status to exit with. */
export async function relay(command: string[], session: Session, client: ClientStreams): Promise<number> {
  const framed = new LineSession(session);
  const server = await ServerProcess.start(command);
  const { stdin, stdout, stderr } = server.child;
  const stop = (signal?: NodeJS.Signals): void => server.stop(signal);
  for (const signal of SIGNALS) process.on(signal, stop);
  client.stdout.on("error", () => stop());
  client.stderr.on("error", () => {});

  const requests = new LineReader(client.stdin, async (lines) => {
    for (const line of lines) {
      const { toServer, toClient } = await framed.fromClient(line);
      if (toServer) await send(stdin, toServer);
      if (toClient) await send(client.stdout, toClient);
    }
  });
  const replies = new LineReader(stdout, async (lines) => {
    for (const line of lines) {
      const { toServer, toClient } = await framed.fromServer(line);
      // Waiting for a server that is itself waiting to write would never end.
      if (toServer) void send(stdin, toServer);
      if (toClient) await send(client.stdout, toClient);
    }
  });
  const log = new LineReader(stderr, async (lines) => send(client.stderr, await framed.log(Buffer.concat(lines))));

  // MCP, "Lifecycle", shutdown over stdio: close the server's input, wait, send SIGTERM, and then SIGKILL.
  let wasDismissed = false;
  const dismissal = requests.done.then(() => {
    stdin.end();
    let ticks = 0;
    return setInterval(() => {
      if (++ticks < GRACE_TICKS[session.isWaiting ? "busy" : "idle"]) return;
      wasDismissed = true;
      stop();
    }, TICK_MS);
  });

  const status = await server.status;
  const outcome = wasDismissed ? 0 : status;
  await Promise.all([replies.drain(), log.drain()]);
  client.stdin.destroy();
  clearInterval(await dismissal);
  await send(
    client.stdout,
    writeMessages(session.abandon(`The server ended with status ${status} before it replied.`)),
  );
  for (const signal of SIGNALS) process.off(signal, stop);
  return outcome;
}
