import { enableCompileCache } from "node:module";
import { isAbsolute, join } from "node:path";

/** Not Node's own choice, the folder of temporary files, where another user could leave code for us to run. */
function cacheFolder(): string | undefined {
  const { XDG_CACHE_HOME, LOCALAPPDATA, HOME } = process.env;
  const folders = [XDG_CACHE_HOME, LOCALAPPDATA, HOME && join(HOME, ".cache")];
  const folder = folders.find((path) => path && isAbsolute(path));
  return folder && join(folder, "tamis");
}

/** Keeps the code that is loaded from now on in compiled form, so that the next run starts sooner. */
export function keepCompiledCode(): void {
  const folder = cacheFolder();
  // Where the folder can't be written, Node goes on without it.
  if (folder) enableCompileCache(folder);
}
