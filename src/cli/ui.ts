import type { AddressInfo } from "node:net";
import { fileURLToPath } from "node:url";
import type { Command } from "commander";
import { openDestination } from "../node/destination.ts";
import { LOOPBACK } from "../node/loopback.ts";
import { serveFolder } from "../node/static-server.ts";
import { PORT } from "./port.ts";
import { paint, say, stdout } from "./terminal.ts";

/** This module is built into dist/cli/, and the page into dist/playground/. */
const PAGE = fileURLToPath(new URL("../playground", import.meta.url));

async function run({ port = 0 }: { port?: number }): Promise<void> {
  const server = await serveFolder(PAGE, port);
  await openDestination(stdout()).write(`http://${LOOPBACK}:${(server.address() as AddressInfo).port}/\n`);
  say(paint("dim", "Open this address in a browser. Your data stays in its tab. Ctrl-C stops the server."));
}

export function define(command: Command): Command {
  return command
    .description("Serve the playground, a page for trying rules and formats, to this machine only.")
    .option(...PORT)
    .addHelpText("after", "\nExample:\n  tamis ui --port 8080")
    .action(run);
}
