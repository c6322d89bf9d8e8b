import type { Value } from "../../value/value.ts";
import type { Originals } from "../originals.ts";
import { contentsOf, type Shape } from "../shape.ts";

/** Gathers reasoning that comes in pieces, so that it is known when a client sends it back in one. */
export class ReasoningStream {
  private readonly texts = new Map<string, string>();

  constructor(private readonly originals: Originals) {}

  push(piece: Value, shape: Shape): void {
    for (const { kind, slot } of contentsOf(piece, shape).places) {
      if (kind === "reasoning") this.texts.set(slot.key, (this.texts.get(slot.key) ?? "") + slot.value);
    }
  }

  end(): void {
    for (const text of this.texts.values()) this.originals.rememberUnchanged("prose", text);
    this.texts.clear();
  }
}
