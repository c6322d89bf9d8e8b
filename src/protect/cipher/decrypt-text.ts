import { writeJson } from "../../formats/json/write.ts";
import { joinedText } from "../../formats/text.ts";
import { lineBreaksIn } from "../../text/line-breaks.ts";
import { TamisError } from "../../value/errors.ts";
import type { PatchOperation } from "../../value/pointer.ts";
import type { Sink } from "../../value/sink.ts";
import { decryptValue, ENCRYPTED_PREFIX } from "./cipher.ts";

/** The tag's length is fixed, so a value may be followed by any text. One that is cut short matches too, and fails. */
const ENCRYPTED_VALUE = /ENCRYPTED\|[\da-f]{24}\|[\da-f]*(?:\|[\da-f]{32})?/g;

/** Where the end of a line's part may be the start of an encrypted value. */
function undecidedFrom(text: string): number {
  if (text.endsWith("\n")) return text.length;
  const last = text.lastIndexOf(ENCRYPTED_PREFIX);
  if (last >= 0 && /^[\da-f|]*$/.test(text.slice(last + ENCRYPTED_PREFIX.length))) return last;
  return text.length - (/E[NCRYPTED]{0,8}$/.exec(text.slice(-ENCRYPTED_PREFIX.length))?.[0].length ?? 0);
}

/** Decrypts each encrypted value of a plain text where it stands. */
export function decryptTextStage(key: Uint8Array, next: Sink, patch?: (operation: PatchOperation) => void): Sink {
  let line = 1;
  let pending = "";
  const decrypted = (text: string): string => {
    const result = text.replace(ENCRYPTED_VALUE, (encrypted, at: number) => {
      try {
        const value = decryptValue(encrypted, key);
        return typeof value === "string" ? value : writeJson(value);
      } catch (error) {
        if (!(error instanceof TamisError)) throw error;
        throw new TamisError("protect", `At line ${line + lineBreaksIn(text.slice(0, at))}: ${error.message}`);
      }
    });
    line += lineBreaksIn(text);
    return result;
  };
  const stage: Sink = {
    whole(text) {
      const value = decrypted(text as string);
      if (value !== text) patch?.({ op: "replace", path: "", value });
      next.whole(value);
    },
    open: (kind) => next.open(kind, undefined),
    batch(pieces, size) {
      const text = pending + (pieces as string[]).join("");
      const end = undecidedFrom(text);
      pending = text.slice(end);
      next.batch([decrypted(text.slice(0, end))], size);
    },
    close() {
      if (pending !== "") next.batch([decrypted(pending)], 0);
      next.close();
    },
  };
  return patch ? joinedText("A patch of a text", stage) : stage;
}
