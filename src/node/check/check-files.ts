import { givesText } from "../../formats/table.ts";
import type { PrepareOptions } from "../../pipeline/options.ts";
import type { Report } from "../../pipeline/report.ts";
import { isHidingRule, type Rule } from "../../rules/rule.ts";
import type { TamisError } from "../../value/errors.ts";
import { printable } from "../../value/excerpt.ts";
import { InputList, type JobInput } from "../job/inputs.ts";
import { isAboutInput, Job, type JobOptions } from "../job/job.ts";
import { type FileWarning, readingWarnings } from "../job/report.ts";
import type { Origin } from "../source.ts";
import { Spools } from "../spools.ts";
import type { Accepted } from "./accepted.ts";
import { type CheckFinding, findingLine } from "./finding.ts";
import { findingsIn } from "./findings-in.ts";

export interface CheckOptions extends JobOptions {
  rules: Rule[];
}

export interface CheckContext {
  accepted: Accepted;
  /** The command's own settings, which are not read from a folder. */
  ownPaths: string[];
  /** Takes the findings of each file that has any. Its name is masked. */
  onFindings(file: string, findings: CheckFinding[]): Promise<void> | void;
  /** Hears of a file that can't be read. The others are still checked. */
  onFailure(error: TamisError): void;
}

export interface CheckTotals {
  files: number;
  findings: number;
  accepted: number;
  warnings: FileWarning[];
}

async function checkJob(job: Job, rules: Rule[], context: CheckContext): Promise<CheckTotals> {
  // A run refuses text under a rule that reshapes, but a tree has both text and data.
  const forText = rules.map((rule) => (isHidingRule(rule) ? rule : { ...rule, disabled: true }));
  const optionsOf = ({ from }: JobInput): PrepareOptions => ({ rules: givesText(from) ? forText : rules });
  const totals = { files: 0, findings: 0, accepted: 0 };
  const reports: Report[] = [];
  await job.learn(optionsOf);
  for (const [index, input] of job.inputs.entries()) {
    const found = await findingsIn(job, input, optionsOf(input)).catch((error: unknown) => {
      if (!isAboutInput(error)) throw error;
      context.onFailure(error);
    });
    if (!found) continue;
    const file = printable(job.maskedPath(input));
    const all: CheckFinding[] = [...job.findingsInPath(input).map(({ kind }) => ({ kind })), ...found.findings];
    const open = all.filter(
      (finding) =>
        !finding.isAllowed && !context.accepted.accepts(findingLine(file, finding), input.path, finding.kind),
    );
    reports[index] = found.report;
    totals.files++;
    totals.findings += open.length;
    totals.accepted += all.length - open.length;
    if (open.length > 0) await context.onFindings(file, open);
  }
  return { ...totals, warnings: [...job.warnings.map((message) => ({ message })), ...readingWarnings(job, reports)] };
}

/** Finds what a run on these inputs would hide. */
export async function checkFiles(
  origins: Origin[],
  options: CheckOptions,
  context: CheckContext,
): Promise<CheckTotals> {
  const spools = new Spools();
  const isExcluded = (path: string, isFolder: boolean): boolean => context.accepted.excludes(path, isFolder);
  try {
    // A hook names every file of a commit, images too.
    const list = new InputList(
      { ...options, ownPaths: context.ownPaths, isExcluded, skipsNamedBinaries: true },
      spools.make,
    );
    for (const origin of origins) await list.add(origin);
    const totals = await checkJob(new Job(list.inputs, options), options.rules, context);
    if (list.notice) totals.warnings.unshift({ message: list.notice });
    return totals;
  } finally {
    spools.dispose();
  }
}
