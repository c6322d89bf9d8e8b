export { decode, decodeFromLines } from "../formats/toon/decode.ts";
export { type EncodeOptions, encode, encodeLines } from "../formats/toon/encode.ts";
export { ToonDecodeError } from "../formats/toon/errors.ts";
export { decodeStream, decodeStreamSync, type JsonStreamEvent } from "../formats/toon/events.ts";
export type {
  LibraryDecodeOptions as DecodeOptions,
  LibraryDecodeOptions as DecodeStreamOptions,
} from "../formats/toon/numbers.ts";
export type { Delimiter } from "../formats/toon/options.ts";
export type { EncodeReplacer } from "../formats/toon/replacer.ts";
export { ExactNumber } from "../value/number.ts";
export type { JsonObject, Primitive as JsonPrimitive, Value as JsonValue } from "../value/value.ts";
