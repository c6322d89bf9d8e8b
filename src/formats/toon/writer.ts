/**
 * A TOON header states an array's length and form, which are known only at its end. So members are written to a spool
 * in the best form that fits so far, and the header is put before them when the array closes. A member that doesn't fit
 * that form has the earlier ones read back and written as a list.
 *
 * After 1,000,000 rows `{id, name}`, the header is `[1000000]{id,name}:`. One more row with another key makes it a list.
 */
import type { BatchSharer } from "../../value/shared-work.ts";
import { Assembly, batchOf, type ContainerKind, type Sink } from "../../value/sink.ts";
import {
  type Container,
  isContainer,
  type JsonObject,
  keysOf,
  type Primitive,
  sizeOf,
  type Value,
} from "../../value/value.ts";
import { parseJson } from "../json/parser.ts";
import { writeJson } from "../json/write.ts";
import { type Extent, piecesOf, type Spool, textOf } from "../spool.ts";
import { decode } from "./decode.ts";
import { Encoder, type Position } from "./encoder.ts";
import type { Layout } from "./options.ts";
import { MAX_ROW_WEIGHT, type Shape, shapeOf, weightOf } from "./shape.ts";

/** Some of the output. Rows whose keys were put in the table's order also keep their JSON, in case the table breaks. */
interface Part extends Extent {
  json?: Extent;
}

/** An opened container. Its form is the best that its members allow so far, and its header is written last. */
interface Frame {
  isArray: boolean;
  position: Position;
  /** The depth of its members' lines. */
  depth: number;
  form: "undecided" | "inline" | "table" | "list";
  shape: Shape | undefined;
  count: number;
  parts: Part[];
}

/** A part that is not in the spool yet. */
interface Written {
  bytes: Uint8Array;
  json?: string;
}

const PART_BYTES = 256 * 1024;

/** Writes TOON of any size into a spool, byte for byte as the encoder writes the whole document. */
export class ToonWriter implements Sink {
  private readonly encoder: Encoder;
  private readonly stack: Frame[] = [];
  private readonly parts: Part[] = [];
  /** An opened object that is being put together again, because it may be a row or has keys to fold. */
  private held: { assembly: Assembly; weight: number } | undefined;
  /** What is being written for another thread. */
  private captured: Written[] | undefined;

  constructor(
    private readonly layout: Layout,
    private readonly spool: Spool,
  ) {
    this.encoder = new Encoder(layout);
  }

  /** The finished text, with a final line break. */
  *pieces(): Generator<Uint8Array> {
    for (const [index, { start, end }] of this.parts.entries()) {
      yield* piecesOf(this.spool, { start: index === 0 ? start + 1 : start, end });
    }
    yield Uint8Array.of(10);
  }

  whole(value: Value): void {
    this.encoder.document(value);
    this.save(this.parts);
  }

  open(kind: ContainerKind, key: string | undefined): void {
    if (kind === "array") this.weigh(Number.POSITIVE_INFINITY);
    const parent = this.stack.at(-1);
    if (!this.held && kind === "object" && (this.layout.fold > 0 || (parent && this.mayBeTable(parent)))) {
      this.held = { assembly: new Assembly("Key folding"), weight: 0 };
    }
    if (this.held) this.held.assembly.open(kind, key);
    else this.begin(kind, key, parent);
  }

  batch(members: Container, size: number): void {
    const count = sizeOf(members);
    if (count === 0) return;
    if (this.held) this.weigh(weightOf(members));
    if (this.held) {
      this.held.assembly.batch(members, size);
      return;
    }
    const frame = this.stack[this.stack.length - 1];
    if (frame.form === "list" || !(this.asInline(frame, members) || this.asRows(frame, members))) {
      this.toList(frame);
      this.asList(frame, members);
    }
    frame.count += count;
  }

  close(): void {
    if (!this.held) {
      this.finish(this.stack.pop() as Frame);
      return;
    }
    const closed = this.held.assembly.close();
    if (!closed) return;
    this.held = undefined;
    if (this.stack.length === 0) this.whole(closed.container);
    else this.batch(batchOf(closed.key, closed.container), 0);
  }

  sharers(): BatchSharer<{ count: number; written: Written[] }>[] | undefined {
    const frame = this.stack.at(-1);
    if (this.held || !frame?.isArray || frame.count === 0) return undefined;
    return [
      {
        state: JSON.stringify([frame.form, frame.depth, frame.shape]),
        capture: () => {
          const { count } = frame;
          const written: Written[] = [];
          this.captured = written;
          return () => {
            this.captured = undefined;
            return { count: frame.count - count, written };
          };
        },
        add: ({ count, written }) => {
          frame.count += count;
          for (const part of written) this.store(frame.parts, part);
        },
      },
    ];
  }

  /** Lets go of the held object once it can't be a row. */
  private weigh(weight: number): void {
    const { held } = this;
    if (!held || this.layout.fold > 0) return;
    held.weight += weight;
    if (held.weight <= MAX_ROW_WEIGHT) return;
    this.held = undefined;
    this.toList(this.stack[this.stack.length - 1]);
    held.assembly.replay(this);
    this.weigh(weight);
  }

  private begin(kind: ContainerKind, key: string | undefined, parent: Frame | undefined): void {
    const { encoder } = this;
    const isArray = kind === "array";
    const position = !parent ? "root" : parent.isArray ? "item" : "field";
    if (parent) {
      this.toList(parent);
      parent.count++;
      const depth = this.listDepth(parent);
      if (parent.isArray) encoder.hyphen(depth);
      if (isArray || !parent.isArray) encoder.line(depth);
      if (key !== undefined) encoder.out.key(key);
      this.save(parent.parts);
    }
    const depth = parent ? this.listDepth(parent) + 1 : 1;
    this.stack.push({ isArray, position, depth, form: "undecided", shape: undefined, count: 0, parts: [] });
  }

  private finish(frame: Frame): void {
    const { encoder } = this;
    const { isArray, position, count } = frame;
    if (!isArray && count < 2) this.toList(frame);
    encoder.onHyphen = false;
    if (position === "root" && (isArray || frame.shape)) encoder.line(0);
    if (isArray && count === 0) encoder.emptyArray(position);
    else if (isArray || frame.shape) encoder.header(count, frame.shape, !isArray);
    else if (position === "field") encoder.out.text(":");
    const parts = this.stack.at(-1)?.parts ?? this.parts;
    this.save(parts);
    for (const part of frame.parts) parts.push(part);
  }

  private mayBeTable({ isArray, position, form }: Frame): boolean {
    return (form === "undecided" || form === "table") && position !== "item" && (isArray || this.layout.spec === 4);
  }

  /** The fields of the root object are not indented, though its rows would be. */
  private listDepth({ isArray, position, depth }: Frame): number {
    return position === "root" && !isArray ? 0 : depth;
  }

  private asInline(frame: Frame, members: Container): boolean {
    if (frame.form === "table" || !Array.isArray(members) || members.some(isContainer)) return false;
    frame.form = "inline";
    this.encoder.inline(members as Primitive[], frame.count === 0);
    this.save(frame.parts);
    return true;
  }

  private asRows(frame: Frame, members: Container): boolean {
    if (!this.mayBeTable(frame)) return false;
    const { rowWriter } = this.encoder;
    frame.shape ??= shapeOf(Array.isArray(members) ? members[0] : members[keysOf(members)[0]], this.layout.spec === 4);
    rowWriter.reordered = false;
    if (!frame.shape || !this.encoder.rows(members, frame.shape, frame.depth)) return false;
    frame.form = "table";
    this.save(frame.parts, rowWriter.reordered ? writeJson(members) : undefined);
    return true;
  }

  private asList(frame: Frame, members: Container): void {
    if (frame.isArray) this.encoder.items(members as Value[], frame.depth);
    else this.encoder.fields(members as JsonObject, this.listDepth(frame));
    this.save(frame.parts);
  }

  /** Writes the rows or inline values so far again, as a list. */
  private toList(frame: Frame): void {
    const { form, shape, parts } = frame;
    if (form === "list") return;
    Object.assign(frame, { form: "list", shape: undefined, parts: [] });
    this.encoder.header(0, shape, !frame.isArray);
    const header = textOf(this.encoder.out.take());
    const options = { indent: this.layout.indent, spec: this.layout.spec, strict: false };
    for (const { start, end, json } of parts) {
      const text = textOf(json ? this.spool.read(json.start, json.end) : this.spool.read(start, end));
      const body = form === "inline" ? ` ${text.slice(1)}` : text;
      this.asList(frame, (json ? parseJson(text) : decode(header + body, options)) as Container);
    }
  }

  private append(data: Uint8Array | string): Extent {
    const start = this.spool.size;
    this.spool.append(data);
    return { start, end: this.spool.size };
  }

  private save(parts: Part[], json?: string): void {
    const bytes = this.encoder.out.take();
    if (this.captured) this.captured.push({ bytes: bytes.slice(), json });
    else this.store(parts, { bytes, json });
  }

  private store(parts: Part[], written: Written): void {
    const json = written.json === undefined ? undefined : this.append(written.json);
    const { start, end } = this.append(written.bytes);
    const last = parts.at(-1);
    if (last?.end === start && !json && !last.json && end - last.start <= PART_BYTES) last.end = end;
    else if (end > start) parts.push({ start, end, json });
  }
}
