import { type Command, InvalidArgumentError, Option } from "commander";
import { INPUT_FORMATS, type InputFormat, OUTPUT_FORMATS, type OutputFormat } from "../pipeline/options.ts";
import { checkUser } from "../protect/vault/user.ts";
import { didYouMean } from "../value/suggest.ts";
import { addRuleFlags, type RuleFlags } from "./rule-flags.ts";

export interface ReadFlags {
  from?: InputFormat;
  encoding?: string;
  header?: boolean;
  indent?: number;
  spec?: 3 | 4;
  strict?: boolean;
  expandPaths?: "off" | "safe";
}

export interface WriteFlags {
  to?: OutputFormat;
  delimiter?: "," | "\t" | "|" | ";";
  keyFolding?: "off" | "safe";
  flattenDepth?: number;
  legend?: boolean;
  escapeFormulas?: boolean;
  budget?: number;
  pin?: string[];
  focus?: string;
  tokenizer?: string;
}

export interface EditFlags extends RuleFlags {
  rules?: string;
  mask?: boolean;
  pseudonymize?: boolean;
  encrypt?: boolean;
  detect?: string[];
  languages?: string[];
  thorough?: boolean;
  recognizer?: string[];
  vault?: string;
  user?: string;
  keyed?: boolean;
  unify?: boolean;
  hints?: string[];
  keyFile?: string;
  audit?: string;
}

type Parser<T> = (text: string, previous: T | undefined) => T;

function choice<T extends string | number>(choices: readonly T[]): Parser<T> {
  return (text) => {
    const chosen = choices.find((candidate) => String(candidate) === text);
    if (chosen !== undefined) return chosen;
    throw new InvalidArgumentError(`Choose from ${choices.join(", ")}.${didYouMean(text, choices.map(String))}`);
  };
}

export const wholeNumber: Parser<number> = (text) => {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("It must be a whole number, written in digits alone.");
};

const delimiter: Parser<string> = (text) => {
  if (text.length === 1 && ",\t|;".includes(text)) return text;
  throw new InvalidArgumentError(`Choose from "," "|" ";" and a real tab, which bash and zsh write as $'\\t'.`);
};

export const repeatable: Parser<string[]> = (text, previous = []) => [...previous, text];

const commaList: Parser<string[]> = (text, previous = []) => [
  ...previous,
  ...text.split(",").map((item) => item.trim()),
];

/** A second file or user would silently replace the first. */
export const once: Parser<string> = (text, previous) => {
  if (previous === undefined) return text;
  throw new InvalidArgumentError("The option can be given only once.");
};

export const userId: Parser<string> = (text, previous) => checkUser(once(text, previous), "--user");

const MODES = ["off", "safe"];

export const KEY_FILE = ["--key-file <file>", "read the key from this file, and not from TAMIS_KEY"] as const;
export const AUDIT = ["--audit <file>", "append a line of counts for each run or request, with no values"] as const;
export const ENCODING = ["--encoding <name>", "the input's character encoding, where it can't be told"] as const;

export function addTokenizer(command: Command): Command {
  return command.option("--tokenizer <name>", "o200k_base (default), cl100k_base, or the path of a tokenizer.json");
}

export function addReadFlags(command: Command): Command {
  return command
    .option(
      "--from <format>",
      `${INPUT_FORMATS.join(", ")} (default: by extension, else json or text)`,
      choice(INPUT_FORMATS),
    )
    .option(...ENCODING)
    .option("--no-header", "read the first row of a table or a sheet as a record")
    .optionsGroup("TOON:")
    .option("--indent <number>", "spaces per level, in TOON and in JSON (default: 2)", wholeNumber)
    .option("--spec <version>", "4 (default), or 3 for older tools", choice([3, 4]))
    .addOption(new Option("--strict").hideHelp())
    .option("--no-strict", "tolerate wrong counts and uneven indentation when decoding")
    .option("--expandPaths <mode>", "off (default), or safe: read dotted keys as nested objects", choice(MODES));
}

export function addWriteFlags(command: Command, defaultFormat: string): Command {
  command
    .optionsGroup("TOON:")
    .option("--delimiter <char>", `"," (default), "|" or a tab; in CSV, also ";"`, delimiter)
    .option("--keyFolding <mode>", "off (default), or safe: write chains of single keys as a.b.c", choice(MODES))
    .option("--flattenDepth <number>", "the most segments in a folded key", (text) =>
      text === "Infinity" ? Number.POSITIVE_INFINITY : wholeNumber(text, undefined),
    )
    .optionsGroup("Tokens:")
    .option("--to <format>", `${OUTPUT_FORMATS.join(", ")} (default: ${defaultFormat})`, choice(OUTPUT_FORMATS))
    .option("--no-legend", "leave out the line that explains dense text")
    .option("--no-escape-formulas", "write CSV cells that start like a formula as they are")
    .option("--budget <tokens>", "cut the output to at most this many tokens", wholeNumber)
    .option("--pin <path>", "what must survive the budget; repeatable", repeatable)
    .option("--focus <text>", "have the budget keep first what matches these words");
  return addTokenizer(command);
}

function addRules(command: Command): Command {
  command.optionsGroup("Rules:").option("--rules <file>", "a file of rules, and of settings for protection", once);
  return addRuleFlags(command);
}

function addFindingFlags(command: Command): Command {
  return command
    .option("--detect <kinds>", "look only for these kinds, such as email,card (default: all)", commaList)
    .option("--languages <codes>", "use only these languages' words, such as en,de (default: all)", commaList)
    .option("--thorough", "also find what is only likely a name, and user names")
    .option(
      "--recognizer <url>",
      "also ask this Presidio analyzer, which sees the text in clear; repeatable",
      repeatable,
    );
}

/** The flags that decide what is found, for a command that hides nothing. */
export function addDetectionFlags(command: Command): Command {
  return addFindingFlags(addRules(command).optionsGroup("Detection:"));
}

export function addEditFlags(command: Command, userHelp = "keep the pseudonyms apart as this user's"): Command {
  const mode = (name: string, description: string): Option =>
    new Option(`--${name}`, description).conflicts(
      ["mask", "pseudonymize", "encrypt"].filter((other) => other !== name),
    );
  addRules(command)
    .optionsGroup("Protection:")
    .addOption(mode("mask", "replace sensitive values with ***"))
    .addOption(mode("pseudonymize", "replace them with names such as EMAIL_1, which can be restored"))
    .addOption(mode("encrypt", "encrypt them with AES-256-GCM"));
  return addFindingFlags(command)
    .option("--vault <place>", "keep the pseudonyms in this file, or at this postgres:// URL", once)
    .option("--user <id>", userHelp, userId)
    .option("--keyed", "derive pseudonyms from the key, so that machines agree")
    .option("--unify", "give the spellings of one value one pseudonym, so that records can be joined")
    .option("--hints <kinds>", "show a coarse part after the pseudonym: email, birthdate, phone, iban", commaList)
    .option(...KEY_FILE);
}
