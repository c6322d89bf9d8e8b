import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createProtector } from "../src/protect/protector.ts";
import { HOSTILE_PIECES } from "../test/protect/hostile-texts.ts";
import { type Figure, race, sharedFolder } from "./figure.ts";

/** The labels of the sample, each with its kind and the share that must be hidden. */
const TARGETS: Record<string, [kind: string, atLeast: number]> = {
  EMAIL_ADDRESS: ["email", 0.98],
  CREDIT_CARD: ["card", 0.98],
  IBAN_CODE: ["iban", 0.98],
  US_SSN: ["ssn", 0.98],
  IP_ADDRESS: ["ip", 0.98],
  PHONE_NUMBER: ["phone", 0.8],
};

/** The corpus files that do hold emails, IP addresses, credentials or people's details (model-labelled). */
const PERSONAL = /^(?:aws|docker|fhir|har|jira|k8s|openapi|zipkin)-/;

/** Names and addresses are measured in prose.ts. */
const BY_FORM = ["secret", "email", "phone", "card", "iban", "ssn", "ip"] as const;

interface Sample {
  full_text: string;
  spans: { entity_type: string; entity_value: string; start_position: number }[];
}

/** Which characters of a text are hidden. The vault tells what each pseudonym replaced. */
function hiddenCharacters(text: string): boolean[] {
  const protector = createProtector({ mode: "pseudonymize" });
  const pieces = protector.protect(text).split(/([A-Z]+_\d+)/);
  const { pseudonyms } = protector.vault.toJSON();
  return pieces.flatMap((piece) => {
    const real = Object.hasOwn(pseudonyms, piece) ? pseudonyms[piece] : undefined;
    return Array<boolean>(typeof real === "string" ? real.length : piece.length).fill(real !== undefined);
  });
}

export function recall(folder: string): Figure[] {
  const samples: Sample[] = JSON.parse(readFileSync(join(folder, "pii/presidio-synth-v2.json"), "utf8"));
  const outcomes = samples.flatMap(({ full_text: text, spans }) => {
    const hidden = hiddenCharacters(text);
    return spans.map(({ entity_type: label, entity_value: value, start_position: codePoints }) => {
      const start = [...text].slice(0, codePoints).join("").length;
      return { label, isHidden: value.split("").every((_, at) => hidden[start + at]) };
    });
  });
  return Object.entries(TARGETS).map(([label, [kind, atLeast]]) => {
    const all = outcomes.filter((outcome) => outcome.label === label);
    const count = all.filter(({ isHidden }) => isHidden).length;
    return {
      name: `Share wholly hidden: ${kind}`,
      value: count / all.length,
      atLeast,
      detail: `${count} of ${all.length}`,
    };
  });
}

/** Every distinct string and key of a document, and what masking makes of those that it changes. */
export function stringChanges(
  document: unknown,
  protector = createProtector(),
): { distinct: number; changes: Map<string, string> } {
  const strings = new Set<string>();
  const changes = new Map<string, string>();
  const compare = (before: unknown, after: unknown): void => {
    if (typeof before === "object" && before !== null) {
      const entries = Object.entries(after as object);
      Object.entries(before).forEach(([key, value], index) => {
        if (!Array.isArray(before)) compare(key, entries[index][0]);
        compare(value, entries[index][1]);
      });
      return;
    }
    if (typeof before === "string") strings.add(before);
    if (before !== after) changes.set(String(before), String(after));
  };
  compare(document, protector.protect(document));
  return { distinct: strings.size, changes };
}

export function readCorpus(folder: string): { name: string; document: unknown }[] {
  return readdirSync(join(folder, "corpus"))
    .filter((name) => /\.jsonl?$/.test(name))
    .map((name) => {
      const text = readFileSync(join(folder, "corpus", name), "utf8");
      return { name, document: JSON.parse(name.endsWith("l") ? `[${text.trim().split("\n").join(",")}]` : text) };
    });
}

export function falseAlarms(folder: string): Figure {
  const files = readCorpus(folder).filter(({ name }) => !PERSONAL.test(name));
  const results = files.map(({ document }) => stringChanges(document, createProtector({ detect: BY_FORM })));
  const distinct = results.reduce((sum, result) => sum + result.distinct, 0);
  const changed = results.flatMap(({ changes }) => [...changes.keys()]);
  const list = changed.map((text) => `; ${JSON.stringify(text.slice(0, 60))}`).join("");
  return {
    name: "Share of distinct strings changed in files without personal data",
    value: changed.length / distinct,
    atMost: 0.001,
    detail: `${changed.length} of ${distinct} in ${files.length} files${list}`,
  };
}

const MAX_SOURCE_CHARS = 600_000;
const MAX_PACKAGE_LINES = 60_000;
const MAX_MEAN_LINE_CHARS = 200;

/** The distinct source files under a folder that speak of passwords, tokens or secrets, without minified ones. */
function* sourcesUnder(folder: string): Generator<string> {
  const linesByPackage = new Map<string, number>();
  const seen = new Set<string>();
  for (const entry of readdirSync(folder, { recursive: true, withFileTypes: true })) {
    if (!entry.isFile() || !/\.(?:js|ts|py)$/.test(entry.name)) continue;
    const path = join(entry.parentPath, entry.name);
    const name = /^[\\/]*((?:@[^\\/]+.)?[^\\/]+)/.exec(path.slice(folder.length))?.[1] ?? "";
    if ((linesByPackage.get(name) ?? 0) > MAX_PACKAGE_LINES) continue;
    const text = readFileSync(path, "utf8");
    const lines = text.split("\n").length;
    if (text.length > Math.min(MAX_SOURCE_CHARS, lines * MAX_MEAN_LINE_CHARS)) continue;
    if (seen.has(text) || !/password|token|secret/i.test(text)) continue;
    seen.add(text);
    linesByPackage.set(name, (linesByPackage.get(name) ?? 0) + lines);
    yield text;
  }
}

/** Lines of installed packages that change. Their authors' names and emails, and IP addresses, are real findings. */
function changedSource(): Figure {
  const folders = [join(import.meta.dirname, "../node_modules/"), process.env.PYTHON_SOURCES ?? []].flat();
  const protector = createProtector({ detect: ["secret", "phone", "card", "iban", "ssn"] });
  let lines = 0;
  let changed = 0;
  for (const text of folders.flatMap((folder) => [...sourcesUnder(folder)])) {
    const kept = new Set(protector.protect(text).split("\n"));
    const before = text.split("\n");
    lines += before.length;
    changed += before.filter((line) => !kept.has(line)).length;
  }
  const detail = `${changed} of ${lines}`;
  return { name: "Changed lines in 20,000 of source code", value: (changed / lines) * 20_000, atMost: 1, detail };
}

/** The worst growth of time when a hostile text gets eight times as long. Quadratic time would give 64. */
async function hostileGrowth(): Promise<Figure> {
  const protector = createProtector();
  const growths: [growth: number, piece: string][] = [];
  for (const piece of HOSTILE_PIECES) {
    const [short, long] = [20_000, 160_000].map((size) => `x 1234567 \n${piece.repeat(size / piece.length)}</a>`);
    const [shortMs, longMs] = await race([() => protector.protect(short), () => protector.protect(long)], 3);
    growths.push([longMs / Math.max(shortMs, 1), piece]);
  }
  const [[value, piece]] = growths.sort(([a], [b]) => b - a);
  return {
    name: "Time for 8 times as much hostile text",
    value,
    atMost: 16,
    detail: `worst: ${JSON.stringify(piece)}`,
  };
}

export async function run(): Promise<Figure[]> {
  const folder = sharedFolder("detection");
  const ofSamples = folder === undefined ? [] : [...recall(folder), falseAlarms(folder)];
  return [...ofSamples, changedSource(), await hostileGrowth()];
}
