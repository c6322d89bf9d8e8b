const POLYNOMIAL = 0xedb88320;

/** Four tables of 256. Table n has the checksum of a byte that n zeros follow, so that one step takes four bytes. */
const TABLES = new Int32Array(4 * 256);
for (let byte = 0; byte < 256; byte++) {
  let sum = byte;
  for (let table = 0; table < 4; table++) {
    for (let bit = 0; bit < 8; bit++) sum = sum & 1 ? POLYNOMIAL ^ (sum >>> 1) : sum >>> 1;
    TABLES[table * 256 + byte] = sum;
  }
}

/** A zip's checksum (APPNOTE §4.4.7), continued from that of the bytes before. fflate doesn't export its own. */
export function crc32(bytes: Uint8Array, before = 0): number {
  let sum = ~before;
  let at = 0;
  for (; at + 4 <= bytes.length; at += 4) {
    sum ^= bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
    sum =
      TABLES[768 + (sum & 0xff)] ^
      TABLES[512 + ((sum >>> 8) & 0xff)] ^
      TABLES[256 + ((sum >>> 16) & 0xff)] ^
      TABLES[sum >>> 24];
  }
  for (; at < bytes.length; at++) sum = TABLES[(sum ^ bytes[at]) & 0xff] ^ (sum >>> 8);
  return ~sum >>> 0;
}
