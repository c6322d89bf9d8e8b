// Turns labelled texts into the runs that the tagger would read, with the features of each word.
import { TRAIT, traitsOf } from "../../src/protect/kinds/people/lexicon.ts";
import { readContext } from "../../src/protect/tagger/context-features.ts";
import { CUE } from "../../src/protect/tagger/cues.ts";
import { REACH, RunReader } from "../../src/protect/tagger/runs.ts";
import { featuresOfWord } from "../../src/protect/tagger/word-features.ts";
import { SHAPE, slotOf } from "../../src/protect/tagger/word-reader.ts";

const ORDINARY = TRAIT.word | TRAIT.common | TRAIT.basic | TRAIT.lowerCase | TRAIT.everyday;
/** Such a word is a name only if a list says so. */
const MOSTLY_WORD = TRAIT.basic | TRAIT.common | TRAIT.everyday;
const BEFORE_NAMES = CUE.titles | CUE.ambiguousTitles | CUE.roles;

export class Examples {
  /** Each distinct word's features, and those that it would have if no list knew it as a name. */
  words = new Map();

  constructor(cues) {
    this.reader = new RunReader(cues);
  }

  wordAt(index) {
    const { words } = this.reader;
    const isThere = index >= 0 && index < words.count;
    const shape = isThere ? words.shapes[slotOf(index)] : 0;
    const text = !isThere ? "" : shape & SHAPE.digit ? "0" : words.textOf(index);
    const key = `${shape}${text}`;
    if (!this.words.has(key)) {
      const traits = traitsOf(text);
      const features = featuresOfWord(text, shape);
      const isProperNoun =
        (traits & ~ORDINARY & ~TRAIT.frequent) !== 0 && !(traits & MOSTLY_WORD) && shape & SHAPE.capital;
      const kept = traits & ORDINARY ? traits & (ORDINARY | TRAIT.frequent) : 0;
      this.words.set(key, {
        text,
        count: 0,
        features,
        unlisted: isProperNoun ? featuresOfWord(text, shape, kept) : features,
      });
    }
    return this.words.get(key);
  }

  /** Some corpora label a title with its name. */
  labelAt(labels, index) {
    const { words, wordCues } = this.reader;
    const [start, end] = [words.starts[slotOf(index)], words.ends[slotOf(index)]];
    const span = labels.find((label) => label.start < end && label.end > start);
    if (span?.label !== "PER") return span?.label;
    const isListed = traitsOf(words.textOf(index)) & (TRAIT.given | TRAIT.surname);
    const cues = wordCues[slotOf(index)] & (isListed ? CUE.titles : BEFORE_NAMES);
    return cues && end - start > 1 && span.end > end + 1 ? undefined : "PER";
  }

  runsIn({ text, labels }) {
    const { reader } = this;
    const runs = [];
    reader.open(text);
    for (let run = reader.next(); run; run = reader.next()) {
      const example = { words: [], contexts: [], labels: [] };
      for (let index = run.first - REACH; index < run.end + REACH; index++) example.words.push(this.wordAt(index));
      for (let index = run.first; index < run.end; index++) {
        const context = [];
        readContext(context, reader, run, index);
        example.contexts.push(Uint16Array.from(context));
        example.labels.push(this.labelAt(labels, index));
      }
      runs.push(example);
    }
    return runs;
  }
}
