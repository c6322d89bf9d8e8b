// Trains the name tagger, and writes src/protect/tagger/weights.ts. The same corpora always give the same weights.
//   node scripts/tagger/train.mjs <the folder of corpora>
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { scriptMarkOf, spellingOf } from "../../src/protect/kinds/people/spelling.ts";
import { LANGUAGES } from "../../src/protect/languages/list.ts";
import { Cues } from "../../src/protect/tagger/cues.ts";
import { featureOfSpelling } from "../../src/protect/tagger/word-features.ts";
import { ownTexts, trainingCorpora } from "./corpora.mjs";
import { Examples } from "./examples.mjs";
import { Fitting } from "./fit.mjs";
import { impersonalFiles } from "./impersonal.mjs";
import { MadeUp } from "./made-up.mjs";
import { weightsOf } from "./pack.mjs";
import { Random } from "./random.mjs";

const SETTINGS = {
  seed: 1,
  passes: 6,
  wordFeatures: 20_000,
  wordSize: 12,
  hiddenSize: 64,
  rate: 0.003,
  wordRate: 0.002,
  decay: 0.02,
  wordDecay: 0.4,
  dropout: 0.25,
  hiddenDropout: 0.35,
  otherWeight: 0.5,
  fullNameWeight: 3,
  thingWeight: 2,
  wordStep: 0.03,
  /** How often a listed name is read as if no list had it. */
  unlistedShare: { real: 0.45, madeUp: 0.6, values: 0.2 },
  /** How much of each source a pass takes. Above 1 it is repeated. */
  shares: {
    wnut: 0.7,
    twitter: 0.7,
    wikigold: 1,
    germeval: 1,
    norne: 0.5,
    europeanaDe: 0.15,
    europeanaFrNl: 0.2,
    meddocan: 0.1,
    judgments: 0.5,
    own: 1,
  },
  swappedShare: 1,
  ownSwappedShare: 0.7,
  announcements: 2500,
  values: 7000,
  forms: 2500,
  headings: 4000,
  ownAmongShort: 0.3,
  linesPerFile: 1200,
  openings: 12_000,
  stringsPerFile: 250,
  ...JSON.parse(process.env.SETTINGS ?? "{}"),
};

const MAX_STRING_LENGTH = 400;

const [folder, output = new URL("../../src/protect/tagger/weights.ts", import.meta.url)] = process.argv.slice(2);
if (folder === undefined) throw new Error("Name the folder of corpora. docs/people.md says what it holds.");
const random = new Random(SETTINGS.seed);
const sources = {
  ...trainingCorpora(folder),
  own: ownTexts(process.env.OWN ?? fileURLToPath(new URL("text", import.meta.url))),
};
if (process.env.HOLD)
  for (const n of ["wnut", "germeval"]) sources[n] = sources[n].slice(0, -Math.min(900, sources[n].length >> 2));
// A value of one word is never read as prose.
const impersonal = impersonalFiles(join(folder, "negatives/train")).map((file) => ({
  ...file,
  strings: file.strings.filter((text) => text.includes(" ")),
}));
const madeUp = new MadeUp(random, [sources.own, sources.wikigold, sources.germeval].flat());
const examples = new Examples(new Cues(LANGUAGES.map(({ names }) => names)));

const hasPerson = ({ labels }) => labels.some(({ label }) => label === "PER");
const sampleOf = (list, share) => list.flatMap((item) => Array(Math.floor(share + random.next())).fill(item));
const times = (count, make) => Array.from({ length: count }, make);

function runsOf(texts, unlistedShare, marksOthers = true) {
  return texts
    .flatMap((text) => examples.runsIn(text))
    .map((run) => Object.assign(run, { unlistedShare, marksOthers }));
}

/** Each pass has its own sample of the corpora, and its own made-up names. */
function runsOfPass() {
  const { shares, unlistedShare } = SETTINGS;
  const fromOwn = (count, make, texts = sources.own) => times(count, () => make.call(madeUp, random.pick(texts)));
  const real = Object.entries(sources).flatMap(([name, texts]) => sampleOf(texts, shares[name]));
  const swapped = [
    ...sampleOf(real.filter(hasPerson), SETTINGS.swappedShare),
    ...sampleOf(sources.own, SETTINGS.ownSwappedShare),
  ].map((text) => madeUp.swapped(text));
  const short = random.shuffled([
    ...fromOwn(SETTINGS.announcements, madeUp.announced, sources.own.filter(hasPerson)),
    ...times(SETTINGS.forms, () => madeUp.form()),
    ...fromOwn(SETTINGS.openings, madeUp.reopened),
    ...fromOwn(SETTINGS.headings, madeUp.heading),
    ...sampleOf(sources.own, SETTINGS.ownAmongShort),
  ]);
  const values = [...times(SETTINGS.values, () => madeUp.value()), ...fromOwn(SETTINGS.values / 4, madeUp.heading)];
  const withoutPeople = impersonal.flatMap(({ strings, data }) => {
    const sample = sampleOf(
      strings,
      Math.min(1, (data ? SETTINGS.stringsPerFile : SETTINGS.linesPerFile) / strings.length),
    );
    const texts = sample.map((text) => ({ text: text.slice(0, MAX_STRING_LENGTH), labels: [] }));
    return data ? texts : madeUp.joined(texts);
  });
  return random.shuffled([
    ...runsOf(madeUp.joined([...real, ...short]), unlistedShare.real),
    ...runsOf(madeUp.joined(swapped), unlistedShare.madeUp),
    ...runsOf(values, unlistedShare.values, false),
    ...runsOf(withoutPeople, unlistedShare.real, false),
  ]);
}

/** Gives rows to the commonest features, and to each word its rows. Returns the features' hashes, ascending. */
function chooseFeatures(passes) {
  for (const runs of passes)
    for (const run of runs) for (const word of run.words) word.count = (word.count ?? 0) + 1 / passes.length;
  const counts = new Map();
  for (const { features, unlisted, count } of examples.words.values()) {
    // Many words that share a feature say more for it than one word that comes often.
    for (const hash of new Set([...features, ...unlisted])) counts.set(hash, (counts.get(hash) ?? 0) + count ** 0.8);
  }
  const commonest = [...counts].sort((a, b) => b[1] - a[1]).slice(0, SETTINGS.wordFeatures);
  const hashes = commonest.map(([hash]) => hash).sort((a, b) => a - b);
  const rowOf = new Map(hashes.map((hash, row) => [hash, row]));
  const rowsOf = (features) => features.map((hash) => rowOf.get(hash)).filter((row) => row !== undefined);
  for (const word of examples.words.values()) {
    word.rows = rowsOf(word.features);
    word.unlistedRows = word.unlisted === word.features ? word.rows : rowsOf(word.unlisted);
    word.ownRow = rowOf.get(featureOfSpelling(spellingOf(word.text) + scriptMarkOf(word.text)));
    word.rarity = 0.1 + 2 / (3 + word.count);
  }
  return hashes;
}

const passes = times(SETTINGS.passes, runsOfPass);
const hashes = chooseFeatures(passes);
const fitting = new Fitting(hashes.length, SETTINGS, random);
for (const [index, runs] of passes.entries()) {
  fitting.pass(runs, 1 - index / passes.length, 1 - (index + 1) / passes.length);
  console.error(`Pass ${index + 1} of ${passes.length}: ${runs.length} runs.`);
}
writeFileSync(
  output,
  `// Written by scripts/tagger/train.mjs. It holds numbers and hashes, and no text. NOTICE.md credits the corpora.
import type { Weights } from "./network.ts";

export const WEIGHTS: Weights = ${JSON.stringify(weightsOf(fitting, hashes), undefined, 2)};
`,
);
