import type { Spool, SpoolMaker } from "../formats/spool.ts";
import { FileSpool } from "./file-spool.ts";

/** The spools of one piece of work, which end with it. */
export class Spools {
  private readonly open = new Set<Spool>();

  readonly make: SpoolMaker = (isPrivate) => {
    const spool = new FileSpool(isPrivate);
    this.open.add(spool);
    return spool;
  };

  /** Ends one early. */
  drop(spool: Spool): void {
    spool.dispose();
    this.open.delete(spool);
  }

  dispose(): void {
    for (const spool of this.open) this.drop(spool);
  }
}
