import { gather } from "../../value/sink.ts";
import type { Writer } from "../format.ts";
import { writeToon } from "./encode.ts";
import { layoutOf } from "./options.ts";

/** For a document that is in memory anyway. It does without the decoder, with which a stream's rows are read back. */
export const toonMemoryWriter: Writer = {
  write: (value, options) => writeToon(value, layoutOf(options)),
  open: (options, { emit }) => ({
    sink: gather("Writing toon", (value) => emit(`${writeToon(value, layoutOf(options))}\n`)),
  }),
};
