import { readFormat } from "../src/formats/table.ts";
import { formatOf } from "../src/pipeline/extensions.ts";
import { needsOf } from "../src/pipeline/needs.ts";
import type { InputFormat } from "../src/pipeline/options.ts";
import type { RulesFile } from "../src/pipeline/rules-file.ts";
import { shellWord } from "../src/pipeline/shell-word.ts";
import type { Task } from "./messages.ts";

export const RULES_FILE = "rules.json";
export const KEY_FILE = "tamis.key";
export const VAULT_FILE = "pseudonyms.vault";

/** The name of the file or, for other text, the one to save it under. */
export const inputNameOf = (fileName: string | undefined, from: InputFormat): string =>
  fileName ?? `input.${readFormat(from).extensions[0] ?? "txt"}`;

/** The words, quoted for a POSIX shell, of the command that writes what the page shows. */
export function commandFor(task: Task, from: InputFormat, file: RulesFile): string[] {
  const { to, budget, focus, tokenizer, key } = task;
  const name = inputNameOf(task.fileName, from);
  const needs = needsOf(file);
  // Such a name could be taken for a flag or a subcommand.
  const words = ["tamis", name.startsWith("-") || !name.includes(".") ? `./${name}` : name];
  // The command guesses where the name says nothing, and reads a text file as JSON if it can.
  if (from !== formatOf(name) || from === "text") words.push("--from", from);
  if (file.rules.length > 0 || needs.protector) words.push("--rules", RULES_FILE);
  if (needs.key || (needs.vault && key !== undefined)) words.push("--key-file", KEY_FILE);
  if (needs.vault) words.push("--vault", VAULT_FILE);
  words.push("--to", to);
  if (budget !== undefined) words.push("--budget", String(budget));
  if (focus !== undefined) words.push("--focus", focus);
  if (tokenizer !== "o200k_base") words.push("--tokenizer", tokenizer);
  return words.map(shellWord);
}
