// What the page and its workers say to each other. Long texts travel as blobs, which are passed without a copy.
import type { InputFormat, OutputFormat, TextFormat } from "../src/pipeline/options.ts";
import type { RuleOutcome } from "../src/rules/rule.ts";
import type { TokenizerName } from "../src/tokens/tokenizer.ts";
import type { Weight } from "../src/tokens/weights.ts";
import type { Warning } from "../src/value/errors.ts";
import type { Failure } from "./failure.ts";

/** The most characters of a text that are put into the page. */
export const PREVIEW_CHARACTERS = 30_000;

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

/** A path of the input, with what it costs and what is sensitive at it. */
export interface PathNode extends Weight {
  children: PathNode[];
  /** The number of findings, by kind. */
  findings: [kind: string, count: number][];
}

export interface PrepareTask {
  type: "prepare";
  /** Changes whenever `input` does, since a blob has no identity across threads. */
  inputId: number;
  input: Blob;
  from: InputFormat;
  /** The text of the rules file. Without it, the work ends after the map. */
  rules: string | undefined;
  key: string | undefined;
  to: OutputFormat;
  budget: number | undefined;
  focus: string | undefined;
  tokenizer: TokenizerName;
}

export interface RestoreTask {
  type: "restore";
  reply: string;
  vault: Blob;
}

export type Task = PrepareTask | RestoreTask;

export interface Output {
  text: LongText;
  format: TextFormat;
  tokens: number;
  /** In how many places the budget cut. */
  cuts: number;
  patch: LongText;
  operations: number;
  findings: Record<string, number>;
  /** With protection off, how many more values it would hide. */
  exposed: number;
  /** There is none if no pseudonym was issued. */
  vault: Blob | undefined;
  /** Those that the preview holds. */
  pseudonyms: string[];
}

/** Tokens before any budget. `null` where the format can't hold the document. */
export type Counts = Partial<Record<OutputFormat | "input", number | null>>;

export type Update =
  | { type: "map"; root: PathNode; warnings: Warning[] }
  | { type: "outcomes"; outcomes: RuleOutcome[] }
  | { type: "gone"; paths: string[] }
  | { type: "output"; output: Output }
  | { type: "counts"; counts: Counts }
  | { type: "restored"; text: LongText; unknown: string[] }
  | { type: "failure"; stage: "input" | "rules" | "output"; failure: Failure; outcomes?: RuleOutcome[] }
  | { type: "progress" | "done" };

export interface Numbered<Body> {
  id: number;
  body: Body;
}
