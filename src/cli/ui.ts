import type { AddressInfo } from "node:net";
import { fileURLToPath } from "node:url";
import { type Command, InvalidArgumentError } from "commander";
import { openDestination } from "../node/destination.ts";
import { LOOPBACK, serveFolder } from "../node/static-server.ts";
import { wholeNumber } from "./flags.ts";
import { paint, say, stdout } from "./terminal.ts";

/** This module is built into dist/cli/, and the page into dist/playground/. */
const PAGE = fileURLToPath(new URL("../playground", import.meta.url));

function portNumber(text: string): number {
  const port = wholeNumber(text, undefined);
  if (port > 65_535) throw new InvalidArgumentError("A port is at most 65535.");
  return port;
}

async function run({ port = 0 }: { port?: number }): Promise<void> {
  const server = await serveFolder(PAGE, port);
  await openDestination(stdout()).write(`http://${LOOPBACK}:${(server.address() as AddressInfo).port}/\n`);
  say(paint("dim", "Open this address in a browser. Your data stays in its tab. Ctrl-C stops the server."));
}

export function define(command: Command): Command {
  return command
    .description("Serve the playground, a page for trying rules and formats, to this machine only.")
    .option("--port <number>", "listen on this port (default: a free one)", portNumber)
    .addHelpText("after", "\nExample:\n  tamis ui --port 8080")
    .action(run);
}
