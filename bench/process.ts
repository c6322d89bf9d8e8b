import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";

export const CLI = join(import.meta.dirname, "../dist/cli.cjs");

/** Only Linux gives the kernel's own peak. `maxRSS` would include what the benchmark held when it forked. */
export const HAS_PEAK = process.platform === "linux";
const PRINT_STATUS = 'process.on("exit", () => console.log(require("fs").readFileSync("/proc/self/status", "utf8")));';

/** Runs Node in a folder, and gives its output. A failure throws. */
export function runNode(cwd: string, args: string[]): string {
  const { status, signal, error, stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: "utf8" });
  if (status !== 0) throw new Error(`node ${args.join(" ")} ended with ${error ?? signal ?? status}.\n${stderr}`);
  return stdout;
}

/** Runs Node in a folder, and gives its peak memory in MB, or `NaN` without `HAS_PEAK`. */
export function runForPeak(cwd: string, args: string[]): number {
  writeFileSync(join(cwd, "status.cjs"), PRINT_STATUS);
  const output = runNode(cwd, HAS_PEAK ? ["--require", "./status.cjs", ...args] : args);
  return Math.round((Number(/VmHWM:\s*(\d+)/.exec(output)?.[1]) * 1024) / 1e6);
}
