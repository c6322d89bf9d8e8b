import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Figure, race, ratio } from "./figure.ts";
import { CLI, HAS_PEAK, runForPeak, runNode } from "./process.ts";

/** Of up to three digits, so that each table has about 20 MB. */
const CELLS = 5_000_000;
const NARROW = 10;
/** Rows that are shown as records, and rows that are shown as maps. */
const WIDE = [2000, 50_000];

function tableOf(columns: number): string {
  let seed = 1;
  const cell = (): number => {
    seed = (seed * 48_271) % 2_147_483_647;
    return seed % 1000;
  };
  const header = Array.from({ length: columns }, (_, at) => `c${at}`);
  const rows = Array.from({ length: CELLS / columns }, () => Array.from({ length: columns }, cell).join());
  return `${header.join()}\n${rows.join("\n")}\n`;
}

export async function run(): Promise<Figure[]> {
  const cwd = mkdtempSync(join(tmpdir(), "tamis-bench-"));
  try {
    const widths = [NARROW, ...WIDE];
    for (const columns of widths) writeFileSync(join(cwd, `${columns}.csv`), tableOf(columns));
    const argsOf = (columns: number): string[] => [CLI, `${columns}.csv`, "--budget", "4000", "-o", "out"];
    const nameOf = (columns: number): string => `A budget on 20 MB of CSV with ${columns} columns`;
    const [narrow, ...times] = await race(
      widths.map((columns) => () => runNode(cwd, argsOf(columns))),
      3,
    );
    const ratios = WIDE.map((columns, at) => ratio(`${nameOf(columns)}, against ${NARROW}`, times[at], narrow, 2));
    const peakOf = (columns: number): Figure => ({
      name: `${nameOf(columns)}: peak MB`,
      value: runForPeak(cwd, argsOf(columns)),
      atMost: 250,
    });
    return HAS_PEAK ? [...ratios, ...widths.map(peakOf)] : ratios;
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
