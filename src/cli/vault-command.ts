import { fstatSync } from "node:fs";
import type { Command } from "commander";
import { writeJson } from "../formats/json/write.ts";
import { openDestination } from "../node/destination.ts";
import type { OpenedVault } from "../node/opened-vault.ts";
import { readText } from "../node/source.ts";
import { picked } from "../pipeline/option-checks.ts";
import type { VaultListing } from "../protect/vault/listing.ts";
import { searchFor } from "../protect/vault/value-search.ts";
import { TamisError } from "../value/errors.ts";
import { printable } from "../value/excerpt.ts";
import type { Value } from "../value/value.ts";
import { KEY_FILE, once, userId, wholeNumber } from "./flags.ts";
import { readKey } from "./settings.ts";
import { type Row, table } from "./summary.ts";
import { grouped, isTerminal, nameOf, originOf, say, stdout, warn } from "./terminal.ts";
import { openVaultFile } from "./vault.ts";

interface Flags {
  vault: string;
  user?: string;
  keyFile?: string;
}

const EXAMPLES = `
Examples:
  tamis vault list --vault orders.vault
  tamis vault erase --vault orders.vault < leavers.txt
  tamis vault erase --vault orders.vault --user ann
  tamis vault expire --vault postgres://tamis@db/app --older-than 90
  tamis vault rekey --vault orders.vault --key-file old.key --new-key-file new.key`;

const ERASE_HELP = `
An entry is erased if it holds a value as whole words, in any letter case. Other
people can see a command's arguments, so prefer standard input.`;

const AGE_NAMES: Record<keyof VaultListing["ages"], string> = {
  day: "under a day",
  week: "1 to 7 days",
  month: "7 to 30 days",
  year: "30 to 365 days",
  older: "over 365 days",
  undated: "unknown (from version 1)",
};
const MAX_LISTED_POSITIONS = 20;

const pseudonyms = (count: number): string => `${grouped(count)} ${count === 1 ? "pseudonym" : "pseudonyms"}`;

async function withVault<T>(flags: Flags, work: (vault: OpenedVault) => Promise<T>): Promise<T> {
  const vault = await openVaultFile(flags.vault, await readKey(flags.keyFile), true);
  try {
    return await work(vault);
  } finally {
    // Whatever is left open, the next process takes over. The work's own failure is the one to tell.
    await vault.close().catch(() => {});
  }
}

async function printLines(lines: string[]): Promise<void> {
  const output = openDestination(stdout());
  for (const line of lines) await output.write(`${line}\n`);
  await output.commit();
}

function countLines({ total, kinds, users, ages }: VaultListing): string[] {
  const section = (title: string, rows: Row[]): string[] => (rows.length > 0 ? [title, ...table(rows)] : []);
  const byUser = users.map(({ user, count }): Row => [user === undefined ? "(unnamed)" : printable(user), count]);
  const byAge = Object.entries(AGE_NAMES).map(([age, name]): Row => [name, ages[age as keyof typeof ages]]);
  const agesInUse = byAge.filter(([, count]) => count > 0);
  return [
    pseudonyms(total),
    ...section("By kind", Object.entries(kinds)),
    ...section("By user", byUser),
    ...section("By age", agesInUse),
  ];
}

async function list(flags: Flags & { values?: boolean }): Promise<void> {
  const listing = await withVault(flags, (vault) => vault.list(picked(flags, ["user", "values"])));
  await printLines(listing.entries?.map((entry) => writeJson(entry as unknown as Value)) ?? countLines(listing));
}

async function linesOfStdin(): Promise<string[]> {
  const text = await readText(originOf("-"), "A list of values", (warning) => warn(warning, nameOf("-")));
  return text.split(/\r\n?|\n/).filter((line) => line.trim() !== "");
}

/** Gives nothing where all of a user's entries are to go. */
async function valuesToErase(args: string[], { user }: Flags): Promise<string[] | undefined> {
  const given = args.filter((arg) => arg !== "-");
  if (args.length > 0 && given.length === args.length) return given;
  const mayMeanUser = user !== undefined && args.length === 0;
  if (mayMeanUser && isTerminal(0)) return undefined;
  const values = given.concat(await linesOfStdin());
  if (values.length > 0) return values;
  // A list that happens to be empty, as from a search with no match, must not erase all that a user has.
  const stdin = fstatSync(0);
  if (mayMeanUser && !stdin.isFIFO() && !stdin.isFile()) return undefined;
  const advice = mayMeanUser
    ? "To erase all of this user's entries, run the command with </dev/null."
    : "Give values as arguments or one on each line, or name a whole user with --user.";
  throw new TamisError("option", `Standard input holds no value, so nothing was erased. ${advice}`);
}

/** An id is often an address. Only its user's last entry takes it out of the vault. */
function warnOfIds(users: VaultListing["users"], values: string[]): void {
  const search = searchFor(values);
  if (!users.some(({ user }) => user !== undefined && search.foundIn(JSON.stringify(user)).length > 0)) return;
  warn({
    message: 'A user\'s id holds such a value, and stays. "tamis vault erase --user ID" erases it with their entries.',
  });
}

async function erase(args: string[], flags: Flags): Promise<void> {
  const values = await valuesToErase(args, flags);
  const chosen = { ...picked(flags, ["user"]), ...(values && { values }) };
  const { erased, notFound, users } = await withVault(flags, async (vault) => {
    const result = await vault.erase(chosen);
    return { ...result, users: values ? (await vault.list(picked(flags, ["user"]))).users : [] };
  });
  await printLines([`Erased ${pseudonyms(erased)}.`]);
  if (values) warnOfIds(users, values);
  if (!values && erased === 0) warn({ message: "This user has no pseudonyms. An id is compared exactly." });
  if (!values || notFound.length === 0) return;
  const missing = new Set(notFound);
  const positions = values.flatMap((value, index) => (missing.has(value) ? index + 1 : []));
  const more = positions.length > MAX_LISTED_POSITIONS ? " and more" : "";
  const which = `number ${positions.slice(0, MAX_LISTED_POSITIONS).join(", ")}${more}`;
  warn({ message: `No entry held ${values.length === 1 ? "that value" : `some of the values: ${which}`}.` });
}

async function expire(flags: Flags & { olderThan: number; undated?: boolean }): Promise<void> {
  const chosen = picked(flags, ["user", "olderThan", "undated"]);
  const { erased, undated } = await withVault(flags, (vault) => vault.expire(chosen));
  await printLines([`Erased ${pseudonyms(erased)}.`]);
  if (undated === 0) return;
  warn({ message: `Kept ${pseudonyms(undated)} from version 1 of the vault, of unknown age. --undated erases those.` });
}

async function rekey(flags: Flags & { newKeyFile: string }): Promise<void> {
  const newKey = (await readKey(flags.newKeyFile)) as string;
  await withVault(flags, (vault) => vault.rekey(newKey));
  await printLines(["The vault is now encrypted under the new key."]);
  say("Start each process that uses it again, with that key. Backups keep the key that they were made with.");
}

export function define(command: Command): Command {
  const subcommand = (name: string, description: string): Command =>
    command
      .command(name)
      .description(description)
      .requiredOption("--vault <place>", "the vault's file, or a postgres:// URL", once)
      .option(...KEY_FILE);
  const user = ["--user <id>", "only this user's entries (default: all users')", userId] as const;

  subcommand("list", "count the pseudonyms by kind, user and age")
    .option(...user)
    .option("--values", "print each pseudonym with its real value instead, as JSON Lines")
    .action(list);
  subcommand("erase", "erase values, or all of a user's entries")
    .argument("[values...]", 'without any, or with "-", one on each line of standard input')
    .option("--user <id>", "only this user's entries; with no values, all of them", userId)
    .addHelpText("after", ERASE_HELP)
    .action(erase);
  subcommand("expire", "erase the entries that have reached an age")
    .requiredOption("--older-than <days>", "the days since an entry was made", wholeNumber)
    .option("--undated", "also erase the entries from version 1 of the vault, which have no time")
    .option(...user)
    .action(expire);
  subcommand("rekey", "encrypt the vault under another key, or for the first time")
    .requiredOption("--new-key-file <file>", 'the new key, as "tamis keygen" prints it', once)
    .action(rekey);
  return command.description("Look into a vault, erase from it, or change its key.").addHelpText("after", EXAMPLES);
}
