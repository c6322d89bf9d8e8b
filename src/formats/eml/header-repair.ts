/**
 * The parser ends the headers at the first line that is no header, and would take all the rest for a body that needs
 * no decoding. Mail programs read on past such lines, so they are mended first.
 */
const MAX_HEADER_BYTES = 256 * 1024;
const HEADER_OR_FOLD = /^(?:[!-9;-~]+:|[ \t])/;
/** RFC 5322 §4.5 allows spaces before the colon. */
const SPACED_NAME = /^([!-9;-~]+)[ \t]+:/;
const WELL_KNOWN_HEADER = /^(?:from|to|cc|date|subject|message-id|mime-version|content-[a-z-]+)[ \t]*:/i;

function repairedLine(line: string): string {
  const tight = line.replace(SPACED_NAME, "$1:");
  return HEADER_OR_FOLD.test(tight) ? tight : ` ${line}`;
}

/** A stray line continues the header before it, if a well-known header follows before the first empty line. */
export function withRepairedHeaders(mail: Uint8Array): Uint8Array {
  let head = "";
  for (const byte of mail.subarray(0, MAX_HEADER_BYTES)) {
    head += String.fromCharCode(byte);
    if (byte === 10 && endsInEmptyLine(mail, head.length)) break;
  }
  const lines = head.split(/(?<=\n)/);
  const headers = lines.slice(0, lines.findLastIndex((line) => WELL_KNOWN_HEADER.test(line)) + 1);
  const repaired = headers.map(repairedLine).join("");
  const original = headers.join("");
  if (repaired === original || repaired.startsWith(" ")) return mail;
  const result = new Uint8Array(mail.length - original.length + repaired.length);
  result.set(Uint8Array.from(repaired, (character) => character.charCodeAt(0)));
  result.set(mail.subarray(original.length), repaired.length);
  return result;
}

function endsInEmptyLine(bytes: Uint8Array, end: number): boolean {
  return bytes[end - 2] === 10 || (bytes[end - 2] === 13 && bytes[end - 3] === 10);
}
