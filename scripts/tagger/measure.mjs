// Measures how the built package finds names, on text that the tagger was not trained on.
//   node scripts/tagger/measure.mjs <the folder of corpora> choice|report [another build's index.js]
// Choose thresholds and features by the `choice` sets alone, and publish the figures of the `report` sets.

import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { shifted } from "../../src/text/spans.ts";
import { measuringSets } from "./corpora.mjs";
import { impersonalFiles, stringsIn } from "./impersonal.mjs";
import { score } from "./score.mjs";

const SENTENCES_PER_DOCUMENT = 10;
const MEANS = { "en, de, es, fr, it, nl": /en|de|es|fr|it|nl/, "pt, sv, pl, tr, ru": /pt|sv|pl|tr|ru/ };

const [folder, purpose, build = join(import.meta.dirname, "../../dist/index.js")] = process.argv.slice(2);
if (purpose !== "choice" && purpose !== "report")
  throw new Error('Name the folder of corpora, and "choice" or "report".');
const { createProtector } = await import(pathToFileURL(resolve(build)));

const percent = (share) => `${(100 * share).toFixed(share < 0.03 ? 2 : 1)}%`;
const print = (name, shares) =>
  console.log([name.padEnd(30), ...shares.map((share) => percent(share).padStart(7))].join(" "));

/** A name that is found in one sentence is known in its neighbours, as it would be in a real document. */
function documentsOf(sentences) {
  const documents = [];
  for (const [index, { text, labels }] of sentences.entries()) {
    if (index % SENTENCES_PER_DOCUMENT === 0) documents.push({ text: "", labels: [] });
    const document = documents.at(-1);
    const offset = document.text.length;
    document.labels.push(...labels.map((label) => shifted(label, offset)));
    document.text += `${text}\n`;
  }
  return documents;
}

function hiddenSpans(text, thorough) {
  const protector = createProtector({ mode: "pseudonymize", detect: ["name"], thorough });
  let lengthened = 0;
  return [...protector.protect(text).matchAll(/NAME_\d+/g)].map(({ 0: pseudonym, index }) => {
    const start = index - lengthened;
    const { length } = protector.restore(pseudonym);
    lengthened += pseudonym.length - length;
    return { start, end: start + length };
  });
}

for (const thorough of [false, true]) {
  console.log(`\n${thorough ? "Thorough" : "Default"}: names, lone names, places and firms, other words`);
  const rows = measuringSets(folder)[purpose].map(({ language, name, texts }) => {
    const shares = Object.values(score(documentsOf(texts), (text) => hiddenSpans(text, thorough)));
    print(`${language} ${name}`, shares);
    return { language, shares };
  });
  for (const [name, languages] of Object.entries(MEANS)) {
    const chosen = rows.filter(({ language }) => languages.test(language));
    const meanOf = (_, column) => chosen.reduce((sum, { shares }) => sum + shares[column], 0) / chosen.length;
    print(`Mean of ${name}`, chosen[0].shares.map(meanOf));
  }
}

console.log("\nFiles without people: distinct strings or lines changed");
for (const { name, data, strings } of impersonalFiles(folder, purpose)) {
  const masked = createProtector({ detect: ["name"] }).protect(data ?? strings.join("\n"));
  const kept = new Set(data ? stringsIn(masked) : masked.split("\n"));
  const changed = strings.filter((text) => !kept.has(text)).length;
  console.log(`${name.padEnd(30)} ${percent(changed / strings.length).padStart(7)}  ${changed} of ${strings.length}`);
}
