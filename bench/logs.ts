// `LOGS=FOLDER npm run bench -- logs` counts the tokens of logs as dense. docs/results.md names the public ones in use.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { encode as tokensOf } from "gpt-tokenizer/encoding/o200k_base";
import { built, type Figure } from "./figure.ts";

const count = (text: string): number => tokensOf(text, { disallowedSpecial: new Set() }).length;
const geometricMean = (values: number[]): number =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

/** A file's kind is the start of its name, as in `build-linux.log`. */
export async function run(): Promise<Figure[]> {
  const folder = process.env.LOGS;
  if (folder === undefined) {
    console.error("SKIPPED: logs needs a folder of logs in the variable LOGS.");
    return [];
  }
  const { encode, decode } = await built<typeof import("../src/entries/dense.ts")>("dense");
  const logs = readdirSync(folder).map((name) => {
    const text = readFileSync(join(folder, name), "utf8");
    const written = encode(text);
    if (decode(written) !== text) throw new Error(`${name} doesn't read back.`);
    return { kind: name.split("-")[0], share: count(written) / count(text) };
  });
  const figureOf = (name: string, own: typeof logs): Figure => ({
    name: `${name} (${own.length}): tokens as dense, against plain`,
    value: geometricMean(own.map(({ share }) => share)),
    detail: own.map(({ share }) => share.toFixed(2)).join(" "),
  });
  const byKind = [...Map.groupBy(logs, ({ kind }) => kind)].map(([kind, own]) => figureOf(kind, own));
  return [...byKind, { ...figureOf("All logs", logs), atMost: 0.38, detail: undefined }];
}
