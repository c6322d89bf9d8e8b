/** Bytes that are set aside to be read later: in memory here, and in a temporary file under `node/`. */
export interface Spool {
  readonly size: number;
  /** Copies the bytes, so the caller may reuse them. */
  append(data: Uint8Array | string): void;
  /** Valid until the next call. */
  read(start: number, end: number): Uint8Array;
  dispose(): void;
}

/** @param isPrivate The spool will hold data that protection hasn't seen. */
export type SpoolMaker = (isPrivate?: boolean) => Spool;

/** A stretch of a spool. */
export interface Extent {
  start: number;
  end: number;
}

const encoder = /* @__PURE__ */ new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

export const textOf = (bytes: Uint8Array): string => decoder.decode(bytes);

export function bytesOf(data: Uint8Array | string): Uint8Array {
  if (typeof data !== "string") return data;
  // For ASCII, this takes a quarter of the time of `encode`.
  const bytes = new Uint8Array(data.length);
  const { read, written } = encoder.encodeInto(data, bytes);
  if (read === data.length) return bytes;
  const rest = encoder.encode(data.slice(read));
  const all = new Uint8Array(written + rest.length);
  all.set(bytes.subarray(0, written));
  all.set(rest, written);
  return all;
}

/** Gives a function that turns the pieces of one text into strings. A piece of bytes may end inside a character. */
export function pieceDecoder(): (piece: Uint8Array | string) => string {
  const stream = new TextDecoder("utf-8", { ignoreBOM: true });
  return (piece) => (typeof piece === "string" ? piece : stream.decode(piece, { stream: true }));
}

export class MemorySpool implements Spool {
  size = 0;
  private bytes = new Uint8Array(0);

  append(data: Uint8Array | string): void {
    const added = bytesOf(data);
    if (this.size + added.length > this.bytes.length) {
      const larger = new Uint8Array(Math.max(this.size + added.length, this.bytes.length * 2));
      larger.set(this.bytes);
      this.bytes = larger;
    }
    this.bytes.set(added, this.size);
    this.size += added.length;
  }

  read(start: number, end: number): Uint8Array {
    return this.bytes.subarray(start, end);
  }

  dispose(): void {
    this.bytes = new Uint8Array(0);
  }
}

const READ_BYTES = 1024 * 1024;

export function* piecesOf(spool: Spool, { start, end }: Extent = { start: 0, end: spool.size }): Generator<Uint8Array> {
  for (let at = start; at < end; at += READ_BYTES) yield spool.read(at, Math.min(end, at + READ_BYTES));
}

/** Text that is set aside in pieces, to be read once more. */
export class TextSpool {
  /** The spool holds UTF-8, so the first half of a surrogate pair waits for the second. */
  private half = "";

  constructor(private readonly spool: Spool) {}

  append(piece: string): void {
    const text = this.half + piece;
    this.half = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : "";
    this.spool.append(text.slice(0, text.length - this.half.length));
  }

  /** Call it once, after the last piece. */
  *pieces(bytes = READ_BYTES): Generator<string> {
    const { spool } = this;
    const decode = pieceDecoder();
    spool.append(this.half);
    for (let at = 0; at < spool.size; at += bytes) yield decode(spool.read(at, Math.min(spool.size, at + bytes)));
  }
}
