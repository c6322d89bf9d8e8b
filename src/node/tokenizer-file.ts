import { TamisError } from "../value/errors.ts";
import { readText } from "./source.ts";

export const readTokenizer = (path: string): Promise<string> => readText(path, "A tokenizer", () => {});

/** The counting function of a Hugging Face `tokenizer.json`. It adds no token for a text's start or end. */
export async function tokenizerIn(json: string, path = "The file"): Promise<(text: string) => number> {
  const { Tokenizer } = await import("@huggingface/tokenizers");
  try {
    const tokenizer = new Tokenizer(JSON.parse(json), {});
    const count = (text: string): number => tokenizer.tokenize(text, { add_special_tokens: false }).length;
    count("a");
    return count;
  } catch (cause) {
    const advice = json.startsWith("version https://git-lfs")
      ? "It is a Git LFS pointer: run git lfs pull."
      : "Give the file of that name from the model's repository.";
    throw new TamisError("option", `${path} is not a tokenizer.json that can be read. ${advice}`, { cause });
  }
}
