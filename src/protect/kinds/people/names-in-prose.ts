import { derived, type Words, wordsOf } from "../../languages/words.ts";
import { Cues } from "../../tagger/cues.ts";
import { eachName } from "../../tagger/names.ts";
import { RunReader } from "../../tagger/runs.ts";
import { Tagger } from "../../tagger/tagger.ts";
import { THOROUGH_THRESHOLDS, THRESHOLDS } from "../../tagger/thresholds.ts";
import { WEIGHTS } from "../../tagger/weights.ts";
import type { FindSettings, Report } from "../kind.ts";
import { onFirstUse } from "./patterns.ts";

export const tagger = onFirstUse(() => new Tagger(WEIGHTS));
const cuesOf = derived(({ languages }) => new Cues(languages.map(({ names }) => names)));
const readerOf = derived((words) => new RunReader(cuesOf(words)));
const allWords = onFirstUse(() => wordsOf());

/** The `CUE` bits of a word in any language. */
export const cuesOfWord = (word: string): number => cuesOf(allWords()).of(word);

/** Lends the reader of some languages, or of all, which keeps nothing of the text afterwards. */
export function withReader<Result>(
  text: string,
  read: (reader: RunReader) => Result,
  words: Words = allWords(),
): Result {
  const reader = readerOf(words);
  reader.open(text);
  const result = read(reader);
  reader.open("");
  return result;
}

export function findNames(text: string, report: Report, { isThorough, words }: FindSettings): void {
  const thresholds = isThorough ? THOROUGH_THRESHOLDS : THRESHOLDS;
  const reportAll = (reader: RunReader): void =>
    eachName(tagger(), reader, thresholds, ({ start, end, score, isAnnounced }) =>
      report(start, end, { score, isAnnounced }),
    );
  withReader(text, reportAll, words);
}

export function hasName(text: string, settings: FindSettings): boolean {
  let count = 0;
  findNames(text, () => count++, settings);
  return count > 0;
}
