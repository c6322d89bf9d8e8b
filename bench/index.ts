// `npm run bench` runs every benchmark, and `npm run bench -- large rules` the named ones.
// It exits with 1 if a benchmark fails or misses a target.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import type { Figure } from "./figure.ts";

/** Each file here that exports `run` is a benchmark. */
const BENCHMARKS = readdirSync(import.meta.dirname)
  .filter((name) => /^export (?:async )?function run\(/m.test(readFileSync(join(import.meta.dirname, name), "utf8")))
  .map((name) => name.replace(/\.ts$/, ""));

function missesTarget({ value, atMost, atLeast }: Figure): boolean {
  if (atMost === undefined && atLeast === undefined) return false;
  return !(value <= (atMost ?? value) && value >= (atLeast ?? value));
}

function show(measured: Figure): void {
  const { name, value, atMost, atLeast, detail } = measured;
  const isMet = !missesTarget(measured);
  const bound = atMost === undefined ? `at least ${atLeast}` : `at most ${atMost}`;
  const target = atMost === undefined && atLeast === undefined ? "" : `${isMet ? "met" : "MISSED"}: ${bound}`;
  const figure = Number.isInteger(value) ? String(value) : value.toPrecision(3);
  console.log(`  ${name.padEnd(64)} ${figure.padStart(8)}  ${target.padEnd(22)} ${detail ?? ""}`.trimEnd());
}

const names = process.argv.slice(2);
const unknown = names.find((name) => !BENCHMARKS.includes(name));
if (unknown) throw new Error(`There is no benchmark "${unknown}". Choose from ${BENCHMARKS.join(", ")}.`);

if (names.length === 1) {
  console.log(`\n${names[0]}`);
  const { run }: { run(): Promise<Figure[]> } = await import(`./${names[0]}.ts`);
  const figures = await run();
  for (const figure of figures) show(figure);
  if (figures.some(missesTarget)) process.exitCode = 1;
} else {
  console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}`);
  // Each has a process of its own, so that none inherits another's heap or compiled code.
  for (const name of names.length > 0 ? names : BENCHMARKS) {
    const { status } = spawnSync(process.execPath, [...process.execArgv, process.argv[1], name], { stdio: "inherit" });
    if (status !== 0) process.exitCode = 1;
  }
}
