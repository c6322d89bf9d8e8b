import { openDestination } from "../node/destination.ts";
import { targetOf } from "./terminal.ts";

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
