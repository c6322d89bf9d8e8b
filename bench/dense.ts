import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Figure, race, ratio } from "./figure.ts";
import { CLI, HAS_PEAK, runForPeak } from "./process.ts";
import { recordsOfSize } from "./records.ts";
import { releasedCli } from "./released.ts";

/** Set `SCALE=0.05` for a quick try. */
const INPUT_MB = 100 * Number(process.env.SCALE ?? 1);

/** Whole processes that write nested records as dense: today's and the first release's, in turns. */
export async function run(): Promise<Figure[]> {
  const cwd = mkdtempSync(join(tmpdir(), "tamis-bench-"));
  const command = (cli: string, peaksInMb: number[]) => (): void => {
    peaksInMb.push(runForPeak(cwd, [cli, "in.json", "--to", "dense", "-o", "out"]));
  };
  try {
    writeFileSync(join(cwd, "in.json"), JSON.stringify(recordsOfSize("nested", INPUT_MB * 1e6)));
    const ourPeaks: number[] = [];
    const releasedPeaks: number[] = [];
    const [ours, released] = await race([command(CLI, ourPeaks), command(releasedCli(), releasedPeaks)], 3);
    const name = `${INPUT_MB} MB of nested records to dense`;
    const time = ratio(`${name}, against the first release`, ours, released, 0.7);
    if (!HAS_PEAK) return [time];
    const detail = `the first release: ${Math.max(...releasedPeaks)}`;
    return [time, { name: `${name}: peak MB`, value: Math.max(...ourPeaks), atMost: 700, detail }];
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
