import { appendFileSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fitBudget } from "../src/budget/fit.ts";
import { decodeDense } from "../src/formats/dense/decode.ts";
import { encodeDense } from "../src/formats/dense/encode.ts";
import { parseJson } from "../src/formats/json/parser.ts";
import { writeJson } from "../src/formats/json/write.ts";
import { decode } from "../src/formats/toon/decode.ts";
import { encode } from "../src/formats/toon/encode.ts";
import { type Counter, loadCounter } from "../src/tokens/count.ts";
import { equal, type Value } from "../src/value/value.ts";
import { isComplete } from "./complete.ts";
import { type Figure, ratio, sharedFolder } from "./figure.ts";
import { CLI, HAS_PEAK, runForPeak } from "./process.ts";
import { recordMaker } from "./records.ts";

const BUDGETS = [500, 2000, 8000];

interface Format {
  write: (value: Value) => string;
  read: (text: string) => Value;
}

function formatsOf(count: Counter): Record<string, Format> {
  return {
    "minified JSON": { write: (value) => writeJson(value), read: parseJson },
    "indented JSON": { write: (value) => writeJson(value, 2), read: parseJson },
    TOON: { write: (value) => encode(value), read: (text) => decode(text) },
    dense: { write: (value) => encodeDense(value, { count }), read: decodeDense },
  };
}

function readCorpus(folder: string): { name: string; value: Value }[] {
  return readdirSync(folder)
    .filter((name) => /\.jsonl?$/.test(name))
    .map((name) => {
      const text = readFileSync(join(folder, name), "utf8");
      return { name, value: name.endsWith(".jsonl") ? text.trim().split("\n").map(parseJson) : parseJson(text) };
    });
}

/** How much of each budget the corpus files use, in each main format. Nothing is timed. */
async function shares(): Promise<Figure[]> {
  const shared = sharedFolder("budget");
  if (!shared) return [];
  const count = await loadCounter();
  const corpus = readCorpus(join(shared, "corpus"));
  return Object.entries(formatsOf(count)).flatMap(([format, { write, read }]): Figure[] => {
    const measure = (value: Value): number => count(write(value));
    const results = corpus.flatMap(({ name, value }) =>
      BUDGETS.map((budget) => {
        const fitted = fitBudget(value, { budget, measure });
        const text = write(fitted.value);
        if (!equal(read(text), fitted.value)) throw new Error(`${name} at ${budget} doesn't read back from ${format}.`);
        // Giving a constant field once loses nothing, and leaves nothing to fill the room with.
        const isCut = !isComplete(value, fitted);
        return { value: count(text) / budget, isCut, detail: `${name} at ${budget}` };
      }),
    );
    results.sort((a, b) => a.value - b.value);
    const cut = results.filter(({ isCut }) => isCut);
    const [least, most] = [cut[0], results[results.length - 1]];
    const mean = cut.reduce((sum, { value }) => sum + value, 0) / cut.length;
    return [
      { name: `budget, ${format}: greatest share used`, value: most.value, atMost: 1, detail: most.detail },
      {
        name: `budget, ${format}: least share used when something is missing`,
        value: least.value,
        atLeast: 0.8,
        detail: least.detail,
      },
      {
        name: `budget, ${format}: mean share used when something is missing`,
        value: mean,
        detail: `${cut.length} outputs`,
      },
    ];
  });
}

const LARGE_BYTES = Number(process.env.BUDGET_BYTES ?? 1e9);
/** A text is one string in TOON, and so can be written as TOON only up to the limit on memory. */
const MAX_TOON_TEXT_BYTES = 200e6;

interface Input {
  file: string;
  start?: string;
  line: (id: number) => string;
  end?: string;
}

function largeInputs(): Record<string, Input> {
  const [flat, nested] = [recordMaker("flat"), recordMaker("nested")];
  const cells = (id: number): unknown[] => Object.values(flat(id));
  const logLine = (id: number): string => {
    const [, title, email, ip, region, total, , created] = cells(id);
    return `${created} INFO ${title} from ${email} at ${ip} in ${region} took ${total} ms\n`;
  };
  return {
    "JSON Lines": { file: "in.jsonl", line: (id) => `${JSON.stringify(nested(id))}\n` },
    "a JSON array": {
      file: "in.json",
      start: "[",
      line: (id) => `${id > 0 ? "," : ""}${JSON.stringify(flat(id))}`,
      end: "]",
    },
    CSV: { file: "in.csv", start: `${Object.keys(flat(0)).join()}\n`, line: (id) => `${cells(id).join()}\n` },
    text: { file: "in.log", line: logLine },
  };
}

function writeInput(path: string, { start = "", line, end = "" }: Input, bytes: number): void {
  writeFileSync(path, start);
  for (let id = 0, size = 0; size < bytes; id += 1000) {
    const text = Array.from({ length: 1000 }, (_, at) => line(id + at)).join("");
    appendFileSync(path, text);
    size += text.length;
  }
  appendFileSync(path, end);
}

/** Whole processes with `--budget 4000`, once each, against writing the same input as TOON. */
function large(): Figure[] {
  const cwd = mkdtempSync(join(tmpdir(), "tamis-bench-"));
  const tamis = (...args: string[]): { time: number; peak: number } => {
    const start = performance.now();
    const peak = runForPeak(cwd, [CLI, ...args, "-o", "out"]);
    return { time: performance.now() - start, peak };
  };
  try {
    return Object.entries(largeInputs()).flatMap(([name, input]): Figure[] => {
      const path = join(cwd, input.file);
      const timedBytes = name === "text" ? Math.min(LARGE_BYTES, MAX_TOON_TEXT_BYTES) : LARGE_BYTES;
      writeInput(path, input, timedBytes);
      const toon = tamis(input.file, "--to", "toon");
      const timed = tamis(input.file, "--budget", "4000");
      if (timedBytes < LARGE_BYTES) writeInput(path, input, LARGE_BYTES);
      const { peak } = timedBytes < LARGE_BYTES ? tamis(input.file, "--budget", "4000") : timed;
      rmSync(path);
      const time = ratio(`budget on ${timedBytes / 1e6} MB of ${name}, against TOON`, timed.time, toon.time, 3);
      return HAS_PEAK
        ? [time, { name: `budget on ${LARGE_BYTES / 1e6} MB of ${name}: peak MB`, value: peak, atMost: 300 }]
        : [time];
    });
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

export async function run(): Promise<Figure[]> {
  return [...(await shares()), ...large()];
}
