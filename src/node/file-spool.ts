import { closeSync, openSync, readSync, unlinkSync } from "node:fs";
import { join } from "node:path";
import { MemorySpool, type Spool } from "../formats/spool.ts";
import { writeAll } from "./atomic-file.ts";
import { builtin } from "./builtin.ts";
import { fileError } from "./file-error.ts";

const IN_MEMORY_BYTES = 1024 * 1024;
const CIPHER_BLOCK_BYTES = 16;

/**
 * A spool that moves to a temporary file as it grows. The file loses its name as soon as it is open, so no other
 * process can find it, and the system removes it however this one ends.
 */
export class FileSpool implements Spool {
  private readonly tail = new MemorySpool();
  private descriptor: number | undefined;
  private onDisk = 0;
  private key: Buffer | undefined;
  private scratch = Buffer.alloc(0);

  /** @param isPrivate Encrypts the file with a key that is never stored. */
  constructor(private readonly isPrivate = false) {}

  get size(): number {
    return this.onDisk + this.tail.size;
  }

  append(data: Uint8Array | string): void {
    this.tail.append(typeof data === "string" ? Buffer.from(data) : data);
    if (this.tail.size >= IN_MEMORY_BYTES) this.flush();
  }

  read(start: number, end: number): Uint8Array {
    if (start >= this.onDisk) return this.tail.read(start - this.onDisk, end - this.onDisk);
    if (end > this.onDisk) this.flush();
    if (this.scratch.length < end - start) this.scratch = Buffer.allocUnsafe(end - start);
    const bytes = this.scratch.subarray(0, end - start);
    for (let done = 0; done < bytes.length;) {
      done += readSync(this.descriptor as number, bytes, done, bytes.length - done, start + done);
    }
    return this.ciphered(bytes, start);
  }

  dispose(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
    this.tail.dispose();
  }

  private flush(): void {
    const folder = builtin("os").tmpdir();
    try {
      if (this.descriptor === undefined) {
        const path = join(folder, `tamis-${process.pid}-${Math.random().toString(36).slice(2)}.spill`);
        this.descriptor = openSync(path, "wx+", 0o600);
        unlinkSync(path);
      }
      writeAll(this.descriptor, this.ciphered(this.tail.read(0, this.tail.size), this.onDisk));
    } catch (error) {
      throw fileError(
        error,
        "write",
        `a temporary file in ${folder}`,
        "Set TMPDIR to a folder with room for the output.",
      );
    }
    this.onDisk += this.tail.size;
    this.tail.size = 0;
  }

  /** Counter mode is its own inverse, and can start at any position. */
  private ciphered(bytes: Uint8Array, position: number): Uint8Array {
    if (!this.isPrivate) return bytes;
    const { createCipheriv, randomBytes } = builtin("crypto");
    this.key ??= randomBytes(32);
    const counter = Buffer.alloc(CIPHER_BLOCK_BYTES);
    counter.writeBigUInt64BE(BigInt(Math.floor(position / CIPHER_BLOCK_BYTES)), 8);
    const cipher = createCipheriv("aes-256-ctr", this.key, counter);
    cipher.update(Buffer.alloc(position % CIPHER_BLOCK_BYTES));
    return cipher.update(bytes);
  }
}
