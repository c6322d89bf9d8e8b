import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { type Figure, race, ratio } from "./figure.ts";
import { recordsOfSize } from "./records.ts";
import { releasedCli } from "./released.ts";

const CLI = fileURLToPath(new URL("../dist/cli.cjs", import.meta.url));
/** Set `SCALE=0.05` for a quick try. */
const INPUT_MB = 100 * Number(process.env.SCALE ?? 1);
/** The kernel's own peak, which only Linux gives. `maxRSS` would include what the benchmark held when it forked. */
const PRINT_STATUS = 'process.on("exit", () => console.log(require("fs").readFileSync("/proc/self/status", "utf8")));';

/** Whole processes that write nested records as dense: today's and the first release's, in turns. */
export async function run(): Promise<Figure[]> {
  const cwd = mkdtempSync(join(tmpdir(), "tamis-bench-"));
  const hasPeak = process.platform === "linux";
  const command = (cli: string, peaksInMb: number[]) => (): void => {
    const args = [...(hasPeak ? ["--require", "./status.cjs"] : []), cli, "in.json", "--to", "dense", "-o", "out"];
    const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: "utf8" });
    if (status !== 0) throw new Error(stderr);
    peaksInMb.push(Math.round((Number(/VmHWM:\s*(\d+)/.exec(stdout)?.[1]) * 1024) / 1e6));
  };
  try {
    writeFileSync(join(cwd, "status.cjs"), PRINT_STATUS);
    writeFileSync(join(cwd, "in.json"), JSON.stringify(recordsOfSize("nested", INPUT_MB * 1e6)));
    const ourPeaks: number[] = [];
    const releasedPeaks: number[] = [];
    const [ours, released] = await race([command(CLI, ourPeaks), command(releasedCli(), releasedPeaks)], 3);
    const name = `${INPUT_MB} MB of nested records to dense`;
    const time = ratio(`${name}, against the first release`, ours, released, 0.7);
    if (!hasPeak) return [time];
    const detail = `the first release: ${Math.max(...releasedPeaks)}`;
    return [time, { name: `${name}: peak MB`, value: Math.max(...ourPeaks), atMost: 700, detail }];
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
