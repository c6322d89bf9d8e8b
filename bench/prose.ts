import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { ProtectorOptions } from "../src/protect/options.ts";
import { createProtector } from "../src/protect/protector.ts";
import { built, type Figure, race, ratio, sharedFolder } from "./figure.ts";

interface Labelled {
  text: string;
  labels: { label: string; start: number; end: number }[];
}

/** ../shared/measures/prose.mjs. */
interface Measure {
  fromIob2(file: string): Labelled[];
  score(documents: Labelled[], mask: (text: string) => string): { share(labels: RegExp): number; otherWords: number };
}

const PEOPLE = ["name", "address", "birthdate", "id"];
const OTHER_KINDS = ["email", "phone", "card", "iban", "ssn", "ip", "secret"];
/** The corpus files about products, places and projects (model-labelled). */
const IMPERSONAL = ["github-repos", "k8s-nodes", "opensearch-hits", "penguins", "sarif-cppcheck"];
const PROSE_BYTES = Number(process.env.PROSE_BYTES ?? 4_000_000);

const masking = (options: ProtectorOptions) => (text: string) => createProtector(options).protect(text);

/** Model-written and model-labelled. A line is a language, a tab, and a text with values marked as `[[kind:value]]`. */
function businessSentences(): Labelled[] {
  const lines = readFileSync(new URL("prose-sentences.txt", import.meta.url), "utf8")
    .trim()
    .split("\n");
  return lines.map((line) => {
    const labels: Labelled["labels"] = [];
    let removed = 0;
    const marked = line.split("\t")[1].replaceAll("\\n", "\n");
    const text = marked.replace(/\[\[(\w+):(.*?)\]\]/gs, (mark, label, value, at) => {
      labels.push({ label, start: at - removed, end: at - removed + value.length });
      removed += mark.length - value.length;
      return value;
    });
    return { text, labels };
  });
}

function recall({ score }: Measure, web: Labelled[]): Figure[] {
  const usual = score(web, masking({ detect: ["name"] }));
  const thorough = score(web, masking({ detect: ["name"], thorough: true }));
  const business = score(businessSentences(), masking({ detect: [...PEOPLE, "ssn"] }));
  return [
    { name: "Web text: full names hidden", value: usual.share(/PER-full/), atLeast: 0.65 },
    { name: "Web text: all names hidden", value: usual.share(/PER/) },
    { name: "Web text: other words changed", value: usual.otherWords, atMost: 0.003 },
    { name: "Web text, thorough: full names hidden", value: thorough.share(/PER-full/) },
    { name: "Web text, thorough: all names hidden", value: thorough.share(/PER/), atLeast: 0.75 },
    { name: "Web text, thorough: other words changed", value: thorough.otherWords, atMost: 0.007 },
    { name: "Business sentences: names hidden", value: business.share(/name/), atLeast: 0.9 },
    { name: "Business sentences: whole addresses hidden", value: business.share(/address/), atLeast: 0.85 },
    { name: "Business sentences: ids hidden", value: business.share(/^id/), atLeast: 0.9 },
    { name: "Business sentences: birth dates hidden", value: business.share(/birthdate/) },
  ];
}

function stringsIn(value: unknown): string[] {
  if (typeof value === "string") return [value];
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(stringsIn) : [];
}

function impersonalFiles(folder: string): Figure {
  let [distinct, changed] = [0, 0];
  for (const name of IMPERSONAL) {
    const document = JSON.parse(readFileSync(join(folder, `corpus/${name}.json`), "utf8"));
    const kept = new Set(stringsIn(createProtector({ detect: PEOPLE }).protect(document)));
    const strings = [...new Set(stringsIn(document))];
    distinct += strings.length;
    changed += strings.filter((text) => !kept.has(text)).length;
  }
  const detail = `${changed} of ${distinct}`;
  return { name: "Impersonal files: distinct strings changed", value: changed / distinct, atMost: 0.004, detail };
}

async function speed(web: Labelled[]): Promise<Figure[]> {
  const library = await built<{ createProtector: typeof createProtector }>("index");
  const once = web.map(({ text }) => text);
  const bytes = Buffer.byteLength(once.join(""));
  const rounds = Math.ceil(PROSE_BYTES / bytes);
  const lowerCase = once.map((text) => text.toLowerCase().replace(/[^a-z ,.]/g, ""));
  const protecting = (texts: string[], options: ProtectorOptions) => () => {
    for (let round = 0; round < rounds; round++) library.createProtector(options).protect(texts);
  };
  // Loading the lists and compiling the expressions is paid once in a process.
  protecting(once, { thorough: true })();
  const [usual, thorough, lower, lowerWithout] = await race([
    protecting(once, {}),
    protecting(once, { thorough: true }),
    protecting(lowerCase, {}),
    protecting(lowerCase, { detect: OTHER_KINDS }),
  ]);
  const perSecond = (milliseconds: number): number => (bytes * rounds) / milliseconds / 1000;
  return [
    { name: "Web text, every kind: MB/s", value: perSecond(usual), atLeast: 3 },
    { name: "Web text, every kind, thorough: MB/s", value: perSecond(thorough), atLeast: 3 },
    ratio("No capital or digit: time against not looking for people", lower, lowerWithout, 1.15),
  ];
}

export async function run(): Promise<Figure[]> {
  const folder = sharedFolder("prose");
  if (folder === undefined) return [];
  const measure: Measure = await import(pathToFileURL(join(folder, "measures/prose.mjs")).href);
  const web = measure.fromIob2(readFileSync(join(folder, "pii/en_ewt-ud-dev.iob2"), "utf8"));
  return [...recall(measure, web), impersonalFiles(folder), ...(await speed(web))];
}
