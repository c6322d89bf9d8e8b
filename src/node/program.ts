import type { ChildProcess, SpawnOptions } from "node:child_process";
import { closeSync, openSync, readFileSync } from "node:fs";
import { constants } from "node:os";
import { join } from "node:path";
import { isatty } from "node:tty";
import { spawn } from "cross-spawn";
import { TamisError } from "../value/errors.ts";
import { onExit } from "./cleanup.ts";
import { systemCode } from "./file-error.ts";
import { temporaryFolder } from "./temporary-folder.ts";

/** A terminal sends these to the program too, and many programs take a second Ctrl-C as "quit". */
const KEYBOARD_SIGNALS: NodeJS.Signals[] = ["SIGINT", "SIGQUIT"];
const OTHER_SIGNALS: NodeJS.Signals[] = ["SIGTERM", "SIGHUP", "SIGUSR1", "SIGUSR2"];
const ANSWER_TIMEOUT_MS = 120_000;

function startError(file: string, cause: unknown): unknown {
  const code = systemCode(cause);
  if (code === undefined) return cause;
  const reason = code === "ENOENT" ? "there is no such command" : `it can't be run (${code})`;
  return new TamisError("option", `Can't start ${file}: ${reason}.`, { cause });
}

/** Runs a program to its end, and gives its status as a shell does. It doesn't outlive this process. */
async function statusOf([file, ...args]: string[], options: SpawnOptions, onStart?: (child: ChildProcess) => void) {
  const { promise, resolve, reject } = Promise.withResolvers<number>();
  let forget: (() => void) | undefined;
  try {
    const child = spawn(file, args, options);
    forget = onExit(() => child.kill());
    child.on("error", reject);
    child.on("exit", (code, signal) => resolve(code ?? 128 + constants.signals[signal as NodeJS.Signals]));
    onStart?.(child);
    return await promise;
  } catch (error) {
    throw startError(file, error);
  } finally {
    forget?.();
  }
}

/** Runs a program with this process's terminal and signals, and gives its status. */
export async function runInForeground(command: string[], env: NodeJS.ProcessEnv): Promise<number> {
  const hasTerminal = [0, 1, 2].some(isatty);
  const signals = [...KEYBOARD_SIGNALS, ...OTHER_SIGNALS].filter((signal) => signal in constants.signals);
  let program: ChildProcess | undefined;
  const passOn = (signal: NodeJS.Signals): void => {
    if (!hasTerminal || !KEYBOARD_SIGNALS.includes(signal)) program?.kill(signal);
  };
  for (const signal of signals) process.on(signal, passOn);
  try {
    return await statusOf(command, { env, stdio: "inherit" }, (child) => {
      program = child;
    });
  } finally {
    for (const signal of signals) process.off(signal, passOn);
  }
}

/** Runs a program for what it prints. That goes to files, since a program that exits at once may cut a pipe short. */
export async function outputOf(command: string[], env: NodeJS.ProcessEnv, cwd: string) {
  const folder = temporaryFolder();
  const paths = ["stdout", "stderr"].map((name) => join(folder, name));
  const descriptors = paths.map((path) => openSync(path, "w", 0o600));
  try {
    const status = await statusOf(command, {
      // Some programs believe PWD more than the system.
      env: { ...env, PWD: cwd },
      cwd,
      stdio: ["ignore", ...descriptors],
      timeout: ANSWER_TIMEOUT_MS,
      killSignal: "SIGKILL",
    });
    const [stdout, stderr] = paths.map((path) => readFileSync(path, "utf8"));
    return { status, stdout, stderr };
  } finally {
    for (const descriptor of descriptors) closeSync(descriptor);
  }
}
