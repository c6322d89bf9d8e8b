import type { Sink } from "../../value/sink.ts";
import type { TextCodec } from "../format.ts";
import { wholeReader } from "../reader.ts";
import { decodeDense } from "./decode.ts";

export const denseCodec: TextCodec<Sink> = { open: (sink) => wholeReader("dense", decodeDense, sink) };
