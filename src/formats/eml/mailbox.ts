/** The line before each message of an mbox file (RFC 4155): "From ann@corp.test Tue Mar  3 10:00:00 2026". */
const SEPARATOR = /(?<=^|\n)From [^\n]{0,200} \d\d?:\d\d[^\n]{0,40}\n(?=[!-9;-~]{1,80}:)/g;

/** The parser would take a mail whose lines end in a lone CR for one header. */
function withLineFeeds(bytes: Uint8Array): Uint8Array {
  const firstReturn = bytes.indexOf(13);
  const firstFeed = bytes.indexOf(10);
  if (firstReturn < 0 || (firstFeed >= 0 && firstFeed <= firstReturn + 2)) return bytes;
  return Uint8Array.from(bytes, (byte) => (byte === 13 ? 10 : byte));
}

/** The messages of a mailbox or, of any other file, the file itself. */
export function messagesOf(file: Uint8Array): Uint8Array[] {
  const hasByteOrderMark = file[0] === 0xef && file[1] === 0xbb && file[2] === 0xbf;
  let start = hasByteOrderMark ? 3 : 0;
  while (file[start] === 10 || file[start] === 13) start++;
  const bytes = withLineFeeds(file.subarray(start));
  const latin1 = new TextDecoder("latin1");
  if (latin1.decode(bytes.subarray(0, 5)) !== "From ") return [bytes];
  const separators = [...latin1.decode(bytes).matchAll(SEPARATOR)];
  if (separators[0]?.index !== 0) return [bytes];
  return separators.map((line, index) => bytes.subarray(line.index + line[0].length, separators[index + 1]?.index));
}
