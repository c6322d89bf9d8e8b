import { readdirSync, readFileSync } from "node:fs";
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
import { type Figure, sharedFolder } from "./figure.ts";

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
export async function run(): Promise<Figure[]> {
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
        return { value: count(text) / budget, isCut: fitted.cuts.length > 0, detail: `${name} at ${budget}` };
      }),
    );
    results.sort((a, b) => a.value - b.value);
    const cut = results.filter(({ isCut }) => isCut);
    const [least, most] = [cut[0], results[results.length - 1]];
    const mean = cut.reduce((sum, { value }) => sum + value, 0) / cut.length;
    return [
      { name: `budget, ${format}: greatest share used`, value: most.value, atMost: 1, detail: most.detail },
      { name: `budget, ${format}: least share used when cut`, value: least.value, atLeast: 0.8, detail: least.detail },
      { name: `budget, ${format}: mean share used when cut`, value: mean, detail: `${cut.length} outputs` },
    ];
  });
}
