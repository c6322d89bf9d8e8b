import type { Cut } from "../../budget/fit.ts";
import { lineNumberOf } from "../unwrap.ts";

type Range = [first: number, last: number];

const MAX_RANGES = 6;
const ADVICE = "Read them with your own tools, in smaller parts.";

const rangeText = ([first, last]: Range): string => (first === last ? `${first}` : `${first}-${last}`);

/** The numbers that a tool has put before the lines, if they count up as one file's do. */
function ownNumbersOf(lines: string[], ranges: Range[]): Range[] | undefined {
  const numbers = lines.map(lineNumberOf);
  const first = numbers.findIndex((number) => number !== undefined);
  const last = numbers.findLastIndex((number) => number !== undefined);
  if (first < 0 || 2 * (last - first + 1) <= lines.length) return undefined;
  const offset = (numbers[first] as number) - first - 1;
  if (!numbers.slice(first, last + 1).every((number, index) => number === first + index + 1 + offset)) return undefined;
  const inFile = ranges.filter(([start, end]) => end > first && start <= last + 1);
  if (inFile.length === 0) return undefined;
  return inFile.map(([start, end]) => [Math.max(start, first + 1) + offset, Math.min(end, last + 1) + offset]);
}

function rangesOf(cuts: Cut[]): Range[] {
  const ranges: Range[] = [];
  for (const { firstLine, missing } of cuts) {
    if (firstLine === undefined) continue;
    const before = ranges.at(-1);
    if (before?.[1] === firstLine - 1) before[1] += missing;
    else ranges.push([firstLine, firstLine + missing - 1]);
  }
  return ranges;
}

/**
 * Tells an agent that has no `tamis_more` how to get what was cut.
 * @param text The uncut text, if all the cuts are in one.
 */
export function missingLinesHint(text: string | undefined, cuts: Cut[]): string {
  const inResult = rangesOf(cuts);
  if (text === undefined || inResult.length === 0) return `The marked parts are missing. ${ADVICE}`;
  const inFile = ownNumbersOf(text.split("\n"), inResult);
  const ranges = inFile ?? inResult;
  const whole: Range = [ranges[0][0], ranges[ranges.length - 1][1]];
  const listed = ranges.length > MAX_RANGES ? `parts of ${rangeText(whole)}` : ranges.map(rangeText).join(", ");
  return `Missing lines${inFile ? "" : " of this output"}: ${listed}. ${ADVICE}`;
}
