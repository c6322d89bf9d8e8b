// All that the user has put into the page. The panels show it, and change it only through its history.
import type { InputFormat, OutputFormat } from "../src/pipeline/options.ts";
import type { ProtectSection } from "../src/protect/options.ts";
import type { TokenizerName } from "../src/tokens/tokenizer.ts";
import type { History } from "./history.ts";
import { NO_RULES } from "./rules-text.ts";
import { EMPTY_VAULT, type VaultText } from "./vault.ts";

export interface Input {
  /** The same through every edit, and new for each paste or file that takes the place of the whole. */
  documentId: number;
  /** New whenever `blob` is, since a blob has no identity across threads. */
  id: number;
  blob: Blob;
  /** Its text, or the start of a long one. It is empty for a file that isn't text. */
  text: string;
  isEditable: boolean;
  /** Given while it is a file's content, unchanged. */
  fileName?: string;
  /** Without it, the format is told from the file's name or from the content. */
  from?: InputFormat;
}

export interface Work {
  input: Input | undefined;
  /** The text of the rules file. */
  rules: string;
  /** The `protect` section while protection is off, so that turning it on again loses no pattern. */
  idleProtection: ProtectSection | undefined;
  key: string;
  vault: VaultText;
  to: OutputFormat;
  budget: string;
  focus: string;
  tokenizer: TokenizerName;
  reply: string;
}

export type WorkHistory = History<Work>;

export const NEW_WORK: Work = {
  input: undefined,
  rules: NO_RULES,
  idleProtection: undefined,
  key: "",
  vault: EMPTY_VAULT,
  to: "auto",
  budget: "",
  focus: "",
  tokenizer: "o200k_base",
  reply: "",
};
