import {
  type Container,
  isContainer,
  isObject,
  isOwnKey,
  type JsonObject,
  keysOf,
  type Primitive,
  startsWithDigit,
  type Value,
} from "../../value/value.ts";
import { type Folding, fold } from "./fold.ts";
import type { Layout } from "./options.ts";
import { Output } from "./output.ts";
import { RowWriter } from "./rows.ts";
import { type Shape, shapeOf } from "./shape.ts";

/** Where a value stands, which limits the forms that it can take (TOON §9.4, §9.5). */
export type Position = "root" | "field" | "item";

/**
 * Lays values out as lines (TOON §8 to §10). Every line starts with its line break, the first one too. A `depth` is
 * that of the lines that the method starts.
 */
export class Encoder {
  readonly out: Output;
  readonly rowWriter: RowWriter;
  /** Set after a list item's hyphen, since the item's first field goes on that line. */
  onHyphen = false;
  private readonly delimiter: number;

  constructor(readonly layout: Layout) {
    this.out = new Output(layout);
    this.delimiter = layout.delimiter.charCodeAt(0);
    this.rowWriter = new RowWriter(this.out, this.delimiter);
  }

  document(value: Value): void {
    if (isObject(value)) {
      this.line(0);
      if (this.keyed(value, 1)) return;
      this.out.length--;
      this.fields(value, 0, this.folding(value));
      return;
    }
    this.line(0);
    if (Array.isArray(value)) this.array(value, 1, "root");
    else if (typeof value === "string" && value.startsWith("\ufeff")) this.out.quoted(value);
    else this.out.primitive(value);
  }

  line(depth: number): void {
    if (this.onHyphen) {
      this.onHyphen = false;
      this.out.byte(32);
    } else this.out.newLine(depth * this.layout.indent);
  }

  hyphen(depth: number): void {
    this.line(depth);
    this.out.byte(45);
    this.onHyphen = true;
  }

  /** `[3]:`, `[3]{a,b}:` or, for an object, `[3:]{a,b}:`. */
  header(count: number, shape?: Shape, keyed = false): void {
    const { out } = this;
    out.byte(91);
    if (this.layout.lengthMarker) out.byte(35);
    out.number(count);
    if (keyed) out.byte(58);
    if (this.delimiter !== 44) out.byte(this.delimiter);
    out.byte(93);
    if (shape) this.rowWriter.columns(shape);
    out.byte(58);
  }

  emptyArray(position: Position): void {
    if (this.layout.spec === 3 || position === "item") this.header(0);
    else this.out.text(position === "root" ? "[]" : ": []");
  }

  inline(items: Primitive[], isFirst: boolean): void {
    for (let i = 0; i < items.length; i++) {
      this.out.byte(i === 0 && isFirst ? 32 : this.delimiter);
      this.out.primitive(items[i]);
    }
  }

  /** Writes the members as rows, or writes nothing and gives `false` if one doesn't fit. */
  rows(members: Container, shape: Shape, depth: number): boolean {
    const { out, rowWriter } = this;
    const start = out.length;
    let fits = true;
    if (Array.isArray(members)) {
      for (let i = 0; fits && i < members.length; i++) {
        this.line(depth);
        fits = rowWriter.row(members[i], shape);
      }
    } else {
      fits = keysOf(members).every((key) => {
        this.line(depth);
        out.key(key);
        out.text(": ");
        return rowWriter.row(members[key], shape);
      });
    }
    if (!fits) out.length = start;
    return fits;
  }

  items(items: Value[], depth: number): void {
    for (let i = 0; i < items.length; i++) {
      const item = items[i];
      this.hyphen(depth);
      if (isObject(item)) {
        this.fields(item, depth + 1, this.folding(undefined));
        this.onHyphen = false;
        continue;
      }
      this.line(depth);
      if (Array.isArray(item)) this.array(item, depth + 1, "item");
      else this.out.primitive(item);
    }
  }

  fields(object: JsonObject, depth: number, folding?: Folding): void {
    let isFirst = true;
    for (const key in object) {
      if (!isOwnKey(object, key)) continue;
      if (isFirst && (folding || startsWithDigit(key))) break;
      isFirst = false;
      this.line(depth);
      this.out.key(key);
      this.afterKey(object[key], depth + 1, undefined);
    }
    if (isFirst) for (const key of keysOf(object)) this.orderedField(object, key, depth, folding);
  }

  private orderedField(object: JsonObject, key: string, depth: number, folding: Folding | undefined): void {
    // The reference encoder never folds the field on a hyphen's line.
    const folded = folding && !this.onHyphen ? fold(object, key, folding) : undefined;
    this.line(depth);
    if (folded) this.out.text(folded.key);
    else this.out.key(key);
    const inner = folding && {
      segments: folding.segments - (folded?.length ?? 0),
      prefix: folding.root ? `${folding.prefix}${folded?.key ?? key}.` : "",
      root: folding.root,
    };
    this.afterKey(folded ? folded.value : object[key], depth + 1, inner);
  }

  private afterKey(value: Value, depth: number, folding: Folding | undefined): void {
    const { out } = this;
    if (!isContainer(value)) {
      out.byte(58);
      out.byte(32);
      out.primitive(value);
    } else if (Array.isArray(value)) this.array(value, depth, "field");
    else if (!this.keyed(value, depth)) {
      out.byte(58);
      this.fields(value, depth, folding);
    }
  }

  private array(items: Value[], depth: number, position: Position): void {
    if (items.length === 0) {
      this.emptyArray(position);
      return;
    }
    if (position !== "item" && this.table(items, items[0], items.length, depth)) return;
    this.header(items.length);
    if (items.some(isContainer)) this.items(items, depth);
    else this.inline(items as Primitive[], true);
  }

  private keyed(object: JsonObject, depth: number): boolean {
    if (this.layout.spec === 3) return false;
    let count = 0;
    for (const key in object) {
      if (!isOwnKey(object, key)) continue;
      if (!isObject(object[key])) return false;
      count++;
    }
    return count >= 2 && this.table(object, object[keysOf(object)[0]], count, depth);
  }

  private table(members: Container, first: Value, count: number, depth: number): boolean {
    const shape = shapeOf(first, this.layout.spec === 4);
    if (!shape) return false;
    const start = this.out.length;
    this.header(count, shape, !Array.isArray(members));
    if (this.rows(members, shape, depth)) return true;
    this.out.length = start;
    return false;
  }

  private folding(root: JsonObject | undefined): Folding | undefined {
    return this.layout.fold > 0 ? { segments: this.layout.fold, prefix: "", root } : undefined;
  }
}
