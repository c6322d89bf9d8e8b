import type { Sink } from "../value/sink.ts";
import type { Output } from "./output.ts";

/** An output that passes its document to a sink, and writes nothing. */
export const outputTo = (sink: Sink): Output => ({ sink, finish: () => ({ format: "json", cuts: [], rest: [] }) });

/** For a run's `openOutput`. */
export const into = (sink: Sink) => async (): Promise<Output> => outputTo(sink);
