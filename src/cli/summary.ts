import type { Report, TokenCounts } from "../pipeline/report.ts";
import { grouped } from "./terminal.ts";

export const FORMAT_NAMES: Record<string, string> = {
  json: "JSON",
  "json-compact": "minified JSON",
  jsonl: "JSON Lines",
  toon: "TOON",
  csv: "CSV",
  tsv: "TSV",
  yaml: "YAML",
};

export type Row = [label: string, count: number, note?: string];

/** Lines up labels on the left and counts on the right. */
export function table(rows: Row[]): string[] {
  const labelWidth = rows.reduce((widest, [label]) => Math.max(widest, label.length), 0);
  const countWidth = rows.reduce((widest, [, count]) => Math.max(widest, grouped(count).length), 0);
  return rows.map(([label, count, note = ""]) =>
    `  ${label.padEnd(labelWidth)}  ${grouped(count).padStart(countWidth)}  ${note}`.trimEnd(),
  );
}

function change(output: number, base: number, name: string): string {
  const percent = ((Math.abs(base - output) / Math.max(base, 1)) * 100).toFixed(1);
  return `${percent}% ${output <= base ? "fewer" : "more"} than ${name}`;
}

function tokenLines({ tokenizer, input, json, output, formats = {} }: TokenCounts, format: string): string[] {
  const name = (key: string): string => FORMAT_NAMES[key] ?? key;
  const changes = [
    ...(input === undefined ? [] : [change(output, input, "the input")]),
    change(output, json, "minified JSON"),
  ];
  const others = Object.entries(formats).filter(([key]) => key !== format);
  const lines = table([
    ...(input === undefined ? [] : [["Input", input] as [string, number]]),
    ["Input as minified JSON", json],
    [`Output as ${name(format)}`, output, changes.join(", ")],
    ...others.map(([key, count]): [string, number, string] => [`Output as ${name(key)}`, count, "not chosen"]),
  ]);
  const couldSave = format === "toon" && others.length === 0 && output > json * 0.8;
  return [
    `Tokens (${tokenizer})`,
    ...lines,
    ...(couldSave ? ["--to auto takes the cheapest of TOON, dense and minified JSON."] : []),
  ];
}

export function formulaNotice(cells: number): string {
  const subject = cells === 1 ? "1 cell starts" : `${grouped(cells)} cells start`;
  return `${subject} like a formula, and got a leading apostrophe. --no-escape-formulas leaves such cells as they are.`;
}

/** What `--stats` shows. */
export function summaryOf({ tokens, format, findings, cuts }: Report): string {
  const hidden = Object.entries(findings).map(([kind, count]) => `${grouped(count)} ${kind}`);
  return [
    ...(tokens ? tokenLines(tokens, format) : []),
    ...(hidden.length > 0 ? [`Hidden: ${hidden.join(", ")}`] : []),
    ...(cuts.length > 0
      ? [`Cut to the budget in ${grouped(cuts.length)} ${cuts.length === 1 ? "place" : "places"}`]
      : []),
  ].join("\n");
}
