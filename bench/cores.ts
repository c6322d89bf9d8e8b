// `SCALE=0.01 npm run bench -- cores` is a quick try. `LOG=FILE` repeats a real log in place of the generated one.
// `LARGE_MB=0` leaves out the runs on 1 GB, which take most of the time. On a busy machine, raise `ROUNDS`, and choose
// inputs with `FILES=flat.json,flat.toon`.
import { execFileSync, spawnSync } from "node:child_process";
import { appendFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Figure, race, ratio } from "./figure.ts";
import { CLI, HAS_PEAK, runForPeak, runNode } from "./process.ts";
import { recordMaker, type Shape } from "./records.ts";
import { releasedCli } from "./released.ts";

/** The commit that the targets are shares of. */
const BASELINE = "92f582f";
const SCALE = Number(process.env.SCALE ?? 1);
const TIMED_MB = 100 * SCALE;
const LARGE_MB = Number(process.env.LARGE_MB ?? 1000 * SCALE);
const MAX_PEAK_MB = 250;
const ROUNDS = Number(process.env.ROUNDS ?? 3);
const FILES = process.env.FILES?.split(",");
const BLOCK_RECORDS = 1000;

interface Job {
  name: string;
  args: string[];
  /** As a share of the baseline's time. */
  atMost: number;
  /** Miller has no TOON, so it writes JSON Lines. */
  millerArgs?: string[];
}

interface Input {
  file: string;
  write(path: string, bytes: number): void;
  jobs: Job[];
}

/** Appends blocks of text until they have this size. `blockAt` is given the id of the block's first record. */
function appendBlocks(path: string, bytes: number, blockAt: (firstId: number) => string): void {
  for (let id = 0, size = 0; size < bytes; id += BLOCK_RECORDS) {
    const text = blockAt(id);
    appendFileSync(path, text);
    size += Buffer.byteLength(text);
  }
}

function blockMaker(shape: Shape): (firstId: number) => object[] {
  const make = recordMaker(shape);
  return (firstId) => Array.from({ length: BLOCK_RECORDS }, (_, index) => make(firstId + index));
}

function writeJson(path: string, bytes: number, shape: Shape): void {
  const blockAt = blockMaker(shape);
  writeFileSync(path, "[");
  appendBlocks(path, bytes, (id) => (id === 0 ? "" : ",") + JSON.stringify(blockAt(id)).slice(1, -1));
  appendFileSync(path, "]");
}

/** The baseline writes it, so that both commands can read it. Its size is that of the same records as JSON. */
function writeToon(path: string, bytes: number, shape: Shape): void {
  const json = `${path}.json`;
  writeJson(json, bytes, shape);
  runNode(tmpdir(), [releasedCli(BASELINE), json, "--to", "toon", "-o", path]);
  rmSync(json);
}

function writeLines(path: string, bytes: number, lineOf: (record: object) => string): void {
  const blockAt = blockMaker("flat");
  appendBlocks(path, bytes, (id) => `${blockAt(id).map(lineOf).join("\n")}\n`);
}

function writeCsv(path: string, bytes: number): void {
  writeFileSync(path, `${Object.keys(recordMaker("flat")(0)).join(",")}\n`);
  writeLines(path, bytes, (record) => Object.values(record).join(","));
}

function logLine(record: object): string {
  const { id, title, email, ip, region, total, active, created } = record as Record<string, unknown>;
  const event = active ? `INFO Accepted ${title} ${id} from ${email}` : `WARN Payment of ${total} timed out, retrying`;
  return `${created} [worker-${Number(id) % 8}] ${event} client=${ip} region="${region}"`;
}

function writeLog(path: string, bytes: number): void {
  const realLog = process.env.LOG && readFileSync(process.env.LOG, "utf8").trimEnd();
  if (realLog) appendBlocks(path, bytes, () => `${realLog}\n`);
  else writeLines(path, bytes, logLine);
}

const toonInput = (shape: Shape): Input => ({
  file: `${shape}.toon`,
  write: (path, bytes) => writeToon(path, bytes, shape),
  jobs: [{ name: `TOON to JSON, ${shape}`, args: ["--to", "json-compact"], atMost: 0.65 }],
});

const INPUTS: Input[] = [
  {
    file: "flat.json",
    write: (path, bytes) => writeJson(path, bytes, "flat"),
    jobs: [{ name: "JSON to TOON, flat", args: ["--to", "toon"], atMost: 0.7 }],
  },
  {
    file: "nested.json",
    write: (path, bytes) => writeJson(path, bytes, "nested"),
    jobs: [
      { name: "JSON to TOON, nested", args: ["--to", "toon"], atMost: 0.65 },
      { name: "--remove and --mask, nested", args: ["--to", "toon", "--remove", "$[*].trace", "--mask"], atMost: 0.6 },
    ],
  },
  toonInput("flat"),
  toonInput("nested"),
  {
    file: "flat.csv",
    write: writeCsv,
    jobs: [
      { name: "CSV to TOON", args: ["--to", "toon"], atMost: 0.4, millerArgs: ["--icsv", "--ojsonl", "cat"] },
      { name: "CSV to CSV with --mask", args: ["--to", "csv", "--mask"], atMost: 0.5 },
    ],
  },
  {
    file: "server.log",
    write: writeLog,
    jobs: [{ name: `A ${process.env.LOG ? "real" : "generated"} log with --mask`, args: ["--mask"], atMost: 0.6 }],
  },
];

function hasMiller(): boolean {
  const isFound = spawnSync("mlr", ["--version"]).status === 0;
  if (!isFound) console.error("SKIPPED: the comparison with Miller needs mlr on the PATH.");
  return isFound;
}

function runMiller(cwd: string, args: string[]): void {
  execFileSync("sh", ["-c", 'exec mlr "$@" > out', "sh", ...args], { cwd });
}

const commandOf = (cli: string, file: string, { args }: Job): string[] => [cli, file, ...args, "-o", "out"];

function peakFigure({ name }: Job, inputMb: number, value: number): Figure {
  return { name: `${name}, ${inputMb} MB: peak MB`, value, atMost: MAX_PEAK_MB };
}

async function timeJob(cwd: string, file: string, job: Job): Promise<Figure[]> {
  const { name, atMost, millerArgs } = job;
  const baselineCli = releasedCli(BASELINE);
  const peaks: number[] = [];
  const tasks: (() => unknown)[] = [
    () => peaks.push(runForPeak(cwd, commandOf(CLI, file, job))),
    () => runForPeak(cwd, commandOf(baselineCli, file, job)),
  ];
  if (millerArgs && hasMiller()) tasks.push(() => runMiller(cwd, [...millerArgs, file]));
  // Replacing the last run's output would have each wait for the disk.
  const [ours, baseline, miller] = await race(tasks, ROUNDS, () => rmSync(join(cwd, "out"), { force: true }));
  const figures = [ratio(`${name}, against ${BASELINE}`, ours, baseline, atMost)];
  if (miller !== undefined) figures.push(ratio(`${name}, against Miller to JSON Lines`, ours, miller, 1));
  if (HAS_PEAK) figures.push(peakFigure(job, TIMED_MB, Math.max(...peaks)));
  return figures;
}

/** Whole processes on 100 MB, today's and the baseline's in turns, and today's peak memory on 100 MB and 1 GB. */
export async function run(): Promise<Figure[]> {
  const cwd = mkdtempSync(join(tmpdir(), "tamis-bench-"));
  const figures: Figure[] = [];
  try {
    for (const { file, write, jobs } of INPUTS.filter(({ file }) => FILES?.includes(file) ?? true)) {
      const path = join(cwd, file);
      write(path, TIMED_MB * 1e6);
      for (const job of jobs) figures.push(...(await timeJob(cwd, file, job)));
      rmSync(path);
      if (!HAS_PEAK || LARGE_MB === 0) continue;
      write(path, LARGE_MB * 1e6);
      for (const job of jobs) figures.push(peakFigure(job, LARGE_MB, runForPeak(cwd, commandOf(CLI, file, job))));
      rmSync(path);
    }
    return figures;
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
