import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Figure, race, ratio } from "./figure.ts";
import { CLI, HAS_PEAK, runForPeak, runNode } from "./process.ts";
import { recordMaker, type Shape } from "./records.ts";

const READ = 'const fs = require("fs"); const value = JSON.parse(fs.readFileSync("in.json", "utf8"));';
const BASELINE = `${READ} fs.writeFileSync("out", JSON.stringify(value));`;
const REFERENCE = `${READ} import("${import.meta.resolve("@toon-format/toon")}").then((toon) => fs.writeFileSync("out", toon.encode(value)));`;

function writeRecords(path: string, shape: Shape, bytes: number): void {
  const make = recordMaker(shape);
  writeFileSync(path, "[");
  for (let id = 0, size = 0; size < bytes; id += 1000) {
    const text = JSON.stringify(Array.from({ length: 1000 }, (_, i) => make(id + i))).slice(1, -1);
    appendFileSync(path, id === 0 ? text : `,${text}`);
    size += text.length;
  }
  appendFileSync(path, "]");
}

function jobs(shape: Shape): [name: string, args: string[], atMost: number][] {
  const removed = shape === "flat" ? "$[*].region" : "$[*].trace";
  return [
    ["JSON to TOON", [CLI, "in.json", "-o", "in.toon"], 0.8],
    ["TOON to JSON", [CLI, "in.toon", "--to", "json-compact", "-o", "out"], 1],
    ["JSON to TOON with --remove and --mask", [CLI, "in.json", "--remove", removed, "--mask", "-o", "out"], 2],
  ];
}

/** Whole processes on 100 MB and 1 GB, against a script that parses and prints the same JSON. */
export async function run(): Promise<Figure[]> {
  const cwd = mkdtempSync(join(tmpdir(), "tamis-bench-"));
  const node = (args: string[]): string => runNode(cwd, args);
  const peaks = (shape: Shape, size: string): Figure[] =>
    jobs(shape).map(([name, args]) => ({
      name: `${name}, ${shape}, ${size}: peak MB`,
      value: runForPeak(cwd, args),
      atMost: 250,
    }));
  try {
    writeFileSync(join(cwd, "tiny.json"), '{"items":[{"id":1,"name":"a"}]}');
    const [tiny, bare] = await race([() => node([CLI, "tiny.json"]), () => node(["-e", "0"])], 31);
    const figures = [ratio("a tiny file, against node -e 0", tiny, bare, 1.5)];
    for (const shape of ["flat", "nested"] as const) {
      writeRecords(join(cwd, "in.json"), shape, 100e6);
      const commands = [["-e", BASELINE], ["-e", REFERENCE], ...jobs(shape).map(([, args]) => args)];
      const [baseline, reference, ...times] = await race(commands.map((args) => () => node(args)));
      figures.push(ratio(`@toon-format/toon, JSON to TOON, ${shape}`, reference, baseline));
      figures.push(...jobs(shape).map(([name, , atMost], i) => ratio(`${name}, ${shape}`, times[i], baseline, atMost)));
      if (!HAS_PEAK) continue;
      figures.push(...peaks(shape, "100 MB"));
      writeRecords(join(cwd, "in.json"), shape, 1e9);
      figures.push(...peaks(shape, "1 GB"));
    }
    return figures;
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
