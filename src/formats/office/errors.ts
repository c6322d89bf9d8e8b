import { TamisError } from "../../value/errors.ts";

/** @param cause A clause that quotes nothing of the document's text: "the part xl/styles.xml is missing". */
export function damaged(cause: string): TamisError {
  return new TamisError("input", `The file is damaged: ${cause}. Get a new copy, or open it and save it again.`);
}

export function encrypted(): TamisError {
  return new TamisError("input", "The file is encrypted with a password. Open it, and save a copy with no password.");
}
