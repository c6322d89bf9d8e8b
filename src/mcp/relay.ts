import type { Socket } from "node:net";
import type { Readable, Writable } from "node:stream";
import { systemCode } from "../node/file-error.ts";
import { writeMessages } from "./json-rpc.ts";
import { LineSession } from "./line-session.ts";
import { linesOf, send } from "./lines.ts";
import { ServerProcess } from "./server-process.ts";
import type { Session } from "./session.ts";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const TICK_MS = 1000;
/** How long a server may go on after the client's last message: with nothing to answer, and with requests open. */
const GRACE_TICKS = { idle: 2, busy: 60 };

export interface ClientStreams {
  stdin: Readable;
  stdout: Writable;
  stderr: Writable;
}

/** Hands a stream's lines to `take`, in order, each lot after the one before is done. */
class LineReader {
  readonly done: Promise<void>;
  private isBusy = false;

  constructor(
    private readonly source: Readable,
    take: (lines: Buffer[]) => Promise<void>,
  ) {
    this.done = this.run(take);
  }

  /** Reads what an ended server left in a pipe. A process that left its group may hold the pipe open for ever. */
  async drain(): Promise<void> {
    let seen = -1;
    const timer = setInterval(() => {
      const { bytesRead } = this.source as Socket;
      if (!this.isBusy && bytesRead === seen) this.source.destroy();
      seen = this.isBusy ? -1 : bytesRead;
    }, TICK_MS);
    await this.done.finally(() => clearInterval(timer));
  }

  private async run(take: (lines: Buffer[]) => Promise<void>): Promise<void> {
    try {
      for await (const lines of linesOf(this.source)) {
        this.isBusy = true;
        await take(lines);
        this.isBusy = false;
      }
    } catch (error) {
      const isClosed = (error as NodeJS.ErrnoException).code === "ERR_STREAM_PREMATURE_CLOSE";
      if (!isClosed && systemCode(error) === undefined) throw error;
    }
  }
}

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
  const log = new LineReader(stderr, (lines) => send(client.stderr, framed.log(Buffer.concat(lines))));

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
