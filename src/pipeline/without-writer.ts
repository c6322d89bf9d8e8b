import type { Sink } from "../value/sink.ts";
import type { Host } from "./run.ts";

/** Has a run pass its document to a sink, in place of a writer. */
export const into =
  (sink: Sink): Host["openOutput"] =>
  async () => ({ sink, finish: () => ({ format: "json", cuts: [], rest: [] }) });
