import { existsSync, statSync } from "node:fs";
import type { Command } from "commander";
import { STREAMED } from "../formats/reader.ts";
import type { FileWarning } from "../node/job/report.ts";
import { refuseOverlap } from "../node/overlap.ts";
import { type PrepareFileOptions, prepareInBatches } from "../node/prepare-file.ts";
import { formatOf } from "../pipeline/extensions.ts";
import { picked } from "../pipeline/option-checks.ts";
import { READ_FIELDS, WRITE_FIELDS } from "../pipeline/options.ts";
import type { Report } from "../pipeline/report.ts";
import { TamisError } from "../value/errors.ts";
import { LIMITS } from "../value/limits.ts";
import { nearest } from "../value/suggest.ts";
import {
  AUDIT,
  addEditFlags,
  addReadFlags,
  addWriteFlags,
  type EditFlags,
  type ReadFlags,
  type WriteFlags,
  wholeNumber,
} from "./flags.ts";
import { keepNewObjectsYoung, memoryKeeper, settleYoungSpace } from "./heap.ts";
import { isJob, prepareJob } from "./job.ts";
import { checkWritable, saveReport } from "./report-file.ts";
import { loadSettings, readKey } from "./settings.ts";
import { formulaNotice, summaryOf } from "./summary.ts";
import {
  clearProgress,
  isStdin,
  isTerminal,
  nameOf,
  originOf,
  progress,
  say,
  stdout,
  targetOf,
  warn,
  withFileName,
} from "./terminal.ts";
import { tokenizerOf } from "./tokenizer.ts";

interface Flags extends ReadFlags, WriteFlags, EditFlags {
  output?: string;
  encode?: boolean;
  decode?: boolean;
  decrypt?: boolean;
  patch?: string;
  report?: string;
  stats?: boolean;
  jobs?: number;
}

const COMMANDS = `
Commands:
  tamis inspect [input]            where the tokens go, and what is sensitive
  tamis check [paths...]           list the places of sensitive values, for a hook or CI
  tamis restore [input] --vault F  put real values back into a model's reply
  tamis vault COMMAND --vault F    list, erase or expire a vault's entries, or change its key
  tamis keygen                     print a new key
  tamis run [options] -- COMMAND   run a coding agent, and protect what it sends to its model
  tamis mcp [options] -- COMMAND   run an MCP server behind the pipeline
  tamis gateway --upstream URL     put the pipeline before a model's API
  tamis ui                         try rules in a playground in your browser

Examples:
  tamis data.json --to auto --stats
  tamis issues.json --remove '$..node_id' --mask -o issues.toon
  tamis orders.csv --pseudonymize --vault orders.vault --budget 4000
  tamis people.csv --mask -o safe.csv
  tamis orders.csv app.log notes/ --mask --budget 8000
  tamis export/ --pseudonymize --vault export.vault -o safe/
  tamis reply.toon -o reply.json
  tail -f app.jsonl | tamis --from jsonl --to jsonl --mask`;

const FOREIGN_EXTENSION = /\.(?:xls|ods|parquet|avro|toml|zip)$/i;

const defaultJobs = (): number => Math.min(navigator.hardwareConcurrency, 4);

function formatsOf(input: string | undefined, flags: Flags): Pick<PrepareFileOptions, "from" | "to"> {
  if (flags.encode && flags.decode) throw new TamisError("option", "Give one of --encode and --decode, not both.");
  const named = formatOf(input);
  const isEncoded = named === "toon" || named === "dense";
  const forced = flags.decode && !isEncoded ? "toon" : flags.encode && isEncoded ? "json" : undefined;
  return { from: flags.from ?? forced, to: flags.to ?? (flags.encode ? "toon" : undefined) };
}

function checkFlags(inputs: string[], flags: Flags): void {
  const [input] = inputs;
  const command =
    isStdin(input) || existsSync(input)
      ? undefined
      : nearest(input, ["inspect", "check", "restore", "keygen", "mcp", "gateway", "ui"]);
  if (command)
    throw new TamisError(
      "option",
      `There is no file ${input}. Did you mean "tamis ${command}", with its options after it?`,
    );
  if (flags.output?.toLowerCase().endsWith(".gz")) {
    throw new TamisError(
      "option",
      `tamis doesn't compress its output. Pipe it instead: tamis … | gzip > ${flags.output}`,
    );
  }
  const foreign = FOREIGN_EXTENSION.exec(flags.output ?? "")?.[0];
  if (foreign && flags.to === undefined)
    warn({ message: `tamis can't write ${foreign} files, so ${flags.output} will hold text. For a table, use .csv.` });
  if (flags.flattenDepth !== undefined && flags.keyFolding !== "safe")
    warn({ message: "--flattenDepth has no effect without --keyFolding safe." });
  const others = { "--patch": flags.patch, "--report": flags.report, "--vault": flags.vault, "--audit": flags.audit };
  refuseOverlap({ "--output": flags.output, ...others }, { "--rules": flags.rules, "--key-file": flags.keyFile });
  // A job checks its own inputs, since it knows what to hide in their names.
  if (!isJob(inputs, flags.output)) refuseOverlap(others, { "the input": input });
}

async function decryptionKey({ decrypt, keyFile }: Flags): Promise<string | undefined> {
  const key = decrypt ? await readKey(keyFile) : undefined;
  if (decrypt && key === undefined)
    throw new TamisError("option", "--decrypt needs a key: set TAMIS_KEY, or give --key-file.");
  return key;
}

/** Runs the work, and writes its report even if a rule fails, since that is when it helps most. */
async function withReport(path: string | undefined, work: () => Promise<Report>): Promise<Report> {
  checkWritable(path);
  const report = await work().catch(async (error: unknown) => {
    if (error instanceof TamisError && "rules" in error) await saveReport(path, { rules: error.rules });
    throw error;
  });
  await saveReport(path, report);
  return report;
}

function prepareOne(input: string | undefined, flags: Flags, options: PrepareFileOptions): Promise<Report> {
  const name = nameOf(input);
  const run = (): Promise<Report> =>
    prepareInBatches(originOf(input), targetOf(flags.output), options, STREAMED, (warning) => warn(warning, name));
  return withFileName(name, run, ["input", "limit"]);
}

function isLargeFile(input: string | undefined): boolean {
  return input !== undefined && existsSync(input) && statSync(input).size >= LIMITS.scope;
}

async function convert(inputs: string[], flags: Flags): Promise<void> {
  checkFlags(inputs, flags);
  const isOneInput = !isJob(inputs, flags.output);
  const input = isOneInput ? inputs[0] : undefined;
  const { rules, tools = {}, protector, vaultFile, pseudonymizes, keyed } = await loadSettings(flags);
  if (Object.keys(tools).length > 0) {
    const message = 'The rules under "tools" are not applied here. They are for tamis mcp and tamis gateway.';
    warn({ message }, flags.rules);
  }
  const collect = memoryKeeper();
  const showProgress = targetOf(flags.output) === stdout() && isTerminal(1) ? undefined : progress();
  const options: PrepareFileOptions = {
    ...picked(flags, [...READ_FIELDS, ...WRITE_FIELDS]),
    ...formatsOf(input, flags),
    tokenizer: await tokenizerOf(flags.tokenizer),
    rules: rules.length > 0 ? rules : undefined,
    protector,
    vaultFile,
    onAudit: flags.audit === undefined ? undefined : (await import("./audit-file.ts")).auditFile(flags.audit, "tamis"),
    decryptWith: await decryptionKey(flags),
    patch: flags.patch === undefined ? undefined : targetOf(flags.patch),
    stats: flags.stats || flags.report !== undefined,
    jobs: flags.jobs ?? defaultJobs(),
    onProgress(bytes, total) {
      collect();
      showProgress?.(bytes, total);
    },
  };
  if ((protector || flags.budget !== undefined) && isLargeFile(input)) {
    settleYoungSpace(options.from ?? formatOf(input));
    if (protector) keepNewObjectsYoung();
  }
  const name = isOneInput ? nameOf(input) : undefined;
  const run = (): Promise<Report> =>
    isOneInput ? prepareOne(input, flags, options) : prepareJob(inputs, flags, options);
  const report = await withReport(flags.report, run);
  clearProgress();
  for (const warning of report.warnings as FileWarning[]) warn(warning, warning.file ?? name);
  for (const message of report.rules.flatMap((rule) => rule.warnings)) warn({ message });
  if (report.escapedFormulas) warn({ message: formulaNotice(report.escapedFormulas) });
  if (pseudonymizes && !vaultFile && !keyed && (protector?.vault.size ?? 0) > 0) {
    warn({ message: "Without --vault, these pseudonyms can't be restored." });
  }
  if (flags.output !== undefined && (flags.stats || isTerminal(2))) {
    const from = options.from ?? formatOf(input);
    say(`${from === "toon" || from === "dense" ? "Decoded" : "Encoded"} ${name ?? "the inputs"} → ${flags.output}`);
  }
  if (flags.stats) say(summaryOf(report));
}

export function define(command: Command): Command {
  command
    .description("Get data ready for a language model: reshape it, hide what is sensitive, and write it in few tokens.")
    .argument("[inputs...]", 'files and folders; without any, or with "-", standard input')
    .optionsGroup("Input and output:")
    .option("-o, --output <path>", "write to this file or, for each input, into this folder/; only if all goes well")
    .option("-e, --encode", "write TOON, whatever the files' names")
    .option("-d, --decode", "read TOON, whatever the input's name")
    .option("--jobs <number>", "threads for large input (default: the cores, up to 4)", wholeNumber);
  addWriteFlags(addReadFlags(command), "by extension, else text from text, json from TOON or dense, else toon");
  return addEditFlags(command)
    .option("--decrypt", "decrypt encrypted values, before the rules")
    .optionsGroup("Reports:")
    .option("--stats", "show token counts on stderr")
    .option("--patch <file>", "write the JSON Patch that rules and protection applied")
    .option("--report <file>", "write statistics and diagnostics as JSON")
    .option(...AUDIT)
    .addHelpText("after", COMMANDS)
    .action(convert);
}
