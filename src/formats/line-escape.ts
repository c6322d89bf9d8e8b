/** Whatever ends a line for some reader, every other control but the tab, and what UTF-8 can't hold. */
const UNWRITABLE = /(?!\t)[\p{Cc}\p{Cs}\u2028\u2029]/gu;

/** Keeps a text on one line, by the escapes that JSON and Java share. Backslashes are left to the caller. */
export function onOneLine(text: string): string {
  return text.replace(UNWRITABLE, (char) => {
    if (char === "\n") return "\\n";
    if (char === "\r") return "\\r";
    return `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`;
  });
}
