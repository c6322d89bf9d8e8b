/**
 * Knows a cut text when it comes back without its marks. It has two signs. A seam is the lines that meet where a mark
 * was left out. A gap is a sample of all that was shown and of what was missing, which holds where a seam was edited.
 *
 * After lines 1-100 and 401-450 were shown, a text with lines 99, 100, 401 and 402 in a row has a seam.
 */
import { cutMarksIn } from "../budget/marks.ts";
import { detached } from "../value/detached.ts";
import { isNumbered, readingsOf, stretchesOf, wordPairsOf } from "./unwrap.ts";

/** Samples of lines or of pairs of words, each of which was only shown or only missing. */
export interface Gap {
  /** Shown before the first cut. */
  before: string[];
  /** Shown after it. It is empty where the cut reaches the file's end, and only a tool's own words follow. */
  after: string[];
  missing: string[];
}

/** How many lines on each side of a cut identify it. */
const SEAM_LINES = 2;
/** A model may put a comment such as "rest unchanged" in a mark's place. */
const MAX_LINES_IN_SEAM = 2;
const SAMPLE_LINES = 24;
const MIN_SHOWN_LINES = 4;
const MAX_LINES_FOR_PAIRS = 1000;
/** A text with fewer of the missing lines has them by chance. */
const MAX_SHARE_OF_MISSING = 0.25;

function seamsAt(lines: string[], start: number): string[] {
  const seams: string[] = [];
  const gap = start + SEAM_LINES;
  for (let between = 0; between <= MAX_LINES_IN_SEAM && gap + between + SEAM_LINES <= lines.length; between++) {
    seams.push(
      [between, ...lines.slice(start, gap), ...lines.slice(gap + between, gap + between + SEAM_LINES)].join("\n"),
    );
  }
  return seams;
}

export const seamsIn = (lines: string[]): string[] => lines.flatMap((_, start) => seamsAt(lines, start));

/** The seams between runs of lines, less those that the uncut text has too. */
function seamsBetween(runs: string[][], uncut: string[]): string[] {
  const shown = runs.flat();
  const [seams, firstLines] = [new Set<string>(), new Set<string>()];
  let end = 0;
  for (const { length } of runs) {
    end += length;
    if (end < SEAM_LINES || end + SEAM_LINES > shown.length) continue;
    const lines = shown.slice(end - SEAM_LINES, end + SEAM_LINES);
    firstLines.add(lines[0]);
    for (let between = 0; between <= MAX_LINES_IN_SEAM; between++) seams.add([between, ...lines].join("\n"));
  }
  for (const [start, line] of uncut.entries()) {
    if (firstLines.has(line)) for (const seam of seamsAt(uncut, start)) seams.delete(seam);
  }
  return [...seams];
}

function evenlyFrom(items: string[], count: number): string[] {
  const step = Math.ceil(items.length / count);
  return items.filter((_, index) => index % step === 0);
}

const sampleOf = (lines: string[]): string[] => evenlyFrom([...new Set(lines)], SAMPLE_LINES).map(detached);

function gapAmong(runs: string[][], uncut: string[]): Gap[] {
  const shown = new Set(runs.flat());
  const [before, ...rest] = runs.slice(
    Math.max(
      0,
      runs.findIndex(({ length }) => length > 0),
    ),
  );
  const missing = uncut.filter((line) => !shown.has(line));
  const inBefore = new Set(before);
  const after = rest.flat().filter((line) => !inBefore.has(line));
  // Where the lines on one side say nothing of their own, a small edit can't be told from the whole text.
  const isTold = shown.size >= MIN_SHOWN_LINES && rest.length > 0 && (after.length > 0 || rest.flat().length === 0);
  if (!isTold || missing.length === 0) return [];
  return [{ before: sampleOf(before), after: sampleOf(after), missing: sampleOf(missing) }];
}

/** The gap that holds where every line was edited. A few pairs would also be in a text that only speaks of this one. */
function gapInPairs(runs: string[][], uncut: string[]): Gap[] {
  // In their own order, a sample's step may fall on the same place of each line.
  const pairsOf = (lines: string[]): string[] => wordPairsOf(lines).toSorted();
  const gaps = gapAmong(runs.map(pairsOf), pairsOf(evenlyFrom(uncut, MAX_LINES_FOR_PAIRS)));
  return gaps.filter(({ before, after }) => 2 * Math.min(before.length, after.length) > SAMPLE_LINES);
}

/** @param marks Those that the budget put into `written`. */
export function gapTraces(uncut: string, written: string, marks: string[]): { seams: string[]; gaps: Gap[] } {
  const all = stretchesOf(uncut).flat();
  // What a tool says round a numbered file is none of the file.
  const hasNumbers = 2 * all.filter(isNumbered).length > all.length;
  const runs: string[][] = [[]];
  for (const line of stretchesOf(written).flat()) {
    if (cutMarksIn(line).some((mark) => marks.includes(mark))) runs.push([]);
    else runs[runs.length - 1].push(line);
  }
  const readingOfRuns = runs.map((run) => readingsOf(run));
  const runsOfFile = hasNumbers ? runs.map((run) => run.filter(isNumbered)) : runs;
  const readingOfFile = hasNumbers ? runsOfFile.map((run) => readingsOf(run)) : readingOfRuns;
  const readings = readingsOf(all);
  const gapsInLines = readings.flatMap((lines, which) =>
    gapAmong(
      readingOfFile.map((run) => run[which]),
      lines,
    ),
  );
  return {
    seams: readings.flatMap((lines, which) =>
      seamsBetween(
        readingOfRuns.map((run) => run[which]),
        lines,
      ),
    ),
    gaps: gapsInLines.concat(gapInPairs(runsOfFile, all)),
  };
}

/** Whether some lines or pairs are most of what was shown on both sides of a cut, and lack what it left out. */
export function lacksGap(lines: string[], gaps: Gap[]): boolean {
  if (lines.length < MIN_SHOWN_LINES) return false;
  const written = new Set(lines);
  const shareOf = (sample: string[]): number => sample.filter((line) => written.has(line)).length / sample.length;
  const hasMostOf = (sample: string[]): boolean => sample.length === 0 || shareOf(sample) > 0.5;
  return gaps.some(
    (gap) => hasMostOf(gap.before) && hasMostOf(gap.after) && shareOf(gap.missing) < MAX_SHARE_OF_MISSING,
  );
}
