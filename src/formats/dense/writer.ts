import type { Writer } from "../format.ts";
import { encodeDense } from "./encode.ts";

export const denseWriter: Writer = { write: (value, { legend }, count) => encodeDense(value, { count, legend }) };
