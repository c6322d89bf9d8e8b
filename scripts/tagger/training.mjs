import { TRAIT, traitsOf } from "../../src/protect/kinds/people/lexicon.ts";
import { scriptMarkOf, spellingOf } from "../../src/protect/kinds/people/spelling.ts";
import { LANGUAGES } from "../../src/protect/languages/list.ts";
import { Cues } from "../../src/protect/tagger/cues.ts";
import { featureOfSpelling } from "../../src/protect/tagger/word-features.ts";
import { Examples } from "./examples.mjs";
import { Fitting } from "./fit.mjs";
import { MadeUp } from "./made-up.mjs";
import { weightsOf } from "./pack.mjs";
import { Random } from "./random.mjs";

export const SETTINGS = {
  seed: 4,
  passes: 10,
  /** How many word features get weights. */
  wordFeatures: 24_000,
  /** Both are multiples of four. */
  wordSize: 12,
  hiddenSize: 64,
  /** How finely the word features' weights are kept. */
  wordStep: 0.03,
  rate: 0.003,
  wordRate: 0.002,
  decay: 0.02,
  wordDecay: 0.4,
  /** The shares of word features and of hidden units that are left out at each step. */
  dropout: 0.25,
  hiddenDropout: 0.35,
  /** How much a mistake counts in a full name, in a place or a firm, in code or a log, and in telling those from other words. */
  fullNameWeight: 2,
  thingWeight: 2.5,
  codeWeight: 3,
  otherWeight: 0.5,
  /** How often a listed name is read as if no list had it. The lists have all names that were made up from them. */
  unlistedShare: { real: 0.45, swapped: 0.6, values: 0.2 },
  /** How much of each source a pass takes. Old newspapers and clinical forms repeat themselves. Default: all. */
  shares: {
    wnut: 1.5,
    twitter: 1.2,
    wikigold: 2,
    norne: 0.4,
    europeanaDe: 0.1,
    europeanaFrNl: 0.1,
    meddocan: 0.1,
    judgments: 0.4,
  },
  ownSwappedShare: 0.7,
  ownAmongShortShare: 0.3,
  /** How many made-up texts of each sort a pass has. */
  announcements: 3500,
  forms: 2500,
  openings: 12_000,
  headings: 3000,
  values: 11_000,
  /** How much a pass takes of each file without people. */
  stringsPerFile: 1200,
  passagesOfCode: 450,
  passagesOfDocs: 300,
  remarkShare: 0.05,
};

const MAX_STRING_LENGTH = 500;
const LINES_PER_PASSAGE = 8;

const hasPerson = ({ labels }) => labels.some(({ label }) => label === "PER");
const unlabelled = (text) => ({ text: text.slice(0, MAX_STRING_LENGTH), labels: [] });
const times = (count, make) => Array.from({ length: count }, make);

/** Code and its manuals have people in their examples and their thanks. */
function withoutExamplesOfPeople(file) {
  const isGivenName = (word) => (traitsOf(word) & (TRAIT.given | TRAIT.common | TRAIT.thing)) === TRAIT.given;
  const mayHavePerson = (line) => line.match(/\b[A-Z][a-z]{2,}\b/g)?.some(isGivenName);
  return file.data ? file : { ...file, strings: file.strings.filter((line) => !mayHavePerson(line)) };
}

/** Each pass has its own sample of the corpora, and its own made-up names. */
function runsOfPass({ sources, impersonal, settings, random, madeUp, examples }) {
  const sampleOf = (list, share) => list.flatMap((item) => Array(Math.floor(share + random.next())).fill(item));
  const fromOwn = (count, make, texts = sources.own) => times(count, () => make.call(madeUp, random.pick(texts)));
  const runsOf = (texts, how) => texts.flatMap((text) => examples.runsIn(text)).map((run) => Object.assign(run, how));

  const real = Object.entries(sources).flatMap(([name, texts]) => sampleOf(texts, settings.shares[name] ?? 1));
  const messages = impersonal.flatMap(({ name, strings }) => (name.startsWith("ui-") ? strings.map(unlabelled) : []));
  const toSwap = [...real.filter(hasPerson), ...sampleOf(sources.own, settings.ownSwappedShare)];
  const swapped = toSwap.map((text) => madeUp.swapped(text));
  const short = random.shuffled([
    ...fromOwn(settings.announcements, madeUp.announced, sources.own.filter(hasPerson)),
    ...times(settings.forms, () => madeUp.form()),
    ...fromOwn(settings.openings, madeUp.reopened),
    ...fromOwn(settings.openings / 4, madeUp.reopened, real),
    ...fromOwn(messages.length && settings.openings / 2, madeUp.reopened, messages),
    ...fromOwn(settings.headings, madeUp.heading),
    ...sampleOf(sources.own, settings.ownAmongShortShare),
  ]);
  const values = [...times(settings.values, () => madeUp.value()), ...fromOwn(settings.values / 4, madeUp.heading)];
  const stringsOf = (strings) => {
    // A value of one word is never read as prose.
    const phrases = strings.filter((text) => text.includes(" "));
    return sampleOf(phrases, Math.min(1, settings.stringsPerFile / phrases.length)).map(unlabelled);
  };
  const passageOf = (lines) => {
    const first = Math.floor(random.next() * lines.length);
    const passage = unlabelled(lines.slice(first, first + LINES_PER_PASSAGE).join("\n"));
    // Comments and logs do name people.
    return random.chance(settings.remarkShare) ? madeUp.withRemark(passage, random.pick(swapped)) : passage;
  };
  const withoutPeople = impersonal.flatMap(({ strings, data, isCode }) => {
    const count = isCode ? settings.passagesOfCode : settings.passagesOfDocs;
    const texts = data ? stringsOf(strings) : times(count, () => passageOf(strings));
    return runsOf(texts, { unlistedShare: 0, marksOthers: false, weightIfNoName: isCode ? settings.codeWeight : 1 });
  });
  const { unlistedShare } = settings;
  return random.shuffled([
    ...runsOf(madeUp.joined([...real, ...short]), { unlistedShare: unlistedShare.real, marksOthers: true }),
    ...runsOf(madeUp.joined(swapped), { unlistedShare: unlistedShare.swapped, marksOthers: true }),
    ...runsOf(
      values.map((value) => (random.chance(0.05) ? madeUp.amidOtherScript(value) : value)),
      { unlistedShare: unlistedShare.values, marksOthers: false },
    ),
    ...withoutPeople,
  ]);
}

/** Gives rows to the commonest features, and to each word its rows. Returns the features' hashes, ascending. */
function chooseFeatures(words, passes, featureCount) {
  for (const run of passes.flat()) for (const word of run.words) word.count += 1 / passes.length;
  const counts = new Map();
  for (const { features, unlisted, count } of words) {
    // Many words that share a feature say more for it than one word that comes often.
    for (const hash of new Set([...features, ...unlisted])) counts.set(hash, (counts.get(hash) ?? 0) + count ** 0.8);
  }
  const commonest = [...counts].sort((a, b) => b[1] - a[1]).slice(0, featureCount);
  const hashes = commonest.map(([hash]) => hash).sort((a, b) => a - b);
  const rowOf = new Map(hashes.map((hash, row) => [hash, row]));
  const rowsOf = (features) => features.map((hash) => rowOf.get(hash)).filter((row) => row !== undefined);
  for (const word of words) {
    word.rows = rowsOf(word.features);
    word.unlistedRows = word.unlisted === word.features ? word.rows : rowsOf(word.unlisted);
    word.ownRow = rowOf.get(featureOfSpelling(spellingOf(word.text) + scriptMarkOf(word.text)));
    // The rarer a word is, the more often it stands in for those that were never met.
    word.unknownShare = 0.1 + 2 / (3 + word.count);
  }
  return hashes;
}

/**
 * Gives the tagger's weights.
 * @param sources Labelled texts by their corpus, with the project's under `own`.
 * @param files Files without people.
 */
export function train(sources, files, settings, onPass) {
  const random = new Random(settings.seed);
  const madeUp = new MadeUp(random, [sources.own, sources.wikigold ?? [], sources.germeval ?? []].flat());
  const examples = new Examples(new Cues(LANGUAGES.map(({ names }) => names)));
  const impersonal = files.map(withoutExamplesOfPeople);
  const passes = times(settings.passes, () => runsOfPass({ sources, impersonal, settings, random, madeUp, examples }));
  const hashes = chooseFeatures([...examples.words.values()], passes, settings.wordFeatures);
  const fitting = new Fitting(hashes.length, settings, random);
  for (const [index, runs] of passes.entries()) {
    fitting.pass(runs, 1 - index / passes.length, 1 - (index + 1) / passes.length);
    onPass?.(index + 1, runs.length);
  }
  return weightsOf(fitting, hashes);
}
