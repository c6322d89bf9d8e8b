import type { Warn } from "../value/errors.ts";

/** Counts what a reader leaves out, for one warning. */
export class LeftOut {
  private readonly counts = new Map<string, number>();

  /** @param what A noun whose plural ends in s: "image", "hidden slide". */
  add(what: string, count = 1): void {
    if (count > 0) this.counts.set(what, (this.counts.get(what) ?? 0) + count);
  }

  report(warn: Warn): void {
    const items = [...this.counts].map(([what, count]) => `${count} ${what}${count === 1 ? "" : "s"}`);
    if (items.length > 0) warn({ message: `Left out: ${items.join(", ")}.` });
  }
}
