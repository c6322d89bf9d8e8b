/**
 * `scan` for the usual batch of a large document, in WebAssembly with SIMD: see simd-scan.wat. It gives nothing for a
 * comment, a record that is no container, the end of the container or too deep a nesting, and where WebAssembly is
 * forbidden, as in some pages and edge functions.
 */
import type { Stretch } from "./scan.ts";
import { PROGRAM } from "./simd-scan.generated.ts";

interface Scanner {
  memory: ArrayBuffer;
  scan(length: number, ends: number, areRecords: number, room: number): number;
  keys: WebAssembly.Global;
  hasLongNumber: WebAssembly.Global;
}

/** The first batch is the longest, at a little over a megabyte. Memory that is never written costs nothing. */
const MAX_CHARACTERS = 2 * 1024 * 1024;
const BLOCK_BYTES = 64;
const PAGE_BYTES = 64 * 1024;
/** The text comes first in the memory, at up to three bytes a character. Then come the ends, at up to two. */
const ENDS_AT = 3 * MAX_CHARACTERS + BLOCK_BYTES;
const PAGES = Math.ceil((ENDS_AT + 2 * MAX_CHARACTERS) / PAGE_BYTES);
const SPACE = 32;

const encoder = new TextEncoder();
/** `null` where it can't be had. */
let scanner: Scanner | null | undefined;

function startScanner(): Scanner | null {
  try {
    const memory = new WebAssembly.Memory({ initial: PAGES, maximum: PAGES });
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(Uint8Array.fromBase64(PROGRAM)), {
      scan: { memory },
    });
    return { ...exports, memory: memory.buffer } as Scanner;
  } catch {
    return null;
  }
}

/** Its `isPlain` is false for any number that is long enough to be in doubt. */
export function simdScan(text: string, areRecords: boolean, room: number): Stretch | undefined {
  if (scanner === undefined) scanner = startScanner();
  if (!scanner || text.length > MAX_CHARACTERS) return undefined;
  const bytes = new Uint8Array(scanner.memory);
  const { written } = encoder.encodeInto(text, bytes);
  bytes.fill(SPACE, written, written + BLOCK_BYTES);
  const count = scanner.scan(written, ENDS_AT, Number(areRecords), room);
  if (count < 0) return undefined;
  const ends = Array.from(new Int32Array(scanner.memory, ENDS_AT, count));
  return { ends, keys: scanner.keys.value, isPlain: !scanner.hasLongNumber.value };
}
