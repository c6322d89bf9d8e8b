import { type Places, placesOf } from "../../jsonpath/places.ts";
import type { Cursor, Selector } from "../../jsonpath/select.ts";
import type { Step } from "../../value/pointer.ts";
import type { ContainerKind } from "../../value/sink.ts";
import type { Container, Value } from "../../value/value.ts";

/** Where detection is off within a value. */
export type Ignored = Places;

/** Follows `ignorePaths` through a document that may come in pieces. A `step` is absent for the root. */
export class IgnoredPaths {
  /** For each open container, its cursors, or `true` if all of it is ignored. */
  private readonly frames: (Cursor[] | true)[] = [];

  constructor(private readonly selectors: readonly Selector[]) {}

  inWhole(value: Value): Ignored {
    return placesOf(this.selectors.flatMap((selector) => selector.select(value)));
  }

  needsWhole(kind: ContainerKind, step: Step | undefined): string | undefined {
    return this.cursorsAt(step).some((cursor) => cursor.needsWhole(kind)) ? "A path in ignorePaths" : undefined;
  }

  /** Gives whether all of the container is ignored. */
  open(step: Step | undefined): true | undefined {
    const cursors = this.cursorsAt(step);
    const isIgnored = this.frames.at(-1) === true || cursors.some((cursor) => cursor.matches);
    this.frames.push(isIgnored || cursors);
    return isIgnored || undefined;
  }

  /** @param offset How many items came before these. */
  inBatch(members: Container, offset: number): Ignored {
    const cursors = this.frames[this.frames.length - 1];
    if (cursors === true) return true;
    return placesOf(
      cursors.flatMap((cursor) => cursor.selectIn(members, offset)),
      this.frames.length - 1,
    );
  }

  close(): void {
    this.frames.pop();
  }

  private cursorsAt(step: Step | undefined): Cursor[] {
    const parent = this.frames.at(-1);
    if (!parent) return this.selectors.map((selector) => selector.cursor());
    return parent === true ? [] : parent.map((cursor) => cursor.child(step as Step));
  }
}
