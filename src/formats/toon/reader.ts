import { LIMITS, tooLong } from "../../value/limits.ts";
import type { SharedWork } from "../../value/shared-work.ts";
import type { Sink } from "../../value/sink.ts";
import { LineEndNormalizer } from "../envelope.ts";
import type { TextCodec } from "../format.ts";
import { Backlog, type Reader, type Sizes } from "../reader.ts";
import { readOrSkip } from "../shared-items.ts";
import { readLines } from "./decode.ts";
import { Decoder } from "./decoder.ts";
import { firstItemStart, type ItemLines, itemLines, lastItemStart } from "./item-lines.ts";
import { type Reading, readingOf } from "./options.ts";
import type { Scope } from "./scopes.ts";

/** Reads TOON that comes in pieces, and passes large containers on in batches. */
export class ToonReader implements Reader {
  private readonly decoder: Decoder;
  /** The line or the item that hasn't ended yet. */
  private readonly backlog = new Backlog();
  private holdsItem = false;
  private retryAt: number;

  constructor(
    private readonly sink: Sink,
    private readonly reading: Reading,
    private readonly sizes: Sizes,
    private readonly shared?: SharedWork,
  ) {
    this.decoder = new Decoder(reading, sink);
    this.retryAt = sizes.member;
  }

  push(text: string): void {
    const { backlog, decoder, sizes } = this;
    backlog.add(text);
    if (this.readWholeItems(text)) return;
    if (text.includes("\n") || this.holdsItem) {
      this.holdsItem = false;
      backlog.drop(decoder.lines(backlog.text));
      this.retryAt = sizes.member;
    }
    if (backlog.length >= this.retryAt) {
      backlog.drop(decoder.partOfLine(backlog.text));
      this.retryAt = backlog.length * 2;
    }
    if (backlog.length > LIMITS.string * 1.5) throw tooLong({ line: decoder.line.number + 1 });
    decoder.scopes.drain(sizes.root, sizes.member);
  }

  end(): void {
    readLines(this.decoder, this.backlog.text);
    this.decoder.end();
  }

  /** In a long list or table, reads up to the start of the last item, so that a batch is lines that stand alone. */
  private readWholeItems(added: string): boolean {
    const { streamed: scope, top } = this.decoder.scopes;
    if ((scope?.kind !== "list" && scope?.kind !== "table") || scope.depth < 0) return false;
    if (top?.kind === "inline" || !added.includes("\n")) return false;
    const { text } = this.backlog;
    const spaces = scope.depth * this.reading.indent;
    const from = firstItemStart(text, spaces);
    const to = from < 0 ? from : lastItemStart(text, spaces);
    if (to <= from) return false;
    if (from > 0 || top !== scope || (scope.members as unknown[]).length > 0) this.readItems(scope, text, 0, from);
    if (this.decoder.isBetweenMembersOf(scope)) this.shareItems(scope, text, from, to);
    else this.readItems(scope, text, from, to);
    this.backlog.drop(to);
    this.holdsItem = true;
    this.retryAt = this.sizes.member;
    return true;
  }

  /** @param to Where a line starts that is as deep as the scope's. */
  private readItems(scope: Scope, text: string, from: number, to: number): void {
    const { decoder, sizes } = this;
    decoder.lines(text, from, to);
    decoder.leaveDeeperThan(scope.depth);
    decoder.scopes.drain(sizes.root, sizes.member);
  }

  private shareItems(scope: Scope, text: string, from: number, to: number): void {
    const { decoder } = this;
    const { line, scopes } = decoder;
    const { count } = scope;
    const { number } = line;
    readOrSkip<ItemLines>(this.shared, this.sink, {
      place: `${scopes.offset} ${to - from} ${scope.line} ${count}`,
      read: () => {
        this.readItems(scope, text, from, to);
        return decoder.isBetweenMembersOf(scope)
          ? { items: scope.count - count, lines: line.number - number }
          : undefined;
      },
      measure: () => itemLines(text, from, to, scope.depth * this.reading.indent),
      skip({ items, lines }) {
        scopes.skip(items, to - from);
        line.number += lines;
      },
    });
  }
}

export const toonCodec: TextCodec<Sink> = {
  mayRepeatKeys: true,
  open(sink, { options, sizes, warn, shared }) {
    // An indent of 0 asks for minified JSON, and says nothing about the TOON.
    const reading = readingOf({ ...options, indent: options.indent || undefined });
    return new LineEndNormalizer(new ToonReader(sink, { ...reading, warn }, sizes, shared));
  },
};
