import type { TextRestorer } from "../../protect/restore/restore.ts";
import { type Ending, TAIL_CHARACTERS } from "./ending.ts";

export type ChunkRestorer = Pick<TextRestorer, "push">;

/** A text that comes in chunks. `push` and `end` give as much of the restored text as is certain. */
export class TextStream {
  /** The text so far, as the model wrote it. */
  written = "";
  /** Slicing `written` would copy all of it for each chunk. */
  private tail = "";
  private heldDigits = "";

  constructor(
    /** Without one, all is held until the end. */
    private readonly restorer: ChunkRestorer | undefined,
    private readonly restoreWhole: (text: string) => string,
    private readonly ending: Ending,
  ) {}

  push(chunk: string): string {
    const { ending } = this;
    const text = this.heldDigits + chunk;
    this.written += chunk;
    this.tail = (this.tail + chunk).slice(-TAIL_CHARACTERS);
    const certain = Math.max(0, text.length - ending.openDigits(this.tail).length);
    this.heldDigits = text.slice(certain);
    if (this.heldDigits === "") ending.waiting.delete(this);
    else ending.waiting.add(this);
    return this.restorer?.push(text.slice(0, certain), false) ?? "";
  }

  end(): string {
    const { restorer, ending, heldDigits, written } = this;
    const restored = this.restoreWhole(written);
    ending.waiting.delete(this);
    if (!restorer) return restored;
    return ending.cutDigits(written) === "" ? restorer.push(heldDigits, true) : restorer.push("", true) + heldDigits;
  }
}
