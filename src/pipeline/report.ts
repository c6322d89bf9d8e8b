import type { Cut } from "../budget/fit.ts";
import type { RuleOutcome } from "../rules/rule.ts";
import type { TokenizerLabel } from "../tokens/tokenizer.ts";
import type { Warning } from "../value/errors.ts";
import type { TextFormat } from "./options.ts";

/** How many warnings are listed. */
export const MAX_WARNINGS = 50;

export interface TokenCounts {
  tokenizer: TokenizerLabel;
  /** The input as it was written, where it was text. */
  input?: number;
  /** The input as minified JSON. */
  json: number;
  output: number;
  /** Under `auto`, what the output would take in each format. */
  formats?: Partial<Record<TextFormat, number>>;
}

/** What happened to a document. With protection on, it quotes no protected value. */
export interface Report {
  /** The format of the output: under `auto`, the one that was chosen. */
  format: TextFormat;
  /** With the `stats` option. */
  tokens?: TokenCounts;
  rules: RuleOutcome[];
  /** How many values were hidden, by kind. */
  findings: Record<string, number>;
  /** What a budget left out. */
  cuts: Cut[];
  /** For CSV and TSV, how many cells got an apostrophe, so that no spreadsheet runs them as formulas. */
  escapedFormulas?: number;
  /** What was guessed or mended while reading, and pins that matched nothing. */
  warnings: Warning[];
}
