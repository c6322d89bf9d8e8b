import type { Decompressor } from "../providers/request/body.ts";

/**
 * `DecompressionStream` has no zstd in Node. The modules are asked for at run time, since `tamis/fetch` is also bundled
 * for browsers, where this gives nothing.
 */
export const zstdDecompressor: Decompressor = () => {
  const zlib = globalThis.process?.getBuiltinModule?.("node:zlib");
  if (!zlib?.createZstdDecompress) return undefined;
  const { Duplex } = process.getBuiltinModule("node:stream");
  return Duplex.toWeb(zlib.createZstdDecompress()) as ReadableWritablePair<Uint8Array, Uint8Array>;
};
