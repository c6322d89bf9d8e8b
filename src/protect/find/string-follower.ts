/**
 * A value may go on from one string to the next, as a private key does in a list of its lines. In records, any amount
 * of other fields may stand between two of its strings, so each column is followed by itself too.
 */

import { normalizedView } from "../../text/markup.ts";
import type { Finding } from "../../value/marked.ts";
import type { Follower, Kind } from "../kinds/kind.ts";

/** No record is that wide. Threads can't share a run while a column is awaited, so one that never recurs is given up. */
const MAX_STRINGS_BETWEEN = 200_000;

interface Awaited {
  follower: Follower;
  /** The count of strings at which it is given up. */
  until: number;
}

/** Is shown a document's strings in order, for the kind whose values may be spread over several. */
export class StringFollower {
  private readonly ofDocument: Follower | undefined;
  /** By their columns. */
  private readonly awaited = new Map<string, Awaited>();
  private strings = 0;
  /** No column is given up before this count. */
  private nextCheck = 0;

  constructor(private readonly kind: Kind | undefined) {
    this.ofDocument = kind?.follow?.(false);
  }

  /** Whether it would go on as a new one does. */
  get isIdle(): boolean {
    return this.awaited.size === 0 && this.ofDocument?.isIdle !== false;
  }

  /** A quick test, which spares most strings `read`. */
  wants(text: string): boolean {
    return this.awaited.size > 0 || this.ofDocument?.wants(text) === true;
  }

  /**
   * @param column Names the string's place in its record.
   * @param found It may be called later, when another string shows what this one was.
   */
  read(written: string, column: string | undefined, found: (finding: Finding) => void): void {
    const { kind, ofDocument, awaited } = this;
    if (!kind?.follow || !ofDocument) return;
    const view = normalizedView(written);
    const text = view?.text ?? written;
    const report = (start: number, end: number): void => {
      const finding = { kind: kind.name, start, end };
      found(view?.toSource(finding) ?? finding);
    };
    if (ofDocument.wants(text)) ofDocument.read(text, report);
    if (++this.strings >= this.nextCheck) this.dropOverdue();
    if (column === undefined) return;
    const follower = awaited.get(column)?.follower ?? kind.follow(true);
    if (!follower.wants(text)) return;
    follower.read(text, report);
    if (follower.awaitsRecord) awaited.set(column, { follower, until: this.strings + MAX_STRINGS_BETWEEN });
    else awaited.delete(column);
  }

  private dropOverdue(): void {
    this.nextCheck = this.strings + MAX_STRINGS_BETWEEN;
    for (const [column, { until }] of this.awaited) {
      if (until <= this.strings) this.awaited.delete(column);
      else this.nextCheck = Math.min(this.nextCheck, until);
    }
  }
}
