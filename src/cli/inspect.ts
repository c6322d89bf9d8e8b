import type { Command } from "commander";
import { openDestination } from "../node/destination.ts";
import { chooseFormat } from "../node/input-format.ts";
import { readBytes, Source } from "../node/source.ts";
import { type Inspection, inspectUnder } from "../pipeline/inspect.ts";
import { picked } from "../pipeline/option-checks.ts";
import { READ_FIELDS } from "../pipeline/options.ts";
import { shellWord } from "../pipeline/shell-word.ts";
import { printable } from "../value/excerpt.ts";
import {
  addDetectionFlags,
  addReadFlags,
  addTokenizer,
  type EditFlags,
  type ReadFlags,
  type WriteFlags,
} from "./flags.ts";
import { previewSettings } from "./preview-settings.ts";
import { FORMAT_NAMES, table } from "./summary.ts";
import { grouped, nameOf, originOf, paint, stdout, warn, withFileName } from "./terminal.ts";
import { tokenizerOf } from "./tokenizer.ts";

interface Flags extends ReadFlags, EditFlags, Pick<WriteFlags, "tokenizer"> {
  json?: boolean;
}

const POLICY_FLAGS = ["rules", "edits", "detect", "languages", "thorough", "recognizer"] as const;
const BAR_COLUMNS = 20;
const MAX_SENSITIVE_PATHS = 30;

function heaviestLines({ heaviest }: Inspection): string[] {
  const width = Math.max(...heaviest.map(({ tokens }) => grouped(tokens).length));
  return heaviest.map(({ path, tokens, share }) => {
    const bar = paint("cyan", "█".repeat(Math.max(1, Math.round(share * BAR_COLUMNS))).padEnd(BAR_COLUMNS), 1);
    const percent = `${Math.round(share * 100)}%`.padStart(4);
    return `  ${bar} ${percent}  ${grouped(tokens).padStart(width)}  --remove ${printable(shellWord(path))}`;
  });
}

function sensitiveLines({ sensitive }: Inspection): string[] {
  if (sensitive.length === 0) return ["  None found."];
  const lines = table(
    sensitive.slice(0, MAX_SENSITIVE_PATHS).map(({ kind, count, path }) => [kind, count, printable(path)]),
  );
  const more = sensitive.length - MAX_SENSITIVE_PATHS;
  return more > 0 ? [...lines, `  ${grouped(more)} more paths are listed under --json.`] : lines;
}

function textOf(inspection: Inspection): string {
  const { depth, types, tokenizer, tokens } = inspection;
  const counts = Object.entries(types).filter(([, count]) => count > 0);
  const minified = tokens["json-compact"] as number;
  return [
    `Depth ${depth}: ${counts.map(([type, count]) => `${grouped(count)} ${type}${count === 1 ? "" : "s"}`).join(", ")}`,
    `\nTokens (${tokenizer})`,
    ...table(
      Object.entries(tokens).map(([format, count]) => [
        FORMAT_NAMES[format] ?? format,
        count,
        `${Math.round((count / minified) * 100)}%`.padStart(4),
      ]),
    ),
    // The root is no part that could be removed.
    ...(inspection.heaviest.some(({ path }) => path !== "$")
      ? ["\nHeaviest paths, in minified JSON", ...heaviestLines(inspection)]
      : []),
    "\nSensitive values",
    ...sensitiveLines(inspection),
  ].join("\n");
}

async function run(input: string | undefined, flags: Flags): Promise<void> {
  const hasPolicy = Object.keys(picked(flags, POLICY_FLAGS)).length > 0;
  const policy = hasPolicy ? await previewSettings(flags) : undefined;
  const options = { ...picked(flags, READ_FIELDS), tokenizer: await tokenizerOf(flags.tokenizer) };
  const work = async (): Promise<Inspection> => {
    const source = new Source(originOf(input));
    const { from, notice } = await chooseFormat(source, { ...options, pipeMayBeText: hasPolicy }, input);
    if (notice) warn({ message: notice }, nameOf(input));
    return inspectUnder(policy, await readBytes(source, "Inspection"), { ...options, from });
  };
  const inspection = await withFileName(nameOf(input), work, ["input", "limit"]);
  for (const warning of inspection.warnings) warn(warning, nameOf(input));
  await openDestination(stdout()).write(`${flags.json ? JSON.stringify(inspection, null, 2) : textOf(inspection)}\n`);
}

export function define(command: Command): Command {
  command
    .description("Show where a document's tokens go, and what in it is sensitive. No value is shown.")
    .argument("[input]", 'a file; without one, or with "-", standard input')
    .option("--json", "write the result as JSON");
  return addDetectionFlags(addReadFlags(addTokenizer(command)))
    .addHelpText("after", "\nExample:\n  tamis inspect orders.json")
    .action(run);
}
