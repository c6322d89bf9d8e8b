import { existsSync } from "node:fs";
import { TOKENIZERS, type Tokenizer } from "../tokens/tokenizer.ts";
import { TamisError } from "../value/errors.ts";
import { didYouMean } from "../value/suggest.ts";
import { withFileName } from "./terminal.ts";

/**
 * What `--tokenizer` names: a built-in tokenizer, else a file.
 * @param onRead Takes the file's text, which can't be read twice from a pipe.
 */
export async function tokenizerOf(flag = "o200k_base", onRead?: (json: string) => void): Promise<Tokenizer> {
  const name = TOKENIZERS.find((candidate) => candidate === flag);
  if (name) return name;
  if (!existsSync(flag)) {
    const choices = `Choose from ${TOKENIZERS.join(", ")}, or give the path of a tokenizer.json.`;
    throw new TamisError("option", `There is no tokenizer or file ${flag}. ${choices}${didYouMean(flag, TOKENIZERS)}`);
  }
  const { readTokenizer, tokenizerIn } = await import("../node/tokenizer-file.ts");
  const json = await withFileName(flag, () => readTokenizer(flag), ["input", "limit"]);
  onRead?.(json);
  return tokenizerIn(json, flag);
}
