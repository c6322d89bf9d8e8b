import { statSync } from "node:fs";
import type { PrepareFileOptions } from "../node/prepare-file.ts";
import type { Origin } from "../node/source.ts";
import type { Report } from "../pipeline/report.ts";
import { TamisError } from "../value/errors.ts";
import type { EditFlags } from "./flags.ts";
import { isStdin, originOf, targetOf } from "./terminal.ts";

interface JobFlags extends EditFlags {
  output?: string;
  report?: string;
}

function isFolder(path: string | undefined): boolean {
  try {
    return !isStdin(path) && statSync(path).isDirectory();
  } catch {
    // Opening it will say what is wrong with it.
    return false;
  }
}

const isOutputFolder = (path: string | undefined): path is string => /[/\\]$/.test(path ?? "") || isFolder(path);

/** Whether the command has several inputs, or a folder on either side. */
export const isJob = (inputs: string[], output: string | undefined): boolean =>
  inputs.length > 1 || isFolder(inputs[0]) || isOutputFolder(output);

export const originsOf = (inputs: string[]): Origin[] => [...new Set(inputs)].map(originOf);

/** A folder doesn't pass these on. Most hold real values or the key to them, and stdout may lead to a file. */
export async function ownFilesOf({ rules, keyFile, vault, audit }: EditFlags): Promise<string[]> {
  const files = [rules, keyFile, audit, "/dev/stdout"].filter((path) => path !== undefined);
  if (vault === undefined) return files;
  const [{ lockOf }, { journalOf }] = await Promise.all([
    import("../node/lock.ts"),
    import("../node/vault-journal.ts"),
  ]);
  return [...files, vault, lockOf(vault), journalOf(vault)];
}

export async function prepareJob(
  inputs: string[],
  flags: JobFlags,
  { patch, ...options }: PrepareFileOptions,
): Promise<Report> {
  if (patch !== undefined)
    throw new TamisError("option", "A patch is for one document, so --patch takes one input and one output file.");
  const { prepareFiles } = await import("../node/job/prepare-files.ts");
  const { output, report } = flags;
  const target = isOutputFolder(output) ? { folder: output } : { file: targetOf(output) };
  const own = { kept: await ownFilesOf(flags), written: report };
  return prepareFiles(originsOf(inputs.length > 0 ? inputs : ["-"]), target, options, own);
}
