import { type ChildProcessWithoutNullStreams, spawnSync } from "node:child_process";
import { once } from "node:events";
import { constants } from "node:os";
import { spawn } from "cross-spawn";
import { onExit } from "../node/cleanup.ts";
import { systemCode } from "../node/file-error.ts";
import { TamisError } from "../value/errors.ts";

/** Less than the two seconds after which the official client kills the proxy itself. */
const KILL_AFTER_MS = 1000;
const IS_WINDOWS = process.platform === "win32";

function launch([file, ...args]: string[]): ChildProcessWithoutNullStreams {
  return spawn(file, args, {
    // The key opens the vault, and is none of the server's business.
    env: { ...process.env, TAMIS_KEY: undefined },
    // In a process group of its own, the server can be ended together with a launcher such as npx.
    detached: !IS_WINDOWS,
    windowsHide: true,
  }) as ChildProcessWithoutNullStreams;
}

/** A server and whatever it starts. None of them outlives the proxy. */
export class ServerProcess {
  /** The exit status, as a shell gives it. */
  readonly status: Promise<number>;
  hasEnded = false;

  private constructor(readonly child: ChildProcessWithoutNullStreams) {
    const forget = onExit(() => this.signal("SIGKILL"));
    // A server that has closed its input may still have something to say.
    child.stdin.on("error", () => {});
    this.status = new Promise((resolve) => {
      child.once("exit", (code, signal) => {
        if (!IS_WINDOWS) this.signal("SIGKILL");
        this.hasEnded = true;
        forget();
        resolve(code ?? 128 + constants.signals[signal as NodeJS.Signals]);
      });
    });
  }

  static async start(command: string[]): Promise<ServerProcess> {
    try {
      const child = launch(command);
      await once(child, "spawn");
      return new ServerProcess(child);
    } catch (cause) {
      const code = systemCode(cause);
      if (code === undefined) throw cause;
      const reason = code === "ENOENT" ? "there is no such command. Give its full path" : `it can't be run (${code})`;
      throw new TamisError("option", `Can't start the server ${command[0]}: ${reason}.`, { cause });
    }
  }

  /** Asks the server to end, and soon makes it. */
  stop(signal: NodeJS.Signals = "SIGTERM"): void {
    this.signal(signal);
    setTimeout(() => this.signal("SIGKILL"), KILL_AFTER_MS).unref();
  }

  private signal(signal: NodeJS.Signals): void {
    if (this.hasEnded) return;
    const pid = this.child.pid as number;
    try {
      if (IS_WINDOWS) spawnSync("taskkill", ["/pid", String(pid), "/t", "/f"], { windowsHide: true });
      else process.kill(-pid, signal);
    } catch {
      // Nothing is left of the group.
    }
  }
}
