import { pieceDecoder, piecesOf, type Spool } from "../../formats/spool.ts";
import { givesText } from "../../formats/table.ts";
import { formatOf } from "../../pipeline/extensions.ts";
import type { OutputFormat, PrepareOptions } from "../../pipeline/options.ts";
import { storeOf } from "../../pipeline/transaction.ts";
import { loadWriter } from "../../pipeline/write.ts";
import { type Counter, loadCounter } from "../../tokens/count.ts";
import { Tally } from "../../tokens/tally.ts";
import { TamisError } from "../../value/errors.ts";
import { printable } from "../../value/excerpt.ts";
import { openDestination, type Target } from "../destination.ts";
import { identityOf } from "../overlap.ts";
import { auditOf, checkOutputName, defaultFormat } from "../prepare-file.ts";
import type { RunAudit } from "../run-audit.ts";
import type { Origin } from "../source.ts";
import { Spools } from "../spools.ts";
import { InputList, type JobInput } from "./inputs.ts";
import { Job, type JobOptions } from "./job.ts";
import { type Layout, type LayoutContext, objectLayout, piecesOfAll, type Section, separateLayout } from "./layouts.ts";
import { writeFolder } from "./output-folder.ts";
import { type JobReport, jobReport } from "./report.ts";
import { withinBudget } from "./within-budget.ts";

/** One output for all inputs, or a folder with one for each. */
export type JobTarget = { file: Target } | { folder: string };

/** The format of the one output. As soon as one input is text, so is the output, unless its name says otherwise. */
function formatOfAll(inputs: JobInput[], file: Target, { to }: PrepareOptions): OutputFormat {
  const areText = inputs.map(({ from }) => givesText(from));
  if (to === "auto" && !areText.includes(false)) return "text";
  const usual = inputs.find(({ from }) => givesText(from)) ?? inputs.find(({ from }) => defaultFormat(from) === "toon");
  const format = to ?? (formatOf(file) === "toon" ? "toon" : defaultFormat((usual ?? inputs[0]).from, file));
  checkOutputName(file, { to: format });
  if (format !== "csv" && format !== "tsv") return format;
  throw new TamisError("option", "Several inputs can't be one table. Give -o FOLDER/ to get a table for each.");
}

function layoutOf(context: LayoutContext, format: OutputFormat | undefined): Layout {
  const { to } = context.job.options;
  if (format !== undefined && format !== "text") return objectLayout(context, format);
  // Data has no form as plain text, and text none as a table.
  const formatOfOne = ({ from }: JobInput): OutputFormat => {
    const isUnfit = givesText(from) ? to === "csv" || to === "tsv" : to === "text";
    return to === undefined || isUnfit || format === "text" ? defaultFormat(from) : to;
  };
  const headingOf = (input: JobInput): string =>
    `${input === context.job.inputs[0] ? "" : "\n"}==> ${printable(context.nameOf(input))} <==\n`;
  return separateLayout(context, formatOfOne, format && headingOf);
}

async function counterFor({ budget, stats, to, tokenizer }: PrepareOptions): Promise<Counter> {
  const isNeeded = stats || budget !== undefined || to === "dense" || to === "auto";
  // Loading the tables takes longer than most jobs do.
  return isNeeded ? loadCounter(tokenizer) : () => Number.NaN;
}

function tokensIn(spool: Spool, sections: Section[], count: Counter): number {
  const [tally, decode] = [new Tally(count), pieceDecoder()];
  for (const piece of piecesOfAll(spool, sections)) tally.push(decode(piece));
  return tally.total();
}

async function writeFile(target: Target, pieces: Iterable<Uint8Array>): Promise<void> {
  const output = openDestination(target);
  try {
    for (const piece of pieces) await output.write(piece);
    await output.commit();
  } finally {
    output.discard();
  }
}

function refuseToReplaceInput(job: Job, written: unknown[]): void {
  const identities = new Set(written.filter((path) => typeof path === "string").map(identityOf));
  const input = job.inputs.find(({ path }) => identities.has(identityOf(path)));
  if (input)
    throw job.errorAbout(input, new TamisError("option", "An output would replace this input. Give it another name."));
}

async function runJob(
  job: Job,
  target: JobTarget,
  kept: string[],
  spools: Spools,
  notices: string[],
  audit: RunAudit | undefined,
): Promise<JobReport> {
  const { inputs, options } = job;
  const format = "file" in target ? formatOfAll(inputs, target.file, options) : undefined;
  const count = await counterFor({ ...options, to: format ?? options.to });
  await loadWriter(format);
  const paths = await job.protectedPaths();
  const pathsOf = (input: JobInput): Pick<JobInput, "path" | "innerPath"> => paths.get(input) as JobInput;
  const spool = spools.make();
  const nameOf = (input: JobInput): string => pathsOf(input).path;
  const layout = layoutOf({ job, spool, makeSpool: spools.make, count, nameOf }, format);
  const { sections, reports } = await (options.budget ? withinBudget(job, layout, options.budget) : layout.stream());
  await storeOf(job.keeping)?.complete();
  const report = jobReport(job, reports, {
    format: format === "text" ? format : sections[0].format,
    names: inputs.map(nameOf),
    outputTokens: options.stats ? tokensIn(spool, sections, count) : undefined,
    notices,
  });
  await audit?.end(report);
  if ("file" in target) await writeFile(target.file, piecesOfAll(spool, sections));
  else {
    const files = inputs.map((input, index) => ({
      path: pathsOf(input).innerPath,
      from: input.from,
      format: sections[index].format,
      pieces: () => piecesOf(spool, sections[index]),
    }));
    writeFolder(target.folder, files, [...kept, ...inputs.map(({ path }) => path)]);
  }
  return report;
}

/** The other files of a command, which are neither read as inputs from a folder nor replaced by an output. */
export interface OwnFiles {
  kept: string[];
  /** The report's file. */
  written?: string;
}

/** `prepareFile` for several files, folders and streams. Nothing is written unless all of them can be read. */
export async function prepareFiles(
  origins: Origin[],
  target: JobTarget,
  options: JobOptions,
  { kept, written }: OwnFiles,
): Promise<JobReport> {
  const audit = await auditOf(options, origins);
  const spools = new Spools();
  const own = written === undefined ? kept : [...kept, written];
  try {
    const list = new InputList(
      { ...options, ownPaths: "folder" in target ? [...own, target.folder] : kept },
      spools.make,
    );
    for (const origin of origins) await list.add(origin);
    const notices = list.notice === undefined ? [] : [list.notice];
    if (list.inputs.length === 0) throw new TamisError("input", ["There is no file to read.", ...notices].join(" "));
    const job = new Job(list.inputs, options);
    if (audit)
      Object.assign(audit, { inputs: job.inputs.map(({ path }) => path), scrub: (text: string) => job.scrub(text) });
    await job.learn();
    const failed = job.inputs.find(({ failure }) => failure);
    if (failed) throw job.errorAbout(failed, failed.failure);
    refuseToReplaceInput(job, ["file" in target && target.file, written]);
    return await runJob(job, target, own, spools, notices, audit);
  } catch (error) {
    await audit?.fail();
    // The first failure is the one to tell.
    await storeOf(options)
      ?.complete()
      .catch(() => {});
    throw error;
  } finally {
    spools.dispose();
  }
}
