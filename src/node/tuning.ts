import { enableCompileCache } from "node:module";
import { isAbsolute, join } from "node:path";
import { setV8Flags } from "./v8-flags.ts";

/** Detection has hundreds of expressions. Left alone, V8 compiles each twice, first for its interpreter. */
const V8_FLAGS = ["--no-regexp-tier-up"];

/** Not Node's own choice, the folder of temporary files, where another user could leave code for us to run. */
function cacheFolder(): string | undefined {
  const { XDG_CACHE_HOME, LOCALAPPDATA, HOME } = process.env;
  const folders = [XDG_CACHE_HOME, LOCALAPPDATA, HOME && join(HOME, ".cache")];
  const folder = folders.find((path) => path && isAbsolute(path));
  return folder && join(folder, "tamis");
}

/**
 * Readies the process for the code that protects, before that is loaded. It changes how V8 compiles in every thread,
 * and keeps compiled code for the next run, which the command may do and the library may not.
 */
export function tuneForProtection(): void {
  setV8Flags(V8_FLAGS);
  const folder = cacheFolder();
  // Where the folder can't be written, Node goes on without it.
  if (folder) enableCompileCache(folder);
}
