import { writeJson } from "../formats/json/write.ts";
import { piecesOf, type Spool, type SpoolMaker } from "../formats/spool.ts";
import type { PatchOperation } from "../value/pointer.ts";
import type { Destination } from "./destination.ts";

const BUFFER_CHARACTERS = 64 * 1024;

/** Collects a patch of any size. Stages take turns batch by batch, so each has a spool of its own. */
export class PatchFile {
  private readonly stages: { spool: Spool; pending: string }[] = [];

  constructor(private readonly makeSpool: SpoolMaker) {}

  patchFor(index: number): (operation: PatchOperation) => void {
    this.stages[index] ??= { spool: this.makeSpool(true), pending: "" };
    const stage = this.stages[index];
    return (operation) => {
      stage.pending += `,\n  ${writeJson(operation)}`;
      if (stage.pending.length < BUFFER_CHARACTERS) return;
      stage.spool.append(stage.pending);
      stage.pending = "";
    };
  }

  /** Writes a JSON array with one operation on each line. */
  async writeTo(destination: Destination): Promise<void> {
    let isEmpty = true;
    await destination.write("[");
    for (const { spool, pending } of Object.values(this.stages)) {
      spool.append(pending);
      for (const piece of piecesOf(spool)) {
        await destination.write(isEmpty ? piece.subarray(1) : piece);
        isEmpty = false;
      }
    }
    await destination.write(isEmpty ? "]\n" : "\n]\n");
  }
}
