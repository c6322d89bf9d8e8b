/** A look at a PDF's streams before PDF.js has them, since it inflates without a limit and doesn't count images. */
import { Unzlib } from "fflate";
import { TamisError } from "../../value/errors.ts";
import { LIMITS } from "../../value/limits.ts";

/** The most that Deflate can make of a byte (RFC 1951). */
const MAX_RATIO = 1032;
const MAX_FILTERS = 4;
const DICTIONARY_CHARACTERS = 4096;
const PIECE_BYTES = 8 * 1024;

interface RawStream {
  dictionary: string;
  data: Uint8Array;
}

/** A stream's dictionary is never packed or encrypted (ISO 32000-1 §7.5.7, §7.6.1). */
function* streamsOf(bytes: Uint8Array): Generator<RawStream> {
  const text = new TextDecoder("latin1").decode(bytes);
  const opening = />>\s{0,64}stream(?:\r\n?|\n)/g;
  let previousEnd = 0;
  for (let match = opening.exec(text); match; match = opening.exec(text)) {
    const before = text.slice(Math.max(previousEnd, match.index - DICTIONARY_CHARACTERS), match.index);
    const end = text.indexOf("endstream", opening.lastIndex);
    previousEnd = end < 0 ? text.length : end;
    const dictionary = before.slice(before.lastIndexOf("endobj") + 1);
    yield { dictionary, data: bytes.subarray(opening.lastIndex, previousEnd) };
    opening.lastIndex = previousEnd;
  }
}

/** Gives a function that takes packed bytes, and passes on what they inflate to, a little at a time. */
function inflating(next: (bytes: Uint8Array) => void): (bytes: Uint8Array) => void {
  const inflater = new Unzlib(next);
  return (bytes) => {
    for (let at = 0; at < bytes.length; at += PIECE_BYTES) inflater.push(bytes.subarray(at, at + PIECE_BYTES));
  };
}

function checkInflatedSize({ dictionary, data }: RawStream): void {
  const layers = Math.min(MAX_FILTERS, dictionary.match(/\/(?:FlateDecode|Fl)\b/g)?.length ?? 0);
  if (layers === 0 || data.length * MAX_RATIO ** layers <= LIMITS.pdfStream) return;
  let size = 0;
  let take = (bytes: Uint8Array): void => {
    size += bytes.length;
    if (size <= LIMITS.pdfStream) return;
    throw new TamisError("limit", "A part of the PDF inflates to more than the limit of 128 MB.");
  };
  for (let layer = 0; layer < layers; layer++) take = inflating(take);
  try {
    take(data);
  } catch (error) {
    // Whether a stream is damaged is for PDF.js to say.
    if (error instanceof TamisError) throw error;
  }
}

/** Refuses a stream that inflates too far, and counts the images, which are never unpacked. */
export function surveyStreams(bytes: Uint8Array): { images: number } {
  let images = 0;
  const masks = new Set<string>();
  for (const stream of streamsOf(bytes)) {
    if (/\/Subtype\s*\/Image\b/.test(stream.dictionary)) {
      images++;
      const mask = /\/S?Mask\s+(\d+)\s+\d+\s+R/.exec(stream.dictionary)?.[1];
      if (mask !== undefined) masks.add(mask);
    } else if (!/\/EmbeddedFile\b/.test(stream.dictionary)) checkInflatedSize(stream);
  }
  return { images: images - masks.size };
}
