/** Formats that may be all ASCII, and yet hold their text in an encoding of their own. */
const PDF_START = /^.{0,1024}%PDF-\d/s;
const OTHER_DOCUMENT_START = /^(?:\{\\rtf|%!PS)/;
const START_BYTES = 2048;

export const isMediaType = (mediaType: string): boolean => /^(?:image|audio|video)(?:\/|$)/i.test(mediaType);

/** A sender that doesn't know a file's type gives none, or the one for any bytes. */
export const mayBeTextType = (mediaType: string): boolean =>
  /^$|^text\/|^application\/(?:[\w.-]+\+)?(?:json|jsonl|x-ndjson|xml|(?:x-)?yaml|toml|sql|javascript|octet-stream)$/.test(
    mediaType,
  );

/** Google's clients may use the alphabet for URLs. */
export function bytesOfBase64(base64: string): Uint8Array | undefined {
  try {
    return Uint8Array.fromBase64(base64, { alphabet: /[-_]/.test(base64) ? "base64url" : "base64" });
  } catch {
    return undefined;
  }
}

export const isPdf = (bytes: Uint8Array): boolean =>
  PDF_START.test(new TextDecoder().decode(bytes.subarray(0, START_BYTES)));

/** UTF-16 without a byte-order mark is valid UTF-8, in which no detector would find anything. */
export const isPlainText = (text: string): boolean => !text.includes("\0") && !OTHER_DOCUMENT_START.test(text);

export function textOfBase64(base64: string): string | undefined {
  const bytes = bytesOfBase64(base64);
  if (!bytes || isPdf(bytes)) return undefined;
  try {
    const text = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
    return isPlainText(text) ? text : undefined;
  } catch {
    return undefined;
  }
}

export const base64Of = (text: string): string => new TextEncoder().encode(text).toBase64();
