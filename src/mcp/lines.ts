import type { Writable } from "node:stream";
import { LIMITS } from "../value/limits.ts";

const LINE_FEED = 10;
/** How much is kept of each end of a line that is too long. A message's id stands at one of them. */
const END = 256;

/** The ends of a line, around a byte that no JSON holds. */
function endsOf(pieces: Buffer[]): Buffer {
  const tail = Buffer.concat(pieces.slice(-END).map((piece) => piece.subarray(-END))).subarray(-END);
  return Buffer.concat([Buffer.concat(pieces, END), Buffer.alloc(1), tail]);
}

/**
 * Gives the lines that each chunk completes, with their line breaks. The next chunk is read only when asked for, so a
 * slow reader slows the writer. A line over `longest` bytes loses its middle.
 */
export async function* linesOf(
  chunks: AsyncIterable<Buffer>,
  longest: number = LIMITS.memory,
): AsyncGenerator<Buffer[]> {
  let pieces: Buffer[] = [];
  let size = 0;
  const take = (): Buffer => {
    const line = size > longest ? endsOf(pieces) : Buffer.concat(pieces);
    pieces = [];
    size = 0;
    return line;
  };
  for await (const chunk of chunks) {
    const lines: Buffer[] = [];
    for (let start = 0; start < chunk.length; ) {
      const end = chunk.indexOf(LINE_FEED, start) + 1 || chunk.length;
      pieces.push(chunk.subarray(start, end));
      size += end - start;
      if (chunk[end - 1] === LINE_FEED) lines.push(take());
      else if (size > longest) pieces = [endsOf(pieces)];
      start = end;
    }
    if (lines.length > 0) yield lines;
  }
  if (size > 0) {
    pieces.push(Buffer.of(LINE_FEED));
    yield [take()];
  }
}

/** Done when the stream has passed the data on, or has failed, which its "error" event tells. */
export function send(stream: Writable, data: Buffer | string): Promise<void> {
  return new Promise((resolve) => stream.write(data, () => resolve()));
}
