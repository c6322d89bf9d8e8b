import { countTokens, prepare } from "tamis";
import { random } from "../test/support/batches.ts";
import { type Figure, race, ratio } from "./figure.ts";
import { recordsOfSize } from "./records.ts";

/** `to: "auto"` against one count of the minified document, and counts of text with no breaks. */
export async function run(): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const shape of ["flat", "nested"] as const) {
    const times: number[] = [];
    for (const megabytes of [1, 10]) {
      const json = JSON.stringify(recordsOfSize(shape, megabytes * 1e6));
      const [auto, count] = await race([() => prepare(json, { from: "json", to: "auto" }), () => countTokens(json)], 7);
      figures.push(ratio(`auto, ${shape}, ${megabytes} MB, against one count`, auto, count, 8));
      times.push(auto);
    }
    figures.push(ratio(`auto, ${shape}, 10 MB against 1 MB`, times[1], times[0]));
  }
  const next = random(1);
  const base64 = (): string => Buffer.from(Uint8Array.from({ length: 750_000 }, () => next() * 256)).toString("base64");
  const json = JSON.stringify(recordsOfSize("flat", 1e6));
  const samples = [base64(), base64(), base64()];
  const tasks = [
    () => countTokens("a".repeat(1e6)),
    () => countTokens(samples.pop() as string),
    () => countTokens(json),
  ];
  const [letter, encoded, records] = await race(tasks, 3);
  figures.push(ratio("counting 1 MB of one letter, against 1 MB of records", letter, records));
  figures.push(ratio("counting 1 MB of base64, against 1 MB of records", encoded, records));
  return figures;
}
