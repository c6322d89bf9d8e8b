import { TextStream } from "../src/formats/encoding.ts";
import { TamisError } from "../src/value/errors.ts";
import { LIMITS, tooLarge } from "../src/value/limits.ts";

async function gunzipped(file: Blob): Promise<Blob> {
  const pieces: BlobPart[] = [];
  let size = 0;
  const reader = file.stream().pipeThrough(new DecompressionStream("gzip")).getReader();
  for (;;) {
    const { done, value } = await reader.read().catch((cause: unknown) => {
      throw new TamisError("input", "The gzip data is damaged or cut off, as by a failed download.", { cause });
    });
    if (done) return new Blob(pieces);
    size += value.length;
    if (size > LIMITS.memory) throw tooLarge("The playground");
    pieces.push(value);
  }
}

export const bytesOf = async (blob: Blob): Promise<Uint8Array> => new Uint8Array(await blob.arrayBuffer());

/** A file's content, unpacked. It is a copy, since a browser can't read a file again once it has changed on disk. */
export async function contentOf(file: Blob): Promise<Blob> {
  if (file.size > LIMITS.memory) throw tooLarge("The playground");
  const bytes = await file.arrayBuffer().catch((cause: unknown) => {
    throw new TamisError("input", "Can't read that: it is a folder, or permission is denied.", { cause });
  });
  const [first, second] = new Uint8Array(bytes);
  return first === 0x1f && second === 0x8b ? gunzipped(new Blob([bytes])) : new Blob([bytes]);
}

/** The text of a blob's first bytes, in whichever encoding the readers would find. */
export async function textOf(blob: Blob, length = blob.size): Promise<string> {
  const stream = new TextStream({ warn: () => {} });
  return stream.decode(await bytesOf(blob.slice(0, length))) + (length < blob.size ? "" : stream.decode());
}

/** The text as a text area holds it. */
export const withLineFeeds = (text: string): string => text.replace(/\r\n?/g, "\n");
