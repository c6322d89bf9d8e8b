// The stages of `prepare`, taken one at a time, so that a change redoes only those after it.
import { parseJson } from "../../src/formats/json/parser.ts";
import { writeJson } from "../../src/formats/json/write.ts";
import { givesText, readFormat } from "../../src/formats/table.ts";
import { renderer } from "../../src/pipeline/fit.ts";
import { documentOf } from "../../src/pipeline/inspect.ts";
import { needsOf } from "../../src/pipeline/needs.ts";
import { OUTPUT_FORMATS, type PrepareOptions, type TextFormat } from "../../src/pipeline/options.ts";
import { prepareInMemory } from "../../src/pipeline/prepare.ts";
import { render } from "../../src/pipeline/render.ts";
import type { Report } from "../../src/pipeline/report.ts";
import { readRules } from "../../src/pipeline/rules-file.ts";
import { loadWriter } from "../../src/pipeline/write.ts";
import { createProtector } from "../../src/protect/protector.ts";
import { MemoryVault } from "../../src/protect/vault/vault.ts";
import { type Counter, loadCounter } from "../../src/tokens/count.ts";
import { TamisError, type Warning } from "../../src/value/errors.ts";
import type { Value } from "../../src/value/value.ts";
import { failureOf } from "../failure.ts";
import {
  type Counts,
  type LongText,
  longText,
  type Output,
  type PathNode,
  type PrepareTask,
  type Update,
} from "../messages.ts";
import { bytesOf, textOf } from "../source.ts";
import { Memo } from "./memo.ts";
import { partsOf, pathsGone } from "./parts.ts";

interface Read {
  value: Value;
  warnings: Warning[];
}

interface Edited {
  value: Value;
  report: Report;
  patch: LongText;
  operations: number;
  vault: MemoryVault;
  exposed: number;
}

const reads = new Memo<Read>();
const maps = new Memo<PathNode>();
const edits = new Memo<Edited>();
const outputs = new Memo<Output>();
const inputCounts = new Memo<number | null>();
const formatCounts = new Memo<number | null>();

async function read({ input, from }: PrepareTask): Promise<Read> {
  const warnings: Warning[] = [];
  return { value: await documentOf(await bytesOf(input), { from }, warnings), warnings };
}

const hiddenIn = ({ findings }: Report): number => Object.values(findings).reduce((sum, count) => sum + count, 0);

async function edit(document: Value, rulesText: string, { key, from }: PrepareTask): Promise<Edited> {
  const file = readRules(rulesText);
  // A new vault each time, so that pseudonyms are numbered as by a first run of the command.
  const vault = new MemoryVault();
  const section = file.protect ?? { detect: [] };
  const protector = needsOf(file).protector ? createProtector({ ...section, key, vault }) : undefined;
  const options: PrepareOptions = {
    rules: file.rules,
    protector,
    ...(givesText(from) ? { from: "text" } : { to: "json-compact" }),
  };
  const { text, patch, report } = await prepareInMemory(document, options, true);
  const lines = patch.map((operation) => `\n  ${writeJson(operation as Value)}`);
  const patchText = longText(lines.length === 0 ? "[]" : `[${lines.join(",")}\n]`);
  const masked = file.protect
    ? report
    : (await prepareInMemory(document, { ...options, protector: createProtector({ key }) }, false)).report;
  const exposed = hiddenIn(masked) - hiddenIn(report);
  return {
    value: givesText(from) ? text : parseJson(text),
    report,
    patch: patchText,
    operations: patch.length,
    vault,
    exposed,
  };
}

function write({ value, report, vault, ...edited }: Edited, task: PrepareTask, count: Counter): Output {
  // The command's final line break counts against its budget.
  const context = { count, warn: () => {}, countsLineBreak: true };
  const to = givesText(task.from) && task.to === "auto" ? "text" : task.to;
  const rendering = renderer({ to, budget: task.budget, focus: task.focus }, context)(value);
  const { format, formats, cuts } = rendering;
  const text = longText(rendering.text);
  const words = new Set(text.preview.match(/\w+/g));
  return {
    ...edited,
    text,
    format,
    tokens: formats?.[format] ?? count(rendering.text),
    cuts: cuts.length,
    findings: report.findings,
    vault: vault.size > 0 ? new Blob([JSON.stringify(vault)]) : undefined,
    pseudonyms: [...words].filter((word) => vault.jsonOf(word) !== undefined),
  };
}

function tokensAs(to: TextFormat, value: Value, count: Counter): number | null {
  try {
    return count(render(value, { to }, count).text);
  } catch (error) {
    if (error instanceof TamisError) return null;
    throw error;
  }
}

async function* countInSteps(task: PrepareTask, edited: Edited, count: Counter): AsyncGenerator<Update> {
  const { inputId, input, tokenizer } = task;
  const countInput = async (): Promise<number | null> => {
    if (readFormat(task.from).takes === "bytes") return null;
    const text = await textOf(input).catch(() => undefined);
    if (text === undefined) return null;
    return count(task.from === "text" ? text : text.replace(/\n$/, ""));
  };
  const counts: Counts = { input: await inputCounts.get([inputId, task.from, tokenizer], countInput) };
  for (const to of OUTPUT_FORMATS) {
    if (to === "auto") continue;
    yield { type: "progress" };
    await loadWriter(to);
    counts[to] = await formatCounts.get([edited, tokenizer], () => tokensAs(to, edited.value, count), to);
  }
  const candidates = givesText(task.from) ? [counts.text] : [counts["json-compact"], counts.toon, counts.dense];
  counts.auto = Math.min(...candidates.map((tokens) => tokens ?? Infinity));
  yield { type: "counts", counts };
}

export async function* prepareInSteps(task: PrepareTask): AsyncGenerator<Update> {
  const { inputId, from, rules, key, to, budget, focus, tokenizer } = task;
  let stage: "input" | "rules" | "output" = "input";
  try {
    const document = await reads.get([inputId, from], () => read(task));
    const count = await loadCounter(tokenizer);
    const root = await maps.get([document, tokenizer], () => partsOf(document.value, count));
    yield { type: "map", root, warnings: document.warnings };
    if (rules === undefined) return;

    stage = "rules";
    const edited = await edits.get([document, rules, key], () => edit(document.value, rules, task));
    yield { type: "outcomes", outcomes: edited.report.rules };
    yield { type: "gone", paths: pathsGone(root, edited.value) };

    stage = "output";
    await loadWriter(to);
    // The counts help to mend a budget or a format that fails.
    yield await outputs
      .get([edited, to, budget, focus, tokenizer], () => write(edited, task, count))
      .then(
        (output): Update => ({ type: "output", output }),
        (error: unknown): Update => ({ type: "failure", stage: "output", failure: failureOf(error) }),
      );
    yield* countInSteps(task, edited, count);
  } catch (error) {
    const outcomes = error instanceof TamisError && "rules" in error ? (error.rules as Report["rules"]) : undefined;
    yield { type: "failure", stage, failure: failureOf(error), outcomes };
  }
}
