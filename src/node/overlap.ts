import { TamisError } from "../value/errors.ts";
import { followLinks } from "./atomic-file.ts";

/** Paths by the flag or option that gave them. Streams are passed over. */
type Paths = Record<string, unknown>;

function identity(path: string): string {
  try {
    return followLinks(path);
  } catch {
    // Opening the file will say what is wrong with it.
    return path;
  }
}

/** Refuses to write a file that is also used for something else, which would destroy it. */
export function refuseOverlap(written: Paths, read: Paths): void {
  const seen = new Map<string, string>();
  for (const [name, path] of Object.entries({ ...written, ...read })) {
    if (typeof path !== "string" || path === "-" || /^\/dev\/(?!shm\/)/.test(path)) continue;
    const other = seen.get(identity(path));
    if (other) throw new TamisError("option", `${other} and ${name} are the same file, ${path}. Give each its own.`);
    if (name in written) seen.set(identity(path), name);
  }
}
