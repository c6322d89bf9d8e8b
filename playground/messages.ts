// What the page and its worker say to each other. Long texts travel as blobs, which are passed without a copy.
import type { InputFormat, OutputFormat, TextFormat } from "../src/pipeline/options.ts";
import type { RuleOutcome } from "../src/rules/rule.ts";
import type { Span } from "../src/text/spans.ts";
import type { TokenizerName } from "../src/tokens/tokenizer.ts";
import type { Weight } from "../src/tokens/weights.ts";
import type { Warning } from "../src/value/errors.ts";
import type { Failure } from "./failure.ts";
import type { VaultText } from "./vault.ts";

/** The most characters of a text that are put into the page. */
export const PREVIEW_CHARACTERS = 30_000;
/** A browser takes seconds to lay out a text area of megabytes. */
export const MAX_EDITABLE_BYTES = 100_000;

export interface LongText {
  blob: Blob;
  preview: string;
  isCut: boolean;
}

export function longText(text: string): LongText {
  return {
    blob: new Blob([text], { type: "text/plain" }),
    preview: text.slice(0, PREVIEW_CHARACTERS),
    isCut: text.length > PREVIEW_CHARACTERS,
  };
}

/** A path of the input, or a stretch of a plain text, with what it costs and what is sensitive in it. */
export interface PathNode extends Weight {
  children: PathNode[];
  /** The number of findings, by kind. */
  findings: [kind: string, count: number][];
  /** Where it starts in a plain text. */
  offset?: number;
}

export interface Task {
  inputId: number;
  input: Blob;
  fileName: string | undefined;
  /** Without it, the worker tells the format. */
  from: InputFormat | undefined;
  /** The text of the rules file. Without it, the work ends after the map. */
  rules: string | undefined;
  key: string | undefined;
  vault: string;
  to: OutputFormat;
  budget: number | undefined;
  focus: string | undefined;
  tokenizer: TokenizerName;
}

export interface Output {
  /** What the command writes, byte for byte. */
  text: LongText;
  format: TextFormat;
  tokens: number;
  /** What the saving is measured against. */
  inputTokens: number;
  /** What was counted in the place of a file that isn't text. */
  inputCountedAs: "text" | "minified JSON" | undefined;
  /** In how many places the budget cut. */
  cuts: number;
  patch: LongText;
  operations: number;
  findings: Record<string, number>;
  /** With protection off, how many more values it would hide. */
  exposed: number;
  /** The rules that have a warning, as one that matches nothing has. */
  doubtfulRules: RuleOutcome[];
  warnings: Warning[];
  /** The task's vault with this output's pseudonyms added. There is none if the rules make no pseudonyms. */
  vault: VaultText | undefined;
  /** Those that the preview holds. */
  pseudonyms: string[];
}

/** A hidden value, at its place in the text that the Input panel shows. */
export interface Mark extends Span {
  kind: string;
  /** Without the escapes that it may have there. */
  value: string;
  isByRule: boolean;
}

/** Tokens before any budget. `null` where the format can't hold the document. */
export type Counts = Partial<Record<OutputFormat, number | null>>;

export type Stage = "page" | "input" | "rules" | "output";

export type Update =
  /** `reading` is what a reader has made of a file that isn't text. */
  | { type: "format"; from: InputFormat; reading?: LongText }
  | { type: "map"; root: PathNode; warnings: Warning[] }
  | { type: "outcomes"; outcomes: RuleOutcome[] }
  | { type: "gone"; paths: string[] }
  | { type: "output"; output: Output }
  /** There are none if the hidden values could not be placed. */
  | { type: "marks"; marks: Mark[] | undefined }
  | { type: "counts"; counts: Counts }
  | { type: "failure"; stage: Stage; failure: Failure; outcomes?: RuleOutcome[] }
  | { type: "progress" | "done" };

export interface Numbered<Body> {
  id: number;
  body: Body;
}
