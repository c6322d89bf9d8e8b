import { closeSync, openSync, statSync, writeSync } from "node:fs";
import type { Writable } from "node:stream";
import { AtomicFile } from "./atomic-file.ts";
import { fileError, systemCode } from "./file-error.ts";

/** A path, or a stream such as `process.stdout`. */
export type Target = string | Writable;

export interface Destination {
  /** Whether what is written stays hidden until `commit`. Such a destination also writes synchronously. */
  readonly isAtomic: boolean;
  /** Done when the bytes may be reused and more are welcome. */
  write(data: Uint8Array | string): Promise<void> | void;
  commit(): Promise<void> | void;
  /** Safe to call after `commit`. */
  discard(): void;
}

const bytesOf = (data: Uint8Array | string): Uint8Array => (typeof data === "string" ? Buffer.from(data) : data);

/** The open descriptor that a path such as /dev/stdout names. Opening it anew would empty a file under `>>`. */
function descriptorNamed(path: string): number | undefined {
  const match = /^\/(?:dev\/(stdout|stderr)|(?:dev|proc\/self)\/fd\/(\d+))$/.exec(path);
  return match ? Number(match[2] ?? (match[1] === "stdout" ? 1 : 2)) : undefined;
}

function toDescriptor(descriptor: number, name: string, isOurs: boolean): Destination {
  let isOpen = isOurs;
  const close = (): void => {
    if (isOpen) closeSync(descriptor);
    isOpen = false;
  };
  return {
    isAtomic: false,
    async write(data) {
      const bytes = bytesOf(data);
      for (let done = 0; done < bytes.length;) {
        try {
          done += writeSync(descriptor, bytes, done);
        } catch (error) {
          if (systemCode(error) !== "EAGAIN") throw fileError(error, "write", name);
          await new Promise((resolve) => setTimeout(resolve, 1));
        }
      }
    },
    commit: close,
    discard: close,
  };
}

function toStream(stream: Writable): Destination {
  // A failure reaches the callbacks below. Without a listener, it would also end the process.
  const ignore = (): void => {};
  stream.on("error", ignore);
  const call = (start: (done: (error?: Error | null) => void) => void): Promise<void> =>
    new Promise((resolve, reject) =>
      start((error) => (error ? reject(fileError(error, "write", "the output")) : resolve())),
    );
  return {
    isAtomic: false,
    write: (data) => call((done) => stream.write(Buffer.from(data), done)),
    async commit() {
      if (stream !== process.stdout && stream !== process.stderr) await call((done) => stream.end(done));
    },
    discard: () => setImmediate(() => stream.off("error", ignore)),
  };
}

/** @param mode The permissions of a regular file. By default an existing one keeps its own. */
export function openDestination(target: Target, mode?: number): Destination {
  if (typeof target !== "string") return toStream(target);
  const descriptor = descriptorNamed(target);
  if (descriptor !== undefined) return toDescriptor(descriptor, descriptor === 1 ? "the output" : target, false);
  try {
    const stats = statSync(target, { throwIfNoEntry: false });
    if (stats && !stats.isFile()) return toDescriptor(openSync(target, "w"), target, true);
  } catch (error) {
    throw fileError(error, "write", target);
  }
  const file = new AtomicFile(target, mode);
  return {
    isAtomic: true,
    write: (data) => file.write(bytesOf(data)),
    commit: () => file.commit(),
    discard: () => file.discard(),
  };
}
