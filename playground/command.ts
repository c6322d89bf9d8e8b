import { formatOf } from "../src/pipeline/extensions.ts";
import { needsOf } from "../src/pipeline/needs.ts";
import type { RulesFile } from "../src/pipeline/rules-file.ts";
import { shellWord } from "../src/pipeline/shell-word.ts";
import type { PrepareTask } from "./messages.ts";

export const RULES_FILE = "rules.json";
export const KEY_FILE = "tamis.key";

/** The words, quoted for a POSIX shell, of the command that writes what the page shows. */
export function commandFor(
  name: string,
  { from, to, budget, focus, tokenizer }: PrepareTask,
  file: RulesFile,
): string[] {
  const needs = needsOf(file);
  // Such a name could be taken for a flag or a subcommand.
  const words = ["tamis", name.startsWith("-") || !name.includes(".") ? `./${name}` : name];
  // The command reads a text file as JSON if it can.
  if (from !== (formatOf(name) ?? "json") || from === "text") words.push("--from", from);
  if (file.rules.length > 0 || needs.protector) words.push("--rules", RULES_FILE);
  if (needs.key) words.push("--key-file", KEY_FILE);
  if (needs.vault) words.push("--vault", "pseudonyms.vault");
  words.push("--to", to);
  if (budget !== undefined) words.push("--budget", String(budget));
  if (focus !== undefined) words.push("--focus", focus);
  if (tokenizer !== "o200k_base") words.push("--tokenizer", tokenizer);
  return words.map(shellWord);
}
