import * as reference from "@toon-format/toon";
import { decode, encode } from "tamis/toon";
import { type Figure, race, ratio } from "./figure.ts";
import { recordsOfSize } from "./records.ts";

/** `encode` and `decode` on 20 MB, against @toon-format/toon 4.4.0. */
export async function run(): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const shape of ["flat", "nested"] as const) {
    const value = JSON.parse(JSON.stringify(recordsOfSize(shape, 20e6)));
    const text = encode(value);
    const [encoding, theirEncoding, decoding, theirDecoding] = await race([
      () => encode(value),
      () => reference.encode(value),
      () => decode(text),
      () => reference.decode(text),
    ]);
    figures.push(ratio(`encode, ${shape}, against the reference`, encoding, theirEncoding, 0.333));
    figures.push(ratio(`decode, ${shape}, against the reference`, decoding, theirDecoding, 0.25));
  }
  return figures;
}
