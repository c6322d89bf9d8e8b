const BREAKS_CELL = /["\r\n]|^\s|\s$/;

/** Whether a cell would read back as something else without quotes. The reader drops the spaces around a cell. */
export function needsQuotes(content: string, separator: string): boolean {
  return content.includes(separator) || BREAKS_CELL.test(content);
}

/** RFC 4180 §2.6 and §2.7. */
export function inQuotes(content: string): string {
  return `"${content.replaceAll('"', '""')}"`;
}
