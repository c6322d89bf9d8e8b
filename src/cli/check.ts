import { fstatSync } from "node:fs";
import type { Command } from "commander";
import { version } from "../../package.json";
import { Accepted } from "../node/check/accepted.ts";
import { type CheckContext, type CheckTotals, checkFiles } from "../node/check/check-files.ts";
import { findingLine } from "../node/check/finding.ts";
import { type SarifContents, sarifOf } from "../node/check/sarif.ts";
import { openDestination } from "../node/destination.ts";
import { type Origin, readText, Source } from "../node/source.ts";
import { picked } from "../pipeline/option-checks.ts";
import { READ_FIELDS } from "../pipeline/options.ts";
import { printable } from "../value/excerpt.ts";
import { addDetectionFlags, addReadFlags, type EditFlags, once, type ReadFlags } from "./flags.ts";
import { memoryKeeper } from "./heap.ts";
import { originsOf, ownFilesOf } from "./job.ts";
import { previewSettings } from "./preview-settings.ts";
import { describe, grouped, headlineOf, say, stdout, warn, withFileName } from "./terminal.ts";

interface Flags extends ReadFlags, EditFlags {
  sarif?: boolean;
  accept?: string;
}

const EXIT = { error: 1, findings: 3 };

const EPILOGUE = `
It exits with 0 if nothing is found, 3 if something is, and 1 on an error.
A line that holds "tamis:allow" accepts its own findings.

Examples:
  tamis check . --detect secret
  tamis check export/ --rules rules.json --sarif > tamis.sarif`;

/** A hook or a CI step has a pipe on its standard input too, but an empty one. */
async function pipeOrFolder(): Promise<Origin> {
  if (fstatSync(0).isCharacterDevice()) return ".";
  const source = new Source(process.stdin);
  for await (const chunk of source.chunks()) if (chunk.length > 0) return source.chunks();
  return ".";
}

async function acceptedIn(file: string | undefined): Promise<Accepted> {
  if (file === undefined) return new Accepted("");
  return new Accepted(await withFileName(file, () => readText(file, "--accept", (warning) => warn(warning, file))));
}

function summaryOf({ files, findings, accepted }: CheckTotals): string {
  const counted = (count: number, noun: string): string => `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
  const others = accepted > 0 ? `, and accepted ${grouped(accepted)}` : "";
  return `Checked ${counted(files, "file")}: found ${counted(findings, "sensitive value")}${others}.`;
}

async function run(paths: string[], flags: Flags): Promise<void> {
  const options = { ...picked(flags, READ_FIELDS), ...(await previewSettings(flags)), onProgress: memoryKeeper() };
  const output = openDestination(stdout());
  const log: SarifContents = { version, findings: [], failures: [] };
  const context: CheckContext = {
    accepted: await acceptedIn(flags.accept),
    ownPaths: [...(await ownFilesOf(flags)), ...(flags.accept === undefined ? [] : [flags.accept])],
    async onFindings(file, findings) {
      // It is set at once, since the reader of the list may leave early.
      process.exitCode ||= EXIT.findings;
      if (flags.sarif) log.findings.push([file, findings]);
      else await output.write(findings.map((finding) => `${printable(findingLine(file, finding))}\n`).join(""));
    },
    onFailure(error) {
      process.exitCode = EXIT.error;
      log.failures.push(headlineOf(error));
      say(describe(error));
    },
  };
  const totals = await checkFiles(paths.length > 0 ? originsOf(paths) : [await pipeOrFolder()], options, context);
  if (flags.sarif) await output.write(`${JSON.stringify(sarifOf(log), null, 2)}\n`);
  for (const warning of totals.warnings) warn(warning, warning.file);
  say(summaryOf(totals));
}

export function define(command: Command): Command {
  command
    .description("List the place and the kind of each sensitive value in files and folders. No value is shown.")
    .argument("[paths...]", 'files, folders, or "-" for standard input; default: what is piped in, else this folder')
    .option("--sarif", "write the findings as SARIF 2.1.0")
    .option("--accept <file>", "a list of accepted findings, and of paths to leave out", once);
  return addDetectionFlags(addReadFlags(command)).addHelpText("after", EPILOGUE).action(run);
}
