import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createProtector } from "../src/protect/protector.ts";
import { type Figure, sharedFolder } from "./figure.ts";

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

export async function run(): Promise<Figure[]> {
  const folder = sharedFolder("detection");
  return folder === undefined ? [] : [...recall(folder), falseAlarms(folder)];
}
