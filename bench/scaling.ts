import { Readable, Writable } from "node:stream";
import { type PrepareFileOptions, prepareFile } from "tamis/node";
import { encode } from "tamis/toon";
import { type Figure, race, ratio } from "./figure.ts";

const names = (count: number): string[] => Array.from({ length: count }, (_, i) => `key${i}`);
const object = (count: number): object => Object.fromEntries(names(count).map((name, i) => [name, i]));
const table = (columns: number): object[] => Array.from({ length: 100 }, () => object(columns));
const csv = (columns: number): string => `${names(columns)}\n${`${names(columns).map((_, i) => i)}\n`.repeat(100)}`;

/** Each input at a tenth of its size (1) and at its full size (10). */
const INPUTS: [name: string, from: PrepareFileOptions["from"], text: (scale: number) => string][] = [
  ["a string of 50 MB", "json", (scale) => JSON.stringify(["word\n".repeat(scale * 1e6)])],
  ["a string of 50 MB", "toon", (scale) => encode({ text: "word\n".repeat(scale * 1e6) })],
  ["an object of a million keys", "json", (scale) => JSON.stringify(object(scale * 1e5))],
  ["an object of a million keys", "toon", (scale) => encode(object(scale * 1e5))],
  ["a table of 10,000 columns", "json", (scale) => JSON.stringify(table(scale * 1000))],
  ["a table of 10,000 columns", "toon", (scale) => encode(table(scale * 1000))],
  ["a table of 10,000 columns", "csv", (scale) => csv(scale * 1000)],
];

/** How much longer ten times the input takes, for shapes that invite quadratic work. */
export async function run(): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const [name, from, text] of INPUTS) {
    const tasks = [10, 1].map((scale) => {
      const bytes = Buffer.from(text(scale));
      return () =>
        prepareFile(Readable.from([bytes]), new Writable({ write: (_chunk, _encoding, done) => done() }), { from });
    });
    const [large, small] = await race(tasks, 3);
    figures.push(ratio(`${name} from ${from}, against a tenth of it`, large, small));
  }
  return figures;
}
