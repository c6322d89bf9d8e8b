import type { ReaderOptions } from "../formats/format.ts";
import {
  givesText,
  type InputFormat,
  isReadOnly,
  READ_FORMATS,
  type TextFormat,
  WRITTEN_FORMATS,
  writingOf,
} from "../formats/table.ts";
import type { Delimiter, LayoutOptions } from "../formats/toon/options.ts";
import type { Protector } from "../protect/protector.ts";
import type { Rule } from "../rules/rule.ts";
import type { Tokenizer } from "../tokens/tokenizer.ts";
import { TamisError } from "../value/errors.ts";
import { oneOf } from "../value/suggest.ts";
import { BOOLEAN, CHECKED_LATER, type Checks, checkEach, mustBe, namesOf } from "./option-checks.ts";

export type { InputFormat, TextFormat };
export type OutputFormat = TextFormat | "auto";

export const INPUT_FORMATS: readonly InputFormat[] = READ_FORMATS.map(({ name }) => name);
export const OUTPUT_FORMATS: readonly OutputFormat[] = ["auto", ...WRITTEN_FORMATS.map(({ name }) => name)];

/** What `auto` writes where a document is too large for the formats to be compared. */
export const AUTO_FALLBACK = "toon";

export interface ReadOptions extends ReaderOptions {
  /** The input is text or bytes in this format. Without it, the input is a JavaScript value, or bytes of JSON. */
  from?: InputFormat;
}

/** A rule whose `op` TypeScript has widened to any string, as in a variable or imported JSON. It is checked when run. */
interface UncheckedRule {
  op: string;
  matcher: string | readonly string[];
}

export interface PrepareOptions extends ReadOptions, Omit<LayoutOptions, "indentSize" | "lengthMarker" | "delimiter"> {
  /** Between the cells of a row. Default: a comma or, from CSV to CSV, the input's. Only CSV takes `";"`. */
  delimiter?: Delimiter | ";";
  /** Default: `"toon"`, and `"text"` for input that is read as text. `"auto"` takes the cheapest of minified JSON, TOON and dense. */
  to?: OutputFormat;
  /** Run in order, each on the result of the one before. */
  rules?: readonly (Rule | UncheckedRule)[];
  /** Hides sensitive values, after the rules. */
  protector?: Protector;
  /** A key with which encrypted values are opened, before the rules. */
  decryptWith?: string;
  /** The most tokens that the text may have. */
  budget?: number;
  /** JSONPaths whose matches survive the budget. */
  pin?: string | readonly string[];
  /** The budget keeps first what matches these words. */
  focus?: string;
  /** Default: `"o200k_base"`. For another model, give a function that counts a text's tokens. */
  tokenizer?: Tokenizer;
  /** `false` leaves out the line that explains dense text. */
  legend?: boolean;
  /** `false` writes CSV cells that start like a formula as they are, with no apostrophe before them. */
  escapeFormulas?: boolean;
  /** Counts the tokens of the input and the output, for the report. */
  stats?: boolean;
}

const isWholeNumber = (value: unknown): value is number => Number.isInteger(value);

const READ_CHECKS: Checks<ReadOptions> = {
  from: (value, name) => void oneOf(name, value, INPUT_FORMATS),
  encoding: CHECKED_LATER,
  header: BOOLEAN,
  indent: mustBe("a whole number from 0 to 100", (value) => isWholeNumber(value) && value >= 0 && value <= 100),
  spec: CHECKED_LATER,
  strict: CHECKED_LATER,
  expandPaths: CHECKED_LATER,
};

/** How a document or a tool's result is written and cut. */
export const WRITE_CHECKS = {
  to(value, name) {
    if (isReadOnly(value as string)) throw notWritten(value as string);
    oneOf(name, value, OUTPUT_FORMATS);
  },
  delimiter: CHECKED_LATER,
  keyFolding: CHECKED_LATER,
  flattenDepth: CHECKED_LATER,
  legend: CHECKED_LATER,
  escapeFormulas: BOOLEAN,
  budget(value) {
    if (isWholeNumber(value) && value > 0) return;
    throw new TamisError("option", "The budget must be a whole number of tokens, 1 or more.");
  },
  pin: CHECKED_LATER,
  focus: mustBe("a string", (value) => typeof value === "string"),
} satisfies Partial<Checks<PrepareOptions>>;

const CHECKS: Checks<PrepareOptions> = {
  ...READ_CHECKS,
  ...WRITE_CHECKS,
  tokenizer: CHECKED_LATER,
  stats: CHECKED_LATER,
  rules: CHECKED_LATER,
  protector: CHECKED_LATER,
  decryptWith: CHECKED_LATER,
};

export const READ_FIELDS = namesOf<ReadOptions>(READ_CHECKS);
export const WRITE_FIELDS = Object.keys(WRITE_CHECKS) as (keyof typeof WRITE_CHECKS)[];

export function notWritten(format: string): TamisError {
  const advice = "Write text to .md or .txt, and data to .toon, .json or .csv.";
  return new TamisError("option", `tamis reads ${format}, but can't write it. ${advice}`);
}

/** Checks what no stage checks for itself. */
export function checkOptions(options: PrepareOptions): void {
  checkEach("The options object", options, CHECKS);
  const { to, budget, pin = [], focus, delimiter = "," } = options;
  if (to === "csv") oneOf("delimiter", delimiter, [",", ";", "\t", "|"]);
  else if (delimiter === ";") {
    throw new TamisError(
      "option",
      "The delimiter is for the output, and only CSV takes a semicolon. An input's is found by itself.",
    );
  }
  if (budget === undefined && pin.length > 0) throw new TamisError("option", "A pin has no effect without a budget.");
  if (budget === undefined && focus !== undefined)
    throw new TamisError("option", "A focus has no effect without a budget.");
}

/** Names the work that needs the whole document, if the options ask for any. `auto` can do without it. */
export function workInMemory({ from, to, budget }: PrepareOptions): string | undefined {
  if (budget !== undefined || to === undefined || to === "auto") return undefined;
  if ((to === "text" || to === "dense") && givesText(from)) return undefined;
  return writingOf(to).whole ? `Writing ${to}` : undefined;
}
