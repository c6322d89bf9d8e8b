import { appendFileSync } from "node:fs";
import { withFileError } from "../node/file-error.ts";
import type { OnAudit } from "../pipeline/audit.ts";
import { TamisError } from "../value/errors.ts";

/**
 * Appends each record as one line. The file is opened each time, so it can be rotated, and several processes can share it.
 * @param frontEnd The command's name.
 */
export function auditFile(path: string | undefined, frontEnd: string, user?: string): OnAudit | undefined {
  if (path === undefined) return undefined;
  if (path === "-") throw new TamisError("option", "--audit takes a file's path. Standard output is for the data.");
  const append = (text: string): void =>
    withFileError("write", `the audit file ${path}`, () => appendFileSync(path, text, { mode: 0o600 }));
  append("");
  return (record) => append(`${JSON.stringify({ ...record, frontEnd, user: record.user ?? user })}\n`);
}
