// A task's steps. Each is remembered, so that a change redoes only those that depend on it.
import { writeJson } from "../../src/formats/json/write.ts";
import { givesText, readFormat } from "../../src/formats/table.ts";
import { needsOf } from "../../src/pipeline/needs.ts";
import type { Report } from "../../src/pipeline/report.ts";
import { engineOf } from "../../src/protect/engine.ts";
import { type Counter, loadCounter } from "../../src/tokens/count.ts";
import { TamisError, type Warning } from "../../src/value/errors.ts";
import type { Value } from "../../src/value/value.ts";
import { failureOf, isLoadError, loadFailure } from "../failure.ts";
import { longText, type Mark, type Output, type PathNode, type Stage, type Task, type Update } from "../messages.ts";
import { rulesIn } from "../rules-text.ts";
import { bytesOf, textOf, withLineFeeds } from "../source.ts";
import { vaultText } from "../vault.ts";
import { counted } from "../wording.ts";
import { countInSteps, withoutLineEnd } from "./counts.ts";
import { marksIn } from "./marks.ts";
import { Memo } from "./memo.ts";
import { partsOf, pathsGone } from "./parts.ts";
import { type Reading, readInput } from "./read.ts";
import { edited, type Policy, type Source, written } from "./run.ts";
import { textPartsOf } from "./text-parts.ts";

interface Document extends Reading {
  /** The input's own bytes, from which the output is made. */
  source: Source;
  /** The same for the other runs, which needn't get a document's text out of it again. */
  quickSource: Source;
  /** The input's text or, for a file that has none, what its reader has made of it. */
  text: string;
  isFile: boolean;
}

interface Effects extends Pick<Output, "patch" | "operations" | "exposed"> {
  policy: Policy;
  value: Value;
  report: Report;
}

const documents = new Memo<Document>();
const maps = new Memo<PathNode>();
const inputCounts = new Memo<number>();
const allEffects = new Memo<Effects>();
const outputs = new Memo<Output>();
const allMarks = new Memo<Mark[]>();

async function documentFor({ input, from: given, fileName }: Task): Promise<Document> {
  const content = await bytesOf(input);
  const reading = await readInput(content, given, fileName);
  const { from, value, error } = reading;
  const source = { content, from };
  const isFile = readFormat(from).takes === "bytes";
  if (error) return { ...reading, source, quickSource: source, text: "", isFile: false };
  const quickSource: Source = givesText(from) ? { content: value as string, from: "text" } : source;
  const text = !isFile ? await textOf(input) : givesText(from) ? (value as string) : writeJson(value, 2);
  return { ...reading, source, quickSource, text, isFile };
}

function mapOf({ from, value }: Document, count: Counter): PathNode {
  return givesText(from) ? textPartsOf(withLineFeeds(value as string), count) : partsOf(value, count);
}

const hiddenIn = ({ findings }: Report): number => Object.values(findings).reduce((sum, count) => sum + count, 0);

async function effectsOf({ quickSource }: Document, rules: string, { key, vault }: Task): Promise<Effects> {
  const file = rulesIn(rules);
  const policy = { file, key, vault };
  const { value, report, patch } = await edited(quickSource, policy);
  const lines = patch.map((operation) => `\n  ${writeJson(operation as Value)}`);
  const masked = file.protect ? { report } : await edited(quickSource, { ...policy, file: { ...file, protect: {} } });
  return {
    policy,
    value,
    report,
    patch: longText(lines.length === 0 ? "[]\n" : `[${lines.join(",")}\n]\n`),
    operations: patch.length,
    exposed: hiddenIn(masked.report) - hiddenIn(report),
  };
}

/** The warnings that reading alone hasn't given. */
function warningsOf({ warnings, escapedFormulas }: Report, document: Document): Warning[] {
  const isNew = ({ message }: Warning): boolean => !document.warnings.some((other) => other.message === message);
  const formulas = `${counted(escapedFormulas ?? 0, "cell")} got an apostrophe, so that no spreadsheet runs a formula.`;
  return [...warnings.filter(isNew), ...(escapedFormulas ? [{ message: formulas }] : [])];
}

async function outputOf(document: Document, effects: Effects, task: Task, count: Counter): Promise<Output> {
  const { to, budget, focus, tokenizer } = task;
  const { policy, patch, operations, exposed } = effects;
  const { text, report, protector } = await written(document.source, policy, { to, budget, focus, tokenizer });
  const vault = protector && needsOf(policy.file).vault ? engineOf(protector).pseudonyms.vault : undefined;
  const whole = longText(text);
  const words = new Set(whole.preview.match(/\w+/g));
  const isSheet = document.isFile && !givesText(document.from);
  const countInput = (): number => count(isSheet ? writeJson(document.value) : withoutLineEnd(document.text));
  return {
    text: whole,
    format: report.format,
    tokens: count(withoutLineEnd(text)),
    inputTokens: await inputCounts.get([document, tokenizer], countInput),
    inputCountedAs: isSheet ? "minified JSON" : document.isFile ? "text" : undefined,
    cuts: report.cuts.length,
    patch,
    operations,
    findings: report.findings,
    exposed,
    doubtfulRules: report.rules.filter(({ warnings }) => warnings.length > 0),
    warnings: warningsOf(report, document),
    vault: vault && vaultText(vault),
    pseudonyms: [...words].filter((word) => vault?.jsonOf(word) !== undefined),
  };
}

function failed(stage: Stage, error: unknown): Update {
  const outcomes = error instanceof TamisError && "rules" in error ? (error.rules as Report["rules"]) : undefined;
  // Only the library's own errors are about what the user gave.
  return { type: "failure", stage: error instanceof TamisError ? stage : "page", failure: failureOf(error), outcomes };
}

export async function* prepareInSteps(task: Task): AsyncGenerator<Update> {
  const { inputId, from, rules, key, vault, to, budget, focus, tokenizer } = task;
  let stage: Stage = "input";
  try {
    const document = await documents.get([inputId, from], () => documentFor(task));
    yield { type: "format", from: document.from, reading: document.isFile ? longText(document.text) : undefined };
    if (document.error) throw document.error;

    stage = "page";
    const count = await loadCounter(tokenizer).catch((error: unknown) => {
      throw isLoadError(error)
        ? new TamisError("unavailable", loadFailure(`The tokenizer ${tokenizer}`).message)
        : error;
    });
    const root = await maps.get([document, tokenizer], () => mapOf(document, count));
    yield { type: "map", root, warnings: document.warnings };
    if (rules === undefined) return;

    stage = "rules";
    const effects = await allEffects.get([document, rules, key, vault], () => effectsOf(document, rules, task));
    const { policy, value, report } = effects;
    yield { type: "outcomes", outcomes: report.rules };
    yield { type: "gone", paths: givesText(document.from) ? [] : pathsGone(root, value) };

    // The counts help to mend a budget or a format that fails.
    yield await outputs
      .get([effects, to, budget, focus, tokenizer], () => outputOf(document, effects, task, count))
      .then(
        (output): Update => ({ type: "output", output }),
        (error: unknown) => failed("output", error),
      );

    stage = "output";
    const source = document.quickSource;
    const mark = async (): Promise<Mark[]> =>
      hiddenIn(report) > 0 ? marksIn(withLineFeeds(document.text), document, source, policy) : [];
    // The output is right without them.
    yield { type: "marks", marks: await allMarks.get([effects], mark).catch(() => undefined) };
    yield* countInSteps({ source, policy, value, count }, [effects, tokenizer]);
  } catch (error) {
    yield failed(stage, error);
  }
}
