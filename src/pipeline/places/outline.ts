import type { Span } from "../../text/spans.ts";
import type { Step } from "../../value/pointer.ts";

/** A finding in a document. Those of one string follow each other, and share their `steps`. */
export interface Sought extends Span {
  /** The string, the number or the key that it is a part of. */
  text: string;
  /** Before the rules. The text that a reader made of a page has none. */
  steps: readonly Step[];
  isKey: boolean;
}

/**
 * Gives where a value or its key is written in a document's text. Where the value has no place of its own, as behind
 * an alias, it gives the nearest thing that has.
 */
export type Outline = (steps: readonly Step[], isKey: boolean) => Span | undefined;

/** A value in a text. */
export interface Written extends Span {
  key?: Span;
  /** Its members, by their keys or indexes. It is called once at most. */
  members(): Iterable<[Step, Written]>;
}

/** Goes into a container only when a place in it is asked for. */
export function outlineOf(root: Written): Outline {
  const opened = new Map<Written, Map<Step, Written>>();
  return (steps, isKey) => {
    let written = root;
    for (const step of steps) {
      const member = opened.getOrInsertComputed(written, (container) => new Map(container.members())).get(step);
      if (!member) return written;
      written = member;
    }
    return (isKey && written.key) || written;
  };
}
