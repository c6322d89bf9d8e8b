import { type ChildProcess, type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";
import { CLI } from "./process.ts";

/** Starts the gateway or the MCP proxy. What it tells people is shown only if it ends by itself. */
export function startTamis(args: string[], nodeFlags: string[] = []): ChildProcessWithoutNullStreams {
  const child = spawn(process.execPath, [...nodeFlags, CLI, ...args], {
    stdio: ["pipe", "pipe", "pipe", "ipc"],
  }) as ChildProcessWithoutNullStreams;
  const messages = text(child.stderr);
  child.on("exit", async () => child.killed || console.error(await messages));
  return child;
}

export async function baseUrlOf(gateway: ChildProcessWithoutNullStreams): Promise<string> {
  for await (const line of createInterface({ input: gateway.stdout })) return line;
  throw new Error("The gateway has not started.");
}

/** It may still be saving its vault when it is told to stop. */
export async function stop(child: ChildProcess): Promise<void> {
  if (child.kill()) await once(child, "exit");
}
