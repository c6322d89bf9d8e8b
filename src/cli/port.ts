import { InvalidArgumentError } from "commander";
import { wholeNumber } from "./flags.ts";

function portNumber(text: string): number {
  const port = wholeNumber(text, undefined);
  if (port > 65_535) throw new InvalidArgumentError("A port is at most 65535.");
  return port;
}

export const PORT = ["--port <number>", "listen on this port (default: a free one)", portNumber] as const;
