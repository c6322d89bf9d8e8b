import { Readable, Writable } from "node:stream";
import { prepareInBatches } from "../../src/node/prepare-file.ts";

/** Runs `prepareFile` on these chunks, with batches of the given size. */
export async function prepareChunks(chunks, options, size = 8) {
  const written = [];
  const output = new Writable({
    write(chunk, _encoding, done) {
      written.push(chunk);
      done();
    },
  });
  const report = await prepareInBatches(Readable.from(chunks), output, options, { root: size, member: size });
  return { text: Buffer.concat(written).toString(), report };
}
