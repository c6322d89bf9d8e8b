import { readFileSync } from "node:fs";
import { join } from "node:path";
import { encodeDense } from "../src/formats/dense/encode.ts";
import { parseJson } from "../src/formats/json/parser.ts";
import { writeJson } from "../src/formats/json/write.ts";
import { loadCounter } from "../src/tokens/count.ts";
import { TOKENIZERS, type TokenizerName } from "../src/tokens/tokenizer.ts";
import { type Figure, sharedFolder } from "./figure.ts";

/** The columns of INDEX.tsv that hold counts, and the tokenizer that made them. */
const RIVALS = ["minified", "toon", "gcf", "tron", "terse"];
const INDEX_TOKENIZER = "o200k_base";

interface Sample {
  name: string;
  json: string;
  rivals: number[];
}

interface Result extends Sample {
  minified: number;
  dense: number;
}

function samplesIn(folder: string): Sample[] {
  const linesOf = (name: string): string[] => readFileSync(join(folder, name), "utf8").trim().split(/\r?\n/);
  const [header, ...rows] = linesOf("INDEX.tsv").map((line) => line.split("\t"));
  return rows.map((cells) => {
    const [name] = cells;
    const json = name.endsWith(".jsonl") ? `[${linesOf(name).join(",")}]` : linesOf(name).join("\n");
    return { name, json, rivals: RIVALS.map((rival) => Number(cells[header.indexOf(rival)])) };
  });
}

function geometricMean(ratios: number[]): number {
  return Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
}

function againstJson(results: Result[], tokenizer: TokenizerName): Figure[] {
  const isIndexed = tokenizer === INDEX_TOKENIZER;
  const figures = results.map(({ name, dense, minified, rivals }): Figure => {
    const others = isIndexed ? RIVALS.map((rival, column) => `${rival} ${rivals[column]}`) : [`minified ${minified}`];
    const detail = [`dense ${dense}`, ...others].join(", ");
    return { name: `dense / minified JSON, ${name}, ${tokenizer}`, value: dense / minified, detail };
  });
  const value = geometricMean(figures.map((figure) => figure.value));
  const name = `dense / minified JSON, geometric mean, ${tokenizer}`;
  return [...figures, { name, value, atMost: isIndexed ? 0.4 : undefined }];
}

function againstIndex(results: Result[]): Figure[] {
  const losses = results.filter(({ dense, rivals }) => dense >= Math.min(...rivals)).map(({ name }) => name);
  const means = RIVALS.map((rival, column) => ({
    name: `dense / the index's ${rival}, geometric mean, ${INDEX_TOKENIZER}`,
    value: geometricMean(results.map(({ dense, rivals }) => dense / rivals[column])),
  }));
  const detail = `of ${results.length}${losses.length > 0 ? `; not ${losses.join(", ")}` : ""}`;
  const value = results.length - losses.length;
  return [...means, { name: "files on which dense is below every other format", value, atLeast: 14, detail }];
}

/** The tokens that dense takes on the corpus, legend included. Nothing here is timed. */
export async function run(): Promise<Figure[]> {
  const shared = sharedFolder("The token benchmark");
  if (!shared) return [];
  const samples = samplesIn(join(shared, "corpus"));
  const figures: Figure[] = [];
  for (const tokenizer of TOKENIZERS) {
    const count = await loadCounter(tokenizer);
    const results = samples.map((sample) => {
      const value = parseJson(sample.json);
      return { ...sample, minified: count(writeJson(value)), dense: count(encodeDense(value, { count })) };
    });
    figures.push(...againstJson(results, tokenizer), ...(tokenizer === INDEX_TOKENIZER ? againstIndex(results) : []));
  }
  return figures;
}
