import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onExit } from "./cleanup.ts";
import { withFileError } from "./file-error.ts";

/** Makes a folder that only the user can open, and that is removed when the process ends. */
export function temporaryFolder(): string {
  const path = withFileError("write", `a folder in ${tmpdir()}`, () => mkdtempSync(join(tmpdir(), "tamis-")));
  onExit(() => rmSync(path, { recursive: true, force: true }));
  return path;
}
