import { countTokens, prepare } from "tamis";
import { random } from "../test/support/batches.ts";
import { type Figure, race, ratio } from "./figure.ts";
import { recordsOfSize, type Shape } from "./records.ts";

/** Set `SCALE=0.05` for a quick try. */
const SIZE_MB = Number(process.env.SCALE ?? 1);
const SIZE_BYTES = SIZE_MB * 1e6;
/** A document this many times as large shows whether the time grows in proportion. */
const GROWTH = 4;

const jsonOf = (shape: Shape, bytes: number): string => JSON.stringify(recordsOfSize(shape, bytes));
const toAuto = (json: string) => (): Promise<unknown> => prepare(json, { from: "json", to: "auto" });

async function againstOneCount(shape: Shape): Promise<Figure[]> {
  const json = jsonOf(shape, SIZE_BYTES);
  const [auto, count] = await race([toAuto(json), () => countTokens(json)], 7);
  const [larger] = await race([toAuto(jsonOf(shape, GROWTH * SIZE_BYTES))], 1);
  return [
    ratio(`auto, ${shape}, ${SIZE_MB} MB, against one count`, auto, count, 6),
    ratio(`auto, ${shape}, ${GROWTH * SIZE_MB} MB against ${SIZE_MB} MB`, larger, auto),
  ];
}

async function withoutBreaks(): Promise<Figure[]> {
  const next = random(1);
  const base64 = (): string =>
    Buffer.from(Uint8Array.from({ length: 0.75 * SIZE_BYTES }, () => next() * 256)).toString("base64");
  const json = jsonOf("flat", SIZE_BYTES);
  const samples = [base64(), base64(), base64()];
  const tasks = [
    () => countTokens("a".repeat(SIZE_BYTES)),
    () => countTokens(samples.pop() as string),
    () => countTokens(json),
  ];
  const [letter, encoded, records] = await race(tasks, samples.length);
  return [
    ratio(`counting ${SIZE_MB} MB of one letter, against as much of records`, letter, records),
    ratio(`counting ${SIZE_MB} MB of base64, against as much of records`, encoded, records),
  ];
}

/** `to: "auto"` against one count of the minified document, and counts of text with no breaks. */
export async function run(): Promise<Figure[]> {
  return [...(await againstOneCount("flat")), ...(await againstOneCount("nested")), ...(await withoutBreaks())];
}
