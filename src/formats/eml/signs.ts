/** What shows that a text is a mail, with no parser loaded. */

/** A header of a part that isn't readable as it stands, or an encoded word (RFC 2045 §6, RFC 2047 §2). */
const ENCODED_PART = /^content-transfer-encoding:\s{0,20}(?:base64|quoted-printable)|=\?[\w*-]{1,40}\?[bq]\?\S/im;
const LONGEST_SIGN = 80;

const hasEncodedPart = (text: string): boolean => ENCODED_PART.test(text);

export const ENCODED_MAIL_WARNING =
  "This text seems to hold a mail's source. Any part in base64 is hidden whole, and its other encodings are searched but stay as they are. To read a mail's text and attachments, give --from eml.";

/** Gives a function that takes a text in pieces, and calls `onFound` once if it holds an encoded part of a mail. */
export function encodedMailWatcher(onFound: () => void): (text: string) => void {
  let tail = "";
  let isFound = false;
  return (text) => {
    if (isFound) return;
    isFound = hasEncodedPart(tail + text.slice(0, LONGEST_SIGN)) || hasEncodedPart(text);
    tail = (tail + text.slice(-LONGEST_SIGN)).slice(-LONGEST_SIGN);
    if (isFound) onFound();
  };
}
