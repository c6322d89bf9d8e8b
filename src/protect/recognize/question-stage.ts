/** The stages before marking. They note what it is going to read, and hold that back until it has been answered. */

import { type ContainerKind, type Sink, Stage } from "../../value/sink.ts";
import type { Container, Value } from "../../value/value.ts";
import type { Engine } from "../engine.ts";
import { IgnoredPaths } from "../hide/ignored-paths.ts";
import type { Answers } from "./answers.ts";
import { overlapOf } from "./passages.ts";

/** For a document. What `ignorePaths` leaves alone is not shown to the recognizers. */
export class QuestionStage extends Stage {
  private readonly ignoredPaths: IgnoredPaths;
  /** For each open container, how many items it has had. */
  private readonly counts: number[] = [];

  constructor(
    engine: Engine,
    private readonly answers: Answers,
    private readonly next: Sink,
  ) {
    super();
    this.ignoredPaths = new IgnoredPaths(engine.ignoredPaths);
  }

  whole(value: Value): void {
    this.answers.expectIn(value, this.ignoredPaths.inWhole(value));
    this.answers.whenAnswered(() => this.next.whole(value));
  }

  protected needsWhole(kind: ContainerKind, key: string | undefined): string | undefined {
    return this.ignoredPaths.needsWhole(kind, key ?? this.counts.at(-1));
  }

  protected onOpen(kind: ContainerKind, key: string | undefined): void {
    const { counts } = this;
    const isIgnored = this.ignoredPaths.open(key ?? counts.at(-1));
    if (key !== undefined && !isIgnored) this.answers.expect(key);
    if (key === undefined && counts.length > 0) counts[counts.length - 1]++;
    counts.push(0);
    this.answers.whenAnswered(() => this.next.open(kind, key));
  }

  protected onBatch(members: Container, size: number): void {
    const last = this.counts.length - 1;
    const offset = this.counts[last];
    this.answers.expectIn(members, this.ignoredPaths.inBatch(members, offset), offset);
    if (Array.isArray(members)) this.counts[last] += members.length;
    this.answers.whenAnswered(() => this.next.batch(members, size));
  }

  protected onClose(): void {
    this.counts.pop();
    this.ignoredPaths.close();
    this.answers.whenAnswered(() => this.next.close());
  }
}

/** Puts the end of a text's last piece before the next one, so that a value that they share is seen whole. */
export class PieceOverlap {
  private overlap = "";

  /** @param isLive Whether each complete line leaves at once, so that nothing more can be hidden in it. */
  constructor(private readonly isLive: () => boolean) {}

  extend(piece: string): string {
    const text = this.overlap + piece;
    this.overlap = this.isLive() && piece.endsWith("\n") ? "" : overlapOf(text);
    return text;
  }
}

/** For plain text, which may come in pieces: see formats/text.ts. */
export function textQuestionStage(answers: Answers, next: Sink, isLive: () => boolean): Sink {
  const overlap = new PieceOverlap(isLive);
  return {
    whole(text) {
      answers.expect(Array.isArray(text) ? text.join("") : (text as string));
      answers.whenAnswered(() => next.whole(text));
    },
    open: (kind, key) => answers.whenAnswered(() => next.open(kind, key)),
    batch(pieces, size) {
      answers.expect(overlap.extend((pieces as string[]).join("")));
      answers.whenAnswered(() => next.batch(pieces, size));
    },
    close: () => answers.whenAnswered(() => next.close()),
  };
}
