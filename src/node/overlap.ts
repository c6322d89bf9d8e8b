import { statSync } from "node:fs";
import { TamisError } from "../value/errors.ts";
import { followLinks } from "./atomic-file.ts";

/** Paths by the flag or option that gave them. Streams are passed over. */
type Paths = Record<string, unknown>;

/** What two paths of one file have in common, even where they differ in letter case or the file is yet to be made. */
export function identityOf(path: string): string {
  try {
    const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
    return stats?.ino ? `${stats.dev}:${stats.ino}` : followLinks(path);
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
    const other = seen.get(identityOf(path));
    if (other) throw new TamisError("option", `${other} and ${name} are the same file, ${path}. Give each its own.`);
    if (name in written) seen.set(identityOf(path), name);
  }
}
