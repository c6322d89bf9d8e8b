import { readFormat } from "../../formats/table.ts";
import { MAX_WARNINGS, type Report } from "../../pipeline/report.ts";
import type { RuleOutcome } from "../../rules/rule.ts";
import type { Warning } from "../../value/errors.ts";
import type { Job } from "./job.ts";

export type FileWarning = Warning & { file?: string };

/** The reports of a job's inputs as one. A `file` is an input's path, protected. */
export interface JobReport extends Report {
  files: number;
  cuts: (Report["cuts"][0] & { file: string })[];
  warnings: FileWarning[];
}

const total = (numbers: (number | undefined)[]): number => numbers.reduce<number>((sum, count = 0) => sum + count, 0);

/** What follows it is advice, which depends on the input. */
const firstSentence = (message: string): string => message.split(/\.(?: |$)/)[0];

/** A rule that is meant for one input finds nothing in the others, so it warns only of what holds for all. */
function mergedRules(job: Job, reports: Report[]): RuleOutcome[] {
  const ofEach = reports.map(({ rules }) => rules).filter((rules) => rules.length > 0);
  return (ofEach[0] ?? []).map((first, index) => {
    const outcomes = ofEach.map((rules) => rules[index]);
    // Each field of `select` has a warning of its own.
    const agrees = (one: string, other: string): boolean =>
      first.op !== "select" || firstSentence(one) === firstSentence(other);
    const holdsForAll = (message: string): boolean =>
      outcomes.every(({ warnings }) => warnings.some((other) => agrees(message, other)));
    const warnings = first.warnings.filter(holdsForAll);
    const matchCount = total(outcomes.map((outcome) => outcome.matchCount));
    return { ...first, matchCount, warnings: warnings.map((message) => job.scrub(message)) };
  });
}

const isAboutPin = ({ message }: Warning): boolean => message.startsWith("The pin ");

/** The same goes for a pin. */
function idlePins(reports: Report[]): Warning[] {
  const isInAll = ({ message }: Warning): boolean =>
    reports.every(({ warnings }) => warnings.some((warning) => warning.message === message));
  return reports[0].warnings.filter(isAboutPin).filter(isInAll);
}

/** What the readers guessed or mended, in the order of the inputs. */
export function readingWarnings(job: Job, reports: (Report | undefined)[]): FileWarning[] {
  const all = job.inputs.flatMap((input, index) =>
    (reports[index]?.warnings ?? []).filter((warning) => !isAboutPin(warning)).map((warning) => ({ input, warning })),
  );
  const listed = all
    .slice(0, MAX_WARNINGS)
    .map(({ input, warning }) => ({ ...warning, message: job.scrub(warning.message), file: job.maskedPath(input) }));
  const more = all.length - listed.length;
  return more > 0 ? [...listed, { message: `There are ${more} more warnings.` }] : listed;
}

/** A tree of source code has hundreds of such files. */
function formatNotices(job: Job): FileWarning[] {
  const guessed = job.inputs.filter(({ notice }) => notice !== undefined);
  return [...Map.groupBy(guessed, ({ from }) => from)].map(([from, inputs]) =>
    inputs.length === 1
      ? { message: inputs[0].notice as string, file: job.maskedPath(inputs[0]) }
      : { message: `${inputs.length} inputs have no known extension and aren't JSON, so they are read as ${from}.` },
  );
}

export interface Totals extends Pick<Report, "format"> {
  /** Each input's name in the output. */
  names: string[];
  /** With the option `stats`. */
  outputTokens: number | undefined;
  notices: string[];
}

export function jobReport(job: Job, reports: Report[], { format, names, outputTokens, notices }: Totals): JobReport {
  const findings: Report["findings"] = {};
  const count = (kind: string, more: number): void => {
    findings[kind] = (Object.hasOwn(findings, kind) ? findings[kind] : 0) + more;
  };
  for (const report of reports) for (const [kind, more] of Object.entries(report.findings)) count(kind, more);
  for (const input of job.inputs) for (const { kind } of job.findingsInPath(input)) count(kind, 1);
  const counts = reports.flatMap(({ tokens }) => tokens ?? []);
  const [input, json] = [total(counts.map((each) => each.input)), total(counts.map((each) => each.json))];
  // A sum without the inputs that are no text would mislead.
  const hasInput = input > 0 && job.inputs.every(({ from }) => readFormat(from).takes === "text");
  const escapedFormulas = total(reports.map((report) => report.escapedFormulas));
  const general = [...notices, ...job.warnings].map((message) => ({ message }));
  return {
    format,
    files: job.inputs.length,
    ...(counts.length > 0 && {
      tokens: { tokenizer: counts[0].tokenizer, ...(hasInput && { input }), json, output: outputTokens ?? 0 },
    }),
    rules: mergedRules(job, reports),
    findings,
    cuts: reports.flatMap(({ cuts }, index) => cuts.map((cut) => ({ file: names[index], ...cut }))),
    ...(escapedFormulas > 0 && { escapedFormulas }),
    warnings: [...general, ...formatNotices(job), ...readingWarnings(job, reports), ...idlePins(reports)],
  };
}
