import { existsSync, mkdirSync, rmdirSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import { READ_FORMATS } from "../../formats/table.ts";
import { formatOf } from "../../pipeline/extensions.ts";
import type { InputFormat, TextFormat } from "../../pipeline/options.ts";
import { TamisError } from "../../value/errors.ts";
import { MASK } from "../../value/sealed.ts";
import { AtomicFile } from "../atomic-file.ts";
import { withFileError } from "../file-error.ts";
import { identityOf } from "../overlap.ts";
import { distinctPaths } from "./names.ts";

export interface OutputFile {
  /** The input's path, protected, and with nothing that leads out of the folder. */
  path: string;
  from: InputFormat;
  format: TextFormat;
  pieces(): Iterable<Uint8Array>;
}

/** Windows allows no asterisk in a name, and a shell would take it for a pattern. */
const MASK_IN_NAMES = "hidden";

function extensionOf(format: TextFormat): string {
  const name = format === "json-compact" ? "json" : format;
  return READ_FORMATS.find((read) => read.name === name)?.extensions[0] ?? (format === "llm" ? "txt" : format);
}

function nameOf({ path, from, format }: OutputFile): string {
  const name = path.replace(/(?<=[^/])\.gz$/i, "").replaceAll(MASK, MASK_IN_NAMES);
  const extension = extensionOf(format);
  const isSame =
    from === "text" ? format === from : formatOf(name) === formatOf(`.${extension}`) && from === formatOf(name);
  return isSame ? name : `${name}.${extension}`;
}

function* foldersOf(path: string): Generator<string> {
  for (let folder = posix.dirname(path); folder !== "."; folder = posix.dirname(folder)) yield folder;
}

/** @param made Takes each folder that is new, outermost first. */
function makeFolder(folder: string, made: string[]): void {
  if (existsSync(folder) || dirname(folder) === folder) return;
  makeFolder(dirname(folder), made);
  withFileError("write", folder, () => mkdirSync(folder));
  made.push(folder);
}

function refuseToReplace(targets: string[], kept: string[]): void {
  const identities = new Set(kept.map(identityOf));
  const target = targets.find((path) => identities.has(identityOf(path)));
  if (target === undefined) return;
  throw new TamisError(
    "option",
    `The output ${target} would replace a file that this command uses. Give another folder.`,
  );
}

/**
 * Writes files into a folder. None takes its place before all are complete.
 * @param kept Paths that must not be replaced.
 */
export function writeFolder(folder: string, files: OutputFile[], kept: string[]): void {
  const names = files.map(nameOf);
  const distinct = distinctPaths("-", new Set(names.flatMap((name) => [...foldersOf(name)])));
  const targets = names.map((name) => join(folder, distinct(name)));
  refuseToReplace(targets, kept);
  const made: string[] = [];
  const written: AtomicFile[] = [];
  let hasCommitted = false;
  try {
    for (const [index, target] of targets.entries()) {
      makeFolder(dirname(target), made);
      const file = new AtomicFile(target);
      written.push(file);
      for (const piece of files[index].pieces()) file.write(piece);
      file.end();
    }
    for (const file of written) {
      file.commit();
      hasCommitted = true;
    }
  } catch (error) {
    for (const file of written) file.discard();
    if (!hasCommitted) for (const path of made.reverse()) rmdirSync(path);
    throw error;
  }
}
