import { type Address, addressParser, decodeWords, type Header } from "postal-mime";

const ADDRESS_HEADERS = ["From", "Sender", "Reply-To", "To", "Cc", "Bcc"];
/** What a mail program shows. The others tell of routing and signatures, and often outweigh the message. */
const SHOWN_HEADERS = [...ADDRESS_HEADERS, "Date", "Subject"];
/** These only say how the message is packed, so nothing is lost with them. */
const PACKING_HEADER = /^(?:content-|mime-version$)/;

/** A decoded line break would start a line that passes for another header. */
export const oneLine = (text: string): string => text.replace(/[\p{Cc}\p{Zl}\p{Zp}]+/gu, " ").trim();

function addressText({ name, address, group }: Address): string {
  if (group) return `${name}: ${group.map(addressText).join(", ")};`;
  if (!name || name === address) return address;
  const shown = /[,;:<>@]/.test(name) ? `"${name.replaceAll('"', "'")}"` : name;
  return address ? `${shown} <${address}>` : shown;
}

function valueText(name: string, value: string): string {
  const addresses = ADDRESS_HEADERS.includes(name) ? addressParser(value) : [];
  return oneLine(addresses.length > 0 ? addresses.map(addressText).join(", ") : decodeWords(value));
}

/** The decoded headers that a person reads, a line each. */
export function headerLines(headers: readonly Header[]): string[] {
  return SHOWN_HEADERS.flatMap((name) =>
    headers
      .filter(({ key, value }) => key === name.toLowerCase() && value !== "")
      .map(({ value }) => `${name}: ${valueText(name, value)}`),
  );
}

export function countOtherHeaders(headers: readonly Header[]): number {
  const shown = SHOWN_HEADERS.map((name) => name.toLowerCase());
  return headers.filter(({ key }) => !shown.includes(key) && !PACKING_HEADER.test(key)).length;
}

/** Whether any header is one that only a mail or a part of one has. */
export const areMailHeaders = (headers: readonly Header[]): boolean => countOtherHeaders(headers) < headers.length;
