import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createProtector } from "../src/entries/index.ts";
import { type Figure, race, ratio } from "./figure.ts";
import { CLI, runNode } from "./process.ts";
import { recordMaker } from "./records.ts";
import { releasedCli } from "./released.ts";

/** Set `SCALE=0.05` for a quick try. */
const SCALE = Number(process.env.SCALE ?? 1);
const INPUT_BYTES = 100e6 * SCALE;
const LISTED_VALUES = 1e6 * SCALE;
const SYLLABLES = ["ka", "lo", "mir", "ven", "dor", "sa", "tik", "bel", "ru", "nov", "az", "quin"];

/** A made-up word for each number. */
function wordOf(number: number): string {
  const word = [...(number + 2000).toString(SYLLABLES.length)]
    .map((digit) => SYLLABLES[Number.parseInt(digit, 12)])
    .join("");
  return word[0].toUpperCase() + word.slice(1);
}

/** Records whose every name is new, and recurs in a note: the most work for known values. */
function personMaker(): (id: number) => object {
  const make = recordMaker("flat");
  return (id) => ({ ...make(id), last_name: wordOf(id), note: `left a message for ${wordOf(id)} about the order` });
}

function writeRecords(path: string, make: (id: number) => object): void {
  writeFileSync(path, "[");
  for (let id = 0, size = 0; size < INPUT_BYTES; id += 1000) {
    const text = JSON.stringify(Array.from({ length: 1000 }, (_, index) => make(id + index))).slice(1, -1);
    appendFileSync(path, id === 0 ? text : `,${text}`);
    size += text.length;
  }
  appendFileSync(path, "]");
}

async function againstRelease(): Promise<Figure[]> {
  const cwd = mkdtempSync(join(tmpdir(), "tamis-bench-"));
  const command = (cli: string, removed: string) => (): void => {
    runNode(cwd, [cli, "in.json", "--remove", removed, "--mask", "-o", "out"]);
  };
  const inputs: [name: string, make: (id: number) => object, removed: string, atMost?: number][] = [
    ["flat", recordMaker("flat"), "$[*].region", 1.4],
    ["nested", recordMaker("nested"), "$[*].trace", 1.4],
    ["a new name in each record and its note", personMaker(), "$[*].region"],
  ];
  try {
    const figures: Figure[] = [];
    for (const [name, make, removed, atMost] of inputs) {
      writeRecords(join(cwd, "in.json"), make);
      const [ours, released] = await race([command(CLI, removed), command(releasedCli(), removed)], 3);
      figures.push(ratio(`--remove and --mask, ${name}, against the first release`, ours, released, atMost));
    }
    return figures;
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

async function withListedValues(): Promise<Figure[]> {
  const client = Array.from({ length: LISTED_VALUES }, (_, index) => `${wordOf(index)} ${wordOf(index % 999)} Ltd`);
  const text = Array.from({ length: 100_000 * SCALE }, (_, index) => `We billed ${client[index % 10]} again today.`);
  const start = performance.now();
  const many = createProtector({ detect: [], values: { client } });
  const seconds = (performance.now() - start) / 1000;
  const few = createProtector({ detect: [], values: { client: client.slice(0, 10) } });
  const [withMany, withFew] = await race([() => many.protect(text), () => few.protect(text)]);
  return [
    { name: `seconds to index ${LISTED_VALUES} values`, value: seconds },
    ratio(`a search for ${LISTED_VALUES} values, against one for 10`, withMany, withFew),
  ];
}

/** Whole processes on 100 MB, and the option `values` with a million entries. */
export async function run(): Promise<Figure[]> {
  return [...(await againstRelease()), ...(await withListedValues())];
}
