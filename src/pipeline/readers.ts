import { FenceRemover } from "../formats/envelope.ts";
import type { Reader } from "../formats/reader.ts";
import type { Warn } from "../value/errors.ts";
import { withLikelyCause } from "./diagnose.ts";
import type { ReadOptions } from "./options.ts";

const HEAD_CHARACTERS = 2000;

/** Adds what every format needs: no byte-order mark or fence, and errors that name the likely cause. */
export function withInputRecovery(reader: Reader, { from = "json" }: ReadOptions, warn: Warn): Reader {
  // A reply's fences and sentences are its reader's own matter.
  if (from === "reply") return reader;
  let head = "";
  const explained = (read: () => void): void => {
    try {
      read();
    } catch (error) {
      throw withLikelyCause(error, head, from);
    }
  };
  return new FenceRemover({
    push(text) {
      if (head.length < HEAD_CHARACTERS) head += text.slice(0, HEAD_CHARACTERS);
      explained(() => reader.push(text));
    },
    end() {
      if (from === "toon" && head.length < HEAD_CHARACTERS && head.trim() === "") {
        warn({ message: "The input is empty, which in TOON is an empty object." });
      }
      explained(() => reader.end());
      if (from === "toon" && /^\s*\{"/.test(head))
        warn({ message: "This looks like JSON, but was read as TOON. Use --from json." });
    },
  });
}
