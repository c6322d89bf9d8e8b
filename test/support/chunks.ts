import { random } from "./batches.ts";

/** Cuts a string or bytes at random places, into pieces of at most `longest`. */
export function chunksOf(data, seed, longest = 12) {
  const next = random(seed);
  const chunks = [];
  for (let at = 0; at < data.length;) {
    const end = at + 1 + Math.floor(next() * longest);
    chunks.push(data.slice(at, end));
    at = end;
  }
  return chunks;
}
