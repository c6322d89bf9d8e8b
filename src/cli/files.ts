import { followLinks } from "../node/atomic-file.ts";
import { openDestination } from "../node/destination.ts";
import { TamisError } from "../value/errors.ts";
import { targetOf } from "./terminal.ts";

/** Paths by the flag that gave them. */
type Paths = Record<string, string | undefined>;

function identity(path: string): string {
  try {
    return followLinks(path);
  } catch {
    // Opening the file will say what is wrong with it.
    return path;
  }
}

/** Refuses to write a file that the command also uses for something else, which would destroy it. */
export function refuseOverlap(written: Paths, read: Paths): void {
  const seen = new Map<string, string>();
  for (const [name, path] of Object.entries({ ...written, ...read })) {
    if (path === undefined || path === "-" || /^\/dev\/(?!shm\/)/.test(path)) continue;
    const other = seen.get(identity(path));
    if (other) throw new TamisError("option", `${other} and ${name} are the same file, ${path}. Give each its own.`);
    if (name in written) seen.set(identity(path), name);
  }
}

/** Fails now if a file that is written last can't be. */
export function checkWritable(path: string | undefined): void {
  if (path !== undefined) openDestination(targetOf(path)).discard();
}

export async function saveReport(path: string | undefined, report: object): Promise<void> {
  if (path === undefined) return;
  const file = openDestination(targetOf(path));
  try {
    await file.write(`${JSON.stringify(report, null, 2)}\n`);
    await file.commit();
  } finally {
    file.discard();
  }
}
