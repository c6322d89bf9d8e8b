import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { type Command, Option } from "commander";
import { CellEditor } from "../formats/csv/cell-editor.ts";
import { TextStream } from "../formats/encoding.ts";
import { loadVaults } from "../node/combine-vaults.ts";
import { openDestination } from "../node/destination.ts";
import { pacer } from "../node/feed-run.ts";
import { refuseOverlap } from "../node/overlap.ts";
import { maskedPath } from "../node/run-audit.ts";
import { Source } from "../node/source.ts";
import { Audit, kindsOf } from "../pipeline/audit.ts";
import { formatOf } from "../pipeline/extensions.ts";
import { OUTPUT_FORMATS, type OutputFormat } from "../pipeline/options.ts";
import { parseKey } from "../protect/cipher/cipher.ts";
import { engineOf } from "../protect/engine.ts";
import { createProtector } from "../protect/protector.ts";
import { DOUBT_WARNINGS, type Doubt } from "../protect/restore/doubts.ts";
import { mayHoldAnySpelling } from "../protect/restore/respelled.ts";
import { type RestorerOptions, TextRestorer } from "../protect/restore/restore.ts";
import { restoreValue } from "../protect/restore/restore-value.ts";
import { scrub } from "../protect/stages.ts";
import type { Pseudonyms } from "../protect/vault/pseudonyms.ts";
import { TamisError, type Warn } from "../value/errors.ts";
import { auditFile } from "./audit-file.ts";
import { AUDIT, ENCODING, KEY_FILE, repeatable, userId } from "./flags.ts";
import { memoryKeeper } from "./heap.ts";
import { readKey } from "./settings.ts";
import { isStdin, nameOf, originOf, targetOf, warn, withFileName } from "./terminal.ts";

interface Flags {
  vault: string[];
  user?: string;
  keyFile?: string;
  encoding?: string;
  output?: string;
  audit?: string;
  from?: "reply";
  to?: OutputFormat;
}

const EPILOGUE = `
Where the input or the output is named .csv or .tsv, cells get the quotes that
their real values need. With --from reply, the data in the reply is decoded,
restored and written anew, so that no real value can break its notation.

Examples:
  tamis restore reply.md --vault orders.vault
  tamis restore reply.md --from reply --vault orders.vault -o orders.csv`;

const MAX_LISTED_WORDS = 20;

function warnOfWords(reason: string, words: Set<string>): void {
  const listed = [...words].slice(0, MAX_LISTED_WORDS).join(", ") + (words.size > MAX_LISTED_WORDS ? " and more" : "");
  if (words.size > 0) warn({ message: `${reason}: ${listed}.` });
}

function vaultsAt(path: string): string[] {
  if (!existsSync(path) || !statSync(path).isDirectory()) return [path];
  const names = readdirSync(path).filter((name) => name.endsWith(".vault"));
  if (names.length === 0) throw new TamisError("option", `The folder ${path} holds no file that ends in .vault.`);
  return names.sort().map((name) => join(path, name));
}

/** A real value may hold a table's separator or a quote, so a table is restored cell by cell. */
function restorerFor(
  paths: (string | undefined)[],
  pseudonyms: Pseudonyms,
  options: RestorerOptions,
): Pick<TextRestorer, "push"> {
  const format = paths.map(formatOf).find((named) => named === "csv" || named === "tsv");
  if (!format) return new TextRestorer(pseudonyms, options);
  return new CellEditor(format, (cell) =>
    mayHoldAnySpelling(cell) ? new TextRestorer(pseudonyms, options, false).push(cell, true) : cell,
  );
}

async function run(input: string | undefined, flags: Flags): Promise<void> {
  if (flags.to && !flags.from)
    throw new TamisError("option", "--to needs --from reply. Any other text keeps its form.");
  const paths = flags.vault.flatMap(vaultsAt);
  for (const path of paths)
    refuseOverlap(
      { "--output": flags.output, "--audit": flags.audit },
      { "--vault": path, "--key-file": flags.keyFile },
    );
  refuseOverlap({ "--audit": flags.audit }, { "the input": input });
  const onAudit = auditFile(flags.audit, "tamis restore");
  const key = await readKey(flags.keyFile);
  const vault = await loadVaults(paths, key === undefined ? undefined : parseKey(key), { user: flags.user });
  const [unknown, inside] = [new Set<string>(), new Set<string>()];
  const noteIn = (words: Set<string>) => (word: string) => void (words.size <= MAX_LISTED_WORDS && words.add(word));
  const all = createProtector({ vault });
  const protector = flags.user === undefined ? all : all.forUser(flags.user);
  const { pseudonyms } = engineOf(protector);
  const restored = new Set<string>();
  const onRestored = onAudit && ((word: string): void => void restored.add(word));
  const doubts = new Map<Doubt, Set<string>>();
  const onDoubt = (word: string, doubt: Doubt): void => {
    const words = doubts.get(doubt) ?? new Set();
    doubts.set(doubt, words);
    noteIn(words)(word);
  };
  const listeners = { onUnknown: noteIn(unknown), onInsideWord: noteIn(inside), onDoubt, onRestored };
  const onWarning: Warn = (warning) => warn(warning, nameOf(input));
  const restorer =
    flags.from === "reply"
      ? (await import("./restore-data.ts")).dataRestorer(
          flags,
          (data) => restoreValue(pseudonyms, data, listeners),
          onWarning,
        )
      : restorerFor([input, flags.output], pseudonyms, listeners);
  const text = new TextStream({ encoding: flags.encoding, warn: onWarning });
  const source = new Source(originOf(input));
  const output = openDestination(targetOf(flags.output));
  const pace = pacer(memoryKeeper());
  try {
    for await (const chunk of source.chunks()) {
      await output.write(await restorer.push(text.decode(chunk as Uint8Array), false));
      await pace();
    }
    const rest = await restorer.push(text.decode(), true);
    if (onAudit) {
      const files = [isStdin(input) ? "-" : maskedPath(input, (name) => scrub(protector, name))];
      const facts = { direction: "back", user: flags.user, files, restored: kindsOf(restored) } as const;
      await new Audit(onAudit, "tamis restore", {}).record(facts);
    }
    await output.write(rest);
    await output.commit();
  } finally {
    output.discard();
    source.close();
  }
  warnOfWords("Not in the vault, and left as written", unknown);
  if (unknown.size > 0 && vault.size > 0 && pseudonyms.vault.entries.length === 0) {
    warn({ message: "The vault holds only other users' pseudonyms. Give the same --user as when they were made." });
  }
  warnOfWords("A pseudonym inside a longer word, and left as written", inside);
  for (const [doubt, words] of doubts) warnOfWords(DOUBT_WARNINGS[doubt], words);
}

export function define(command: Command): Command {
  return command
    .description("Put real values in the place of pseudonyms, in any text, such as a model's reply.")
    .argument("[input]", 'a file; without one, or with "-", standard input')
    .requiredOption("--vault <place>", "the vault's file or URL, or a folder of *.vault files; repeatable", repeatable)
    .option("--user <id>", "restore this user's pseudonyms", userId)
    .option(...KEY_FILE)
    .option(...ENCODING)
    .addOption(new Option("--from <format>", "restore only the JSON, TOON or dense data in a reply").choices(["reply"]))
    .addOption(
      new Option("--to <format>", "with --from reply (default: by extension, else json)").choices(OUTPUT_FORMATS),
    )
    .option("-o, --output <file>", "write to this file")
    .option(...AUDIT)
    .addHelpText("after", EPILOGUE)
    .action((input: string | undefined, flags: Flags) =>
      withFileName(nameOf(input), () => run(input, flags), ["input"]),
    );
}
