import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { ownTexts } from "../../scripts/tagger/corpora.mjs";
import { score } from "../../scripts/tagger/score.mjs";
import { SETTINGS, train } from "../../scripts/tagger/training.mjs";
import { Finder } from "../../src/protect/find/finder.ts";
import { nameLikelihood } from "../../src/protect/kinds/people/name-likelihood.ts";
import { withReader } from "../../src/protect/kinds/people/names-in-prose.ts";
import { createProtector } from "../../src/protect/protector.ts";
import { Chain } from "../../src/protect/tagger/chain.ts";
import { eachName } from "../../src/protect/tagger/names.ts";
import { Tagger } from "../../src/protect/tagger/tagger.ts";
import { WEIGHTS } from "../../src/protect/tagger/weights.ts";

const plain = (text) => text.replace(/[«»]/g, "");
const masked = (text) => text.replace(/«.*?»/g, "***");
const mask = (value, options) => createProtector(options).protect(value);

function namesIn(tagger, text) {
  const names = [];
  const thresholds = { inProse: 0.3, outsideProse: 0.3, forProducts: 0.3, besideName: 0.1 };
  withReader(text, (reader) => eachName(tagger, reader, thresholds, (name) => names.push(name)));
  return names;
}

describe("a name in prose", () => {
  it.each([
    "Ontem «Joaquim Sarmento» assinou o contrato em Coimbra.",
    "Hälsa «Annika Sundqvist» från oss i Göteborg.",
    "Wczoraj rozmawiałem z «Markiem Zawadzkim» w Krakowie.",
    "Faturayı dün «Emine Karakaya» onayladı.",
    "Вчера мы говорили с «Ириной Соколовой» в Москве.",
    "Der Vertrag wurde von «Wiebke Ostendorf» an die Buchhaltung geschickt.",
    "Nach Angaben der Ministerin «Hannelore Brandauer» steigen die Kosten.",
    "Il sindaco «Ottavio Scarpellini» ha inaugurato il ponte.",
    "Gisteren belde «Maaike van der Linden» over de factuur.",
    "请把文件发给 «Laura Whitfield» 谢谢",
    "hey its «nadia brennan» again, still no refund",
    "Thanks to «Ana Ruiz», «Tom Oakes» and «Wei Zhang» for the review.",
  ])("is hidden, without the words beside it: %j", (text) => {
    expect(mask(plain(text))).toBe(masked(text));
  });

  it("is found however its accents are written", () => {
    const text = "Wczoraj dzwonił Paweł Wiśniewski z biura.";
    expect(mask(text.normalize("NFD"))).toBe("Wczoraj dzwonił *** z biura.");
  });

  it("has a score, where a key's finding has none", () => {
    const finder = new Finder({});
    const [found] = finder.inString("Yesterday Maria Okafor called us.", undefined);
    expect(found.score).toBeGreaterThan(0.9);
    expect(finder.inString("Okafor", finder.keys.read("surname").role)).toEqual([{ kind: "name", start: 0, end: 6 }]);
  });

  it("is announced only by the cues of the chosen languages", () => {
    const isAnnounced = (languages) =>
      new Finder({ languages }).inString("Gestern war Herr Okafor da.", undefined)[0]?.isAnnounced === true;
    expect([isAnnounced(["de"]), isAnnounced(["en"])]).toEqual([true, false]);
  });
});

describe("a part that is also a word or a place", () => {
  const later = "They agreed, and the keys went to the Park's porter.";

  it("spreads from a key and from a title", () => {
    expect(mask({ full_name: "Yuna Park", later }).later).not.toContain("Park");
    expect(mask(["We wrote to Dr. Yuna Park today.", later])[1]).not.toContain("Park");
  });

  it("doesn't spread from a score alone", () => {
    expect(mask(["Yesterday Yuna Park said no.", later])).toEqual(["Yesterday *** said no.", later]);
  });
});

it("keeps a word that no list has out of identifiers, unless a title makes it sure", () => {
  const code = "import Quandle_Client from 'lib/Quandle'";
  expect(mask(["Then Maria Quandle said no.", code, "(Quandle)"])).toEqual(["Then *** said no.", code, "(***)"]);
  expect(mask(["Dear Mrs Quandle, hello.", code])[1]).not.toContain("Quandle");
});

it("tells whole values that are names from those that aren't", () => {
  for (const name of ["Alice", "maria garcia", "OKAFOR, GRACE", "Иван Петров", "Dr. Jan de Vries"])
    expect(nameLikelihood(name), name).toBeGreaterThan(0.5);
  for (const thing of ["Wireless Mouse", "Platform Team", "New York", "v1.2", ""])
    expect(nameLikelihood(thing), thing).toBeLessThan(0.1);
});

const sentences = ownTexts().map(({ text }) => text);
const anyText = fc
  .array(fc.oneof(fc.constantFrom(...sentences.slice(0, 3000)), fc.string({ unit: "binary" })), { maxLength: 6 })
  .map((texts) => texts.join(" "));

it("hides with thorough every word that it hides without", async () => {
  const [usual, thorough] = [false, true].map((isOn) => new Finder({ detect: ["name"], thorough: isOn }));
  const property = fc.property(anyText, (text) => {
    const wider = thorough.inPlainText(text);
    for (const { start, end } of usual.inPlainText(text))
      expect(wider.some((span) => span.start < end && span.end > start)).toBe(true);
  });
  await fc.assert(property, { seed: 23, numRuns: 300 });
});

it("scores a text the same whatever it has read before", async () => {
  const used = new Tagger(WEIGHTS);
  for (const text of sentences) namesIn(used, text);
  const property = fc.property(anyText, (text) => {
    expect(namesIn(used, text)).toEqual(namesIn(new Tagger(WEIGHTS), text));
  });
  await fc.assert(property, { seed: 23, numRuns: 40 });
});

it("gives each word of a chain the probability that all labellings add up to", async () => {
  const scores = fc.integer({ min: -80, max: 80 }).map((tenths) => tenths / 10);
  const property = fc.property(fc.array(fc.tuple(scores, scores), { minLength: 1, maxLength: 7 }), (words) => {
    const chain = new Chain();
    chain.ownScores.set(words.map(([own]) => own));
    chain.linkScores.set(words.map(([, link]) => link));
    chain.solve(words.length);
    const sums = words.map(() => 0);
    let total = 0;
    for (let bits = 0; bits < 2 ** words.length; bits++) {
      const isName = (at) => (at >= 0 ? (bits >> at) & 1 : 0);
      const weight = Math.exp(
        words.reduce((sum, [own, link], at) => sum + isName(at) * (own + isName(at - 1) * link), 0),
      );
      total += weight;
      for (const at of words.keys()) sums[at] += isName(at) * weight;
    }
    for (const at of words.keys()) expect(chain.probabilities[at]).toBeCloseTo(sums[at] / total, 9);
  });
  await fc.assert(property, { seed: 23, numRuns: 200 });
});

it("has weights of at most 300 KB gzipped", () => {
  const file = readFileSync(new URL("../../src/protect/tagger/weights.ts", import.meta.url));
  expect(gzipSync(file).length).toBeLessThanOrEqual(300_000);
});

describe("training", () => {
  const texts = ownTexts();
  const counts = { announcements: 40, forms: 40, openings: 40, headings: 40, values: 40 };
  const settings = {
    ...SETTINGS,
    ...counts,
    passes: 3,
    wordFeatures: 2000,
    hiddenSize: 16,
    rate: 0.02,
    wordRate: 0.02,
  };
  const trained = (seed) => train({ own: texts.filter((_, index) => index % 8 === 0) }, [], { ...settings, seed });

  it("needs no corpus to learn, and gives the same weights for the same seed", () => {
    const weights = trained(1);
    const tagger = new Tagger(weights);
    const others = texts.filter((_, index) => index % 8 === 4);
    const { names, otherWords } = score(others, (text) => namesIn(tagger, text));
    expect(names).toBeGreaterThan(0.6);
    expect(otherWords).toBeLessThan(0.05);
    expect(trained(1)).toEqual(weights);
    expect(trained(2)).not.toEqual(weights);
  });
});
