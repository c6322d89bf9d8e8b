import type { BatchSharer } from "../../value/shared-work.ts";
import type { ContainerKind, Sink } from "../../value/sink.ts";
import type { Container, Value } from "../../value/value.ts";
import type { WriteContext } from "../format.ts";
import { bytesOf } from "../spool.ts";
import { writeJson } from "./write.ts";

type EmitBytes = WriteContext["emitBytes"];

/** Passes text on, unless it is being captured for another thread. */
class Emitter {
  private captured: Uint8Array[] | undefined;

  constructor(
    private readonly emitText: (text: string) => void,
    private readonly emitBytes: EmitBytes,
  ) {}

  protected emit(text: string): void {
    if (this.captured) this.captured.push(bytesOf(text));
    else this.emitText(text);
  }

  protected sharersIn(state: string): BatchSharer<Uint8Array[]>[] | undefined {
    const { emitBytes } = this;
    const capture = (): (() => Uint8Array[]) => {
      const pieces: Uint8Array[] = [];
      this.captured = pieces;
      return () => {
        this.captured = undefined;
        return pieces;
      };
    };
    return emitBytes && [{ state, capture, add: (pieces) => pieces.forEach((piece) => void emitBytes(piece)) }];
  }
}

/** Writes JSON as it comes, with a final line break. */
export class JsonWriter extends Emitter implements Sink {
  private readonly stack: { closer: string; isEmpty: boolean }[] = [];

  constructor(
    emit: (text: string) => void,
    private readonly indent: number,
    emitBytes?: EmitBytes,
  ) {
    super(emit, emitBytes);
  }

  whole(value: Value): void {
    this.emit(`${writeJson(value, this.indent)}\n`);
  }

  open(kind: ContainerKind, key: string | undefined): void {
    const label = key === undefined ? "" : `${JSON.stringify(key)}:${this.indent > 0 ? " " : ""}`;
    const before = this.stack.length > 0 ? this.comma() + this.margin(this.stack.length) : "";
    this.emit(before + label + (kind === "array" ? "[" : "{"));
    this.stack.push({ closer: kind === "array" ? "]" : "}", isEmpty: true });
  }

  batch(members: Container): void {
    const inner = writeJson(members, this.indent).slice(1, this.indent > 0 ? -2 : -1);
    if (inner === "") return;
    const margin = this.margin(this.stack.length - 1);
    const comma = this.comma();
    if (comma) this.emit(comma);
    this.emit(margin.length > 1 ? inner.replaceAll("\n", margin) : inner);
  }

  close(): void {
    const [{ closer, isEmpty }] = this.stack.splice(-1);
    this.emit((isEmpty ? "" : this.margin(this.stack.length)) + closer + (this.stack.length === 0 ? "\n" : ""));
  }

  sharers(): BatchSharer[] | undefined {
    return this.stack.at(-1)?.isEmpty === false ? this.sharersIn(String(this.stack.length)) : undefined;
  }

  private comma(): string {
    const parent = this.stack[this.stack.length - 1];
    const comma = parent.isEmpty ? "" : ",";
    parent.isEmpty = false;
    return comma;
  }

  private margin(depth: number): string {
    return this.indent > 0 ? `\n${" ".repeat(depth * this.indent)}` : "";
  }
}

/** Writes each item of a root array on a line of its own, and any other document as one line. */
export class JsonLinesWriter extends Emitter implements Sink {
  private readonly record: JsonWriter;
  private inRootArray = false;
  /** How many containers are open within a record. */
  private depth = 0;

  constructor(emit: (text: string) => void, emitBytes?: EmitBytes) {
    super(emit, emitBytes);
    this.record = new JsonWriter(emit, 0, emitBytes);
  }

  whole(value: Value): void {
    this.batch(Array.isArray(value) ? value : [value]);
  }

  open(kind: ContainerKind, key: string | undefined): void {
    if (kind === "array" && !this.inRootArray && this.depth === 0) this.inRootArray = true;
    else {
      this.depth++;
      this.record.open(kind, key);
    }
  }

  batch(members: Container): void {
    if (this.depth > 0) this.record.batch(members);
    else this.emit((members as Value[]).map((record) => `${writeJson(record)}\n`).join(""));
  }

  close(): void {
    if (this.depth === 0) return;
    this.depth--;
    this.record.close();
  }

  sharers(): BatchSharer[] | undefined {
    if (this.depth > 0) return this.record.sharers();
    return this.inRootArray ? this.sharersIn("lines") : undefined;
  }
}
