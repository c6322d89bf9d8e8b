import type { Sink } from "./sink.ts";

/** A sink for a document that is read only for what the stages before it find out. */
export const NOWHERE: Sink = { whole() {}, open() {}, batch() {}, close() {} };
