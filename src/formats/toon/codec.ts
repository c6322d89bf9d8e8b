import type { Writer } from "../format.ts";
import { toonMemoryWriter } from "./memory-writer.ts";
import { layoutOf } from "./options.ts";
import { ToonWriter } from "./writer.ts";

export const toonWriter: Writer = {
  write: toonMemoryWriter.write,
  open(options, { makeSpool }) {
    const sink = new ToonWriter(layoutOf(options), makeSpool());
    return { sink, rest: () => sink.pieces() };
  },
};
