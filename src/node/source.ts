import { closeSync, createReadStream, openSync, readSync, statSync } from "node:fs";
import { TextStream } from "../formats/encoding.ts";
import { TamisError, type Warn } from "../value/errors.ts";
import { LIMITS, tooLarge } from "../value/limits.ts";
import { fileError } from "./file-error.ts";

/** A path, or a stream such as `process.stdin`. */
export type Origin = string | AsyncIterable<Uint8Array | string>;

type Chunk = Uint8Array | string;

/** Small enough that a batch's values die young, which makes collecting them cheap. */
const CHUNK_BYTES = 64 * 1024;
/** How much of a stream is kept, in case it has to be read again. */
const MAX_KEPT_BYTES = 16 * 1024 * 1024;

async function* fileChunks(path: string): AsyncGenerator<Chunk> {
  const descriptor = openSync(path, "r");
  try {
    for (;;) {
      const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
      const length = readSync(descriptor, chunk, 0, CHUNK_BYTES, null);
      if (length === 0) return;
      yield chunk.subarray(0, length);
    }
  } finally {
    closeSync(descriptor);
  }
}

async function* gunzipped(chunks: AsyncIterable<Chunk>): AsyncGenerator<Chunk> {
  const [{ createGunzip }, { pipeline }] = await Promise.all([import("node:zlib"), import("node:stream")]);
  try {
    yield* pipeline(chunks, createGunzip({ chunkSize: CHUNK_BYTES }), () => {});
  } catch (error) {
    if (!String((error as NodeJS.ErrnoException).code).startsWith("Z_")) throw error;
    throw new TamisError("input", "The gzip data is damaged or cut off, as by a failed download.", { cause: error });
  }
}

/** Unpacks gzip, which is told by its first two bytes. */
async function* unpacked(chunks: AsyncGenerator<Chunk>): AsyncGenerator<Chunk> {
  let head: Chunk = Buffer.alloc(0);
  while (typeof head !== "string" && (head.length === 0 || (head.length === 1 && head[0] === 0x1f))) {
    const { done, value } = await chunks.next();
    if (done) break;
    head = typeof value === "string" ? value : Buffer.concat([head, value]);
  }
  async function* all(): AsyncGenerator<Chunk> {
    try {
      yield head;
      yield* chunks;
    } finally {
      await chunks.return(undefined);
    }
  }
  yield* head[0] === 0x1f && head[1] === 0x8b ? gunzipped(all()) : all();
}

function iteratorOf(stream: AsyncIterable<Chunk>): AsyncIterator<Chunk> {
  // A stream that fails before its first read would end the process. That read still gets the error.
  (stream as Partial<NodeJS.ReadableStream>).on?.("error", () => {});
  return stream[Symbol.asyncIterator]();
}

/** An input that can be read in chunks and, unless it is a long stream, read again. */
export class Source {
  /** The size in bytes, of a regular file. */
  readonly size: number | undefined;
  /** The bytes taken so far, before unpacking. */
  position = 0;
  private readonly stream: AsyncIterator<Chunk> | undefined;
  private kept: Chunk[] | undefined = [];
  /** How often a stream has been read from its start, and the read of it that came last. */
  private passes = 0;
  private lastRead: Promise<unknown> | undefined;

  constructor(private readonly origin: Origin) {
    try {
      const stats = typeof origin === "string" ? statSync(origin) : undefined;
      if (stats?.isFile()) this.size = stats.size;
      else this.stream = iteratorOf(typeof origin === "string" ? createReadStream(origin) : origin);
    } catch (error) {
      throw this.explained(error);
    }
  }

  get canRepeat(): boolean {
    return this.size === undefined ? this.kept !== undefined : this.size <= LIMITS.memory;
  }

  /** Whether it may turn out to have so many bytes, once it is unpacked. */
  mayHold(bytes: number): boolean {
    return this.size === undefined || this.size >= bytes || /\.gz$/i.test(this.origin as string);
  }

  async *chunks(): AsyncGenerator<Chunk> {
    try {
      yield* unpacked(this.raw());
    } catch (error) {
      throw this.explained(error);
    }
  }

  /** Lets go of a stream. It doesn't wait, since a read that is under way may never end. */
  close(): void {
    this.stream?.return?.().catch(() => {});
  }

  private async *raw(): AsyncGenerator<Chunk> {
    this.position = 0;
    for await (const chunk of this.stream ? this.streamChunks(this.stream) : fileChunks(this.origin as string)) {
      this.position += chunk.length;
      if (this.position > MAX_KEPT_BYTES) this.kept = undefined;
      yield chunk;
    }
  }

  /** Unpacking reads ahead, so a pass that was given up may still be waiting for a chunk, which this one needs. */
  private async *streamChunks(stream: AsyncIterator<Chunk>): AsyncGenerator<Chunk> {
    const pass = ++this.passes;
    await this.lastRead;
    yield* this.kept?.slice() ?? [];
    while (pass === this.passes) {
      const read = this.nextPieces(stream);
      this.lastRead = read;
      const pieces = await read;
      if (!pieces) return;
      yield* pieces;
    }
  }

  private async nextPieces(stream: AsyncIterator<Chunk>): Promise<Chunk[] | undefined> {
    const { done, value } = await stream.next();
    if (done) return undefined;
    if (typeof value !== "string" && !(value instanceof Uint8Array)) {
      throw new TamisError("option", "An input stream must give bytes or strings, not objects.");
    }
    const pieces: Chunk[] = [];
    for (let at = 0; at < value.length; at += CHUNK_BYTES) {
      const end = at + CHUNK_BYTES;
      pieces.push(typeof value === "string" ? value.slice(at, end) : Buffer.from(value.subarray(at, end)));
    }
    for (const piece of pieces) this.kept?.push(piece);
    return pieces;
  }

  private explained(error: unknown): unknown {
    return fileError(error, "read", typeof this.origin === "string" ? this.origin : "the input");
  }
}

/** All of an input's bytes, unpacked. */
export async function readBytes(origin: Origin | Source, work: string): Promise<Uint8Array> {
  const source = origin instanceof Source ? origin : new Source(origin);
  const chunks: Uint8Array[] = [];
  let size = 0;
  if ((source.size ?? 0) > LIMITS.memory) throw tooLarge(work);
  for await (const chunk of source.chunks()) {
    size += chunk.length;
    if (size > LIMITS.memory) throw tooLarge(work);
    chunks.push(typeof chunk === "string" ? Buffer.from(chunk) : chunk);
  }
  return Buffer.concat(chunks);
}

/** All of an input's text, however it was saved. */
export async function readText(origin: Origin, work: string, warn: Warn, encoding?: string): Promise<string> {
  const stream = new TextStream({ warn, encoding });
  return (stream.decode(await readBytes(origin, work)) + stream.decode()).replace(/^\ufeff/, "");
}
