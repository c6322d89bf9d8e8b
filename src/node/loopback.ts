import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import { TamisError } from "../value/errors.ts";
import { systemCode } from "./file-error.ts";

export const LOOPBACK = "127.0.0.1";

/** Any other name is a foreign site that resolves to this machine. The port may differ, as through an SSH tunnel. */
export const isOwnHost = (host: string): boolean => /^(?:127\.0\.0\.1|localhost|\[::1\])(?::\d{1,5})?$/i.test(host);

const CAUSES = new Map<unknown, string>([
  ["EADDRINUSE", "it is in use"],
  ["EACCES", "permission is denied"],
]);

function listenError(error: Error, port: number): TamisError {
  const cause = CAUSES.get(systemCode(error)) ?? error.message;
  const advice = "Choose another with --port, or leave that out to get a free one.";
  return new TamisError("option", `Can't listen on port ${port}: ${cause}. ${advice}`, { cause: error });
}

/** Listens to this machine only, and gives the server's origin. Port 0 takes any free port. */
export function listenOnLoopback(server: Server, port: number): Promise<string> {
  return new Promise((resolve, reject) => {
    server.once("error", (error) => reject(listenError(error, port)));
    server.listen(port, LOOPBACK, () => resolve(`http://${LOOPBACK}:${(server.address() as AddressInfo).port}`));
  });
}
