import { execFileSync, spawnSync } from "node:child_process";
import { appendFileSync, mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Figure } from "./figure.ts";
import { CLI } from "./process.ts";
import { recordMaker } from "./records.ts";

const ROOT = join(import.meta.dirname, "..");
const RECORDS = Number(process.env.RECORDS ?? 1_500_000);
const FEW_RECORDS = 100;
/** As scripts/spark-submit.sh sets them. */
const CORES = 2;
const NO_SPARK_STATUS = 77;

function writeRecords(path: string, count: number): void {
  const make = recordMaker("nested");
  for (let start = 0; start < count; start += 10_000) {
    const lines = Array.from({ length: Math.min(10_000, count - start) }, (_, at) => JSON.stringify(make(start + at)));
    appendFileSync(path, `${lines.join("\n")}\n`);
  }
}

/** The seconds that the job takes from start to end, or `undefined` where there is no Spark. */
function jobSeconds(folder: string, input: string, output: string): number | undefined {
  const job = [join(ROOT, "examples/spark/protect.py"), input, output, "--tamis", `node '${CLI}'`];
  const args = [...job, "--key-file", "tamis.key", "--rules", "rules.json"];
  const start = performance.now();
  const options = { cwd: folder, encoding: "utf8", maxBuffer: 1 << 28 } as const;
  const { status, stdout, stderr } = spawnSync(join(ROOT, "scripts/spark-submit.sh"), args, options);
  if (status === NO_SPARK_STATUS) return undefined;
  if (status !== 0) throw new Error(`The job failed.\n${stdout}\n${stderr.slice(-4000)}`);
  return (performance.now() - start) / 1000;
}

/** examples/spark/ on two executors, with a rule, keyed pseudonyms and vaults, less the time that Spark takes to start. */
export async function run(): Promise<Figure[]> {
  const folder = mkdtempSync(join(tmpdir(), "tamis-spark-"));
  try {
    writeFileSync(join(folder, "tamis.key"), execFileSync(process.execPath, [CLI, "keygen"]));
    writeFileSync(join(folder, "rules.json"), '[{"op":"remove","matcher":"$[*].trace"}]');
    writeRecords(join(folder, "few.jsonl"), FEW_RECORDS);
    // The first run may install Spark, and fills the disk cache.
    if (jobSeconds(folder, "few.jsonl", "first") === undefined) {
      console.error("SKIPPED: spark needs micromamba, which is absent.");
      return [];
    }
    writeRecords(join(folder, "many.jsonl"), RECORDS);
    const startUp = jobSeconds(folder, "few.jsonl", "few") as number;
    const total = jobSeconds(folder, "many.jsonl", "many") as number;
    const coreSeconds = (total - startUp) * CORES;
    const { size } = statSync(join(folder, "many.jsonl"));
    const detail = `${RECORDS} records, ${(size / 1e6).toFixed(0)} MB, ${total.toFixed(0)} s in all`;
    return [
      { name: "records a second for each core", value: Math.round((RECORDS - FEW_RECORDS) / coreSeconds), detail },
      { name: "core hours for a terabyte, at that rate", value: ((1e12 / size) * coreSeconds) / 3600 },
      { name: "seconds to start and stop Spark", value: startUp },
    ];
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
