import { TamisError, type Warn } from "../../value/errors.ts";
import { positionAt, START, type TextPosition } from "../../value/excerpt.ts";
import { LIMITS, tooDeep, tooLong } from "../../value/limits.ts";
import type { SharedWork } from "../../value/shared-work.ts";
import { type ContainerKind, type Sink, unstreamable } from "../../value/sink.ts";
import { type Container, isContainer, sizeOf, type Value } from "../../value/value.ts";
import { Backlog, IN_MEMORY, type Reader, type Sizes } from "../reader.ts";
import { readOrSkip } from "../shared-items.ts";
import { endsIn, extentOfItems, type ItemsExtent, scanBatch, widened } from "./batches.ts";
import { JsonParser } from "./parser.ts";
import { readRecords } from "./records.ts";
import { isOpenString, parseNatively, type Stretch, scan } from "./scan.ts";

export interface JsonReading {
  /** The document is the array of the values, even if there is only one. */
  lines: boolean;
  sizes: Sizes;
  /** Passes each record on as soon as it is complete, at some cost in speed. */
  live?: boolean;
  /** Called when the text turns out to be records that are passed on as they come. */
  onRecords?: () => void;
  warn: Warn;
  shared?: SharedWork;
}

const TOKEN_PART = /[\w.+\\/-]/;
const BRACKETS = { array: "[]", object: "{}" };

/**
 * Reads one JSON value, or several as an array. What is too large to hold is opened, and its members are passed on in
 * batches: through the native parser where that is exact, and through ours otherwise.
 *
 * A large `{"total": 9, "rows": [ … ]}` becomes: open, a batch with `total`, open `rows`, batches of rows, close, close.
 */
export class JsonReader implements Reader {
  private readonly backlog = new Backlog();
  /** Where the backlog starts in the input. */
  private origin: TextPosition = START;
  private offset = 0;
  private readonly stack: ContainerKind[] = [];
  /** What the root is known to be. */
  private root: "unknown" | "value" | "records" = "unknown";
  /** Whether the backlog follows a container, so that a comma is due or allowed. */
  private afterContainer = false;
  /** The backlog's length at which another try is worthwhile. Doubling it keeps the time linear. */
  private retryAt = 0;
  private ended = false;

  constructor(
    private readonly sink: Sink,
    private readonly reading: JsonReading,
  ) {}

  push(text: string): void {
    const { live, sizes } = this.reading;
    this.backlog.add(text);
    const isDue = this.backlog.length >= this.retryAt || (live && this.backlog.length < sizes.member);
    if (sizes === IN_MEMORY || !isDue) return;
    while (this.step());
    this.retryAt = Math.min(this.backlog.length * 2, LIMITS.string + sizes.member * 2);
  }

  end(): void {
    this.ended = true;
    if (this.root === "unknown") this.wholeText();
    else while (this.step());
    if (this.root === "records") this.sink.close();
  }

  /** Gives whether it got on. */
  private step(): boolean {
    if (this.stack.length > 0 && this.afterContainer) return this.separator();
    if (this.stack.at(-1) === "object") return this.members();
    if (this.stack.length > 0 || this.root === "records") return this.items();
    if (this.root === "unknown") return this.start();
    if (this.hasMore(0)) throw unstreamable("Another JSON value follows a very large one; --from jsonl reads that.");
    return false;
  }

  /** The step within an array or among records, which another thread may have taken. */
  private items(): boolean {
    const { offset, backlog, stack } = this;
    const depth = stack.length;
    const areRecords = depth === 0;
    let goesOn = false;
    readOrSkip<ItemsExtent>(this.reading.shared, this.sink, {
      place: `${offset} ${backlog.length} ${depth} ${this.afterContainer}`,
      read: () => {
        goesOn = areRecords ? this.records() : this.members();
        const length = this.offset - offset;
        return stack.length === depth && length > 0 ? { length, endsInContainer: this.afterContainer } : undefined;
      },
      measure: () => extentOfItems(backlog.text, areRecords),
      skip: ({ length, endsInContainer }) => {
        this.afterContainer = endsInContainer;
        this.consume(length);
        goesOn = areRecords || this.hasBatchLeft;
      },
    });
    return goesOn;
  }

  private get hasBatchLeft(): boolean {
    return this.ended || this.backlog.length >= this.reading.sizes.member;
  }

  private wholeText(): void {
    const { text } = this.backlog;
    const { lines, warn } = this.reading;
    const stretch = scan(text, true, LIMITS.depth);
    const isCovered = text.slice(stretch.ends.at(-1)).trim() === "";
    const values = this.parseRecords(isCovered ? stretch : { ...stretch, isPlain: false }, text.length);
    if (values.length === 0 && !lines) throw new TamisError("input", "The input is empty: it holds no JSON value.");
    if (values.length === 0) warn({ message: "The input is empty, so it has no records." });
    this.sink.whole(values.length === 1 && !lines ? values[0] : values);
  }

  private start(): boolean {
    const { lines, sizes, live, onRecords } = this.reading;
    const isLarge = this.backlog.length >= sizes.root;
    if (!isLarge && !live) return false;
    const [end] = endsIn(this.backlog.text, true);
    if (lines ? end !== undefined || isLarge : end !== undefined && this.hasMore(end)) {
      this.root = "records";
      onRecords?.();
      this.sink.open("array", undefined);
      return true;
    }
    if (!isLarge || !this.openMember()) return false;
    this.root = "value";
    return true;
  }

  /** Whether anything but a comma, space and comments follows `end`. */
  private hasMore(end: number): boolean {
    const next = this.tentatively((parser) => {
      parser.at = Math.min(end, parser.text.length);
      if (parser.peek() === 44) parser.at++;
      return parser.peek();
    });
    return next !== undefined && next !== -1;
  }

  private records(): boolean {
    if (this.backlog.length === 0) return false;
    const stretch = scanBatch(this.backlog.text, true, LIMITS.depth);
    const end = stretch.ends.at(-1) ?? this.backlog.length;
    if (stretch.ends.length === 0 && !this.ended) {
      if (this.reading.live) this.tentatively((parser) => readRecords(parser, parser.text.length, this.afterContainer));
      return this.backlog.length >= this.reading.sizes.member && this.openMember();
    }
    const values = this.parseRecords(stretch, Math.max(end, 1), (sound) => this.sink.batch(sound, 0));
    if (values.length > 0) this.afterContainer = isContainer(values.at(-1));
    this.consume(end);
    this.sink.batch(values, end);
    return true;
  }

  private parseRecords({ ends, keys, isPlain }: Stretch, end: number, onFailure?: (sound: Value[]) => void): Value[] {
    let values: Value[] | undefined;
    if (isPlain && end <= LIMITS.string && ends.length > 0) {
      const text = this.root === "records" ? this.toParse(this.backlog.text) : this.backlog.text;
      const texts = ends.map((stop, index) => text.slice(ends[index - 1] ?? 0, stop));
      values = parseNatively(texts, keys);
    }
    return values ?? readRecords(this.parser(), end, this.afterContainer, onFailure);
  }

  private members(): boolean {
    const { text } = this.backlog;
    const kind = this.stack[this.stack.length - 1];
    const { ends, keys, isPlain } = scanBatch(text, false, LIMITS.depth - this.stack.length);
    if (ends.length === 0 && !this.ended) return text.length >= this.reading.sizes.member && this.openMember();
    const [opener, closer] = BRACKETS[kind];
    let end = ends[0] ?? text.length;
    const isNative = isPlain && end <= LIMITS.string && (text[end] === "," || text[end] === closer);
    let members = (
      isNative ? parseNatively([this.toParse(opener + text.slice(0, end) + closer)], keys)?.[0] : undefined
    ) as Container;
    if (!members || (end < 1000 && text[end] === "," && sizeOf(members) === 0)) {
      const parser = this.parser();
      members = kind === "array" ? [] : {};
      const isClosed = parser.members(members, this.stack.length, end);
      if (!isClosed && text[parser.at] !== ",") throw parser.unexpected(`a comma or "${closer}"`);
      end = parser.at;
    }
    this.consume(end + 1);
    this.sink.batch(members, end + 1);
    if (text[end] === ",") return this.hasBatchLeft;
    this.stack.pop();
    this.afterContainer = true;
    this.sink.close();
    return true;
  }

  /** Values that stay in memory take less of it if V8 shares their short strings. */
  private toParse(batch: string): string {
    const isShortLived = this.reading.shared !== undefined || this.sink.sharers?.() !== undefined;
    return isShortLived ? widened(batch) : batch;
  }

  /** After an opened member: its comma, or its parent's closing bracket. */
  private separator(): boolean {
    const closer = BRACKETS[this.stack[this.stack.length - 1]][1];
    const end = this.tentatively((parser) => {
      if (parser.peek() === 44) return parser.at + 1;
      if (parser.text[parser.at] !== closer) throw parser.unexpected(`a comma or "${closer}"`);
      return parser.at;
    });
    if (end === undefined) return false;
    this.consume(end);
    this.afterContainer = false;
    return true;
  }

  /** Opens the member that starts the backlog. A long string can't be opened, and has to be waited for. */
  private openMember(): boolean {
    const found = this.tentatively((parser) => {
      if (this.afterContainer && parser.peek() === 44) parser.at++;
      const key = this.stack.at(-1) === "object" ? parser.key() : undefined;
      const code = parser.peek();
      if (code === 91 || code === 123) return { key, code, end: parser.at + 1 };
      // A string that is still open has no error to find that its parsing won't.
      if (code === 34 && !this.ended && isOpenString(parser.text, parser.at)) return undefined;
      parser.value(0);
      if (this.stack.length > 0 && parser.peek() !== -1) throw parser.unexpected("a comma");
      return undefined;
    });
    if (!found) {
      if (this.backlog.length > LIMITS.string + this.reading.sizes.member) throw tooLong(this.origin);
      return false;
    }
    if (this.stack.length >= LIMITS.depth) throw tooDeep(this.origin);
    const kind = found.code === 91 ? "array" : "object";
    this.consume(found.end);
    this.stack.push(kind);
    this.afterContainer = false;
    this.sink.open(kind, found.key);
    return true;
  }

  /** Parses the backlog up to its last complete token. Running out of text is no error while more may come. */
  private tentatively<T>(read: (parser: JsonParser) => T): T | undefined {
    const { text } = this.backlog;
    let end = text.length;
    while (!this.ended && end > 0 && TOKEN_PART.test(text[end - 1])) end--;
    const parser = new JsonParser(text.slice(0, end), { origin: this.origin, lenient: true });
    try {
      return read(parser);
    } catch (error) {
      if (this.ended || parser.at < end) throw error;
      return undefined;
    }
  }

  private parser(): JsonParser {
    return new JsonParser(this.backlog.text, { origin: this.origin, lenient: true, warn: this.reading.warn });
  }

  private consume(count: number): void {
    this.origin = positionAt(this.backlog.text, count, this.origin);
    this.offset += count;
    this.backlog.drop(count);
  }
}
