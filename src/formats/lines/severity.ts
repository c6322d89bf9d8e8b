/** What English words say about a line of a log. */

/** A `mention` is a warning, or a line with a word for trouble in it. */
export type Severity = "error" | "mention" | "none";

export const TROUBLE =
  /\b(?:err|errored|fail(?:ed|ure|ing)?|fatal|critical|panic|crash(?:ed)?|denied|refused|rejected|unhealthy|timed?[ _]?out)\b|(?:error|exception)\b/i;
/** How logs and compilers announce an error, as against a sentence that mentions one. */
const ANNOUNCEMENT =
  /\b(?:ERR(?:OR)?|FATAL|CRIT(?:ICAL)?|SEVERE|PANIC|FAIL(?:ED|URE)?|Traceback|not ok)\b|(?:[Ee]rror|Exception|panic|fatal)(?:\[\w+\]| [A-Z]+\d+)?[:\]]|level"?[=:] ?"?(?:error|fatal)|^[EF]\d{4} |HTTP\/[\d.]+" 5\d\d /;
const WARNING = /\bWARN(?:ING)?\b|[Ww]arning[:\]]|level"?[=:] ?"?warn|^W\d{4} |HTTP\/[\d.]+" 4\d\d /;

export function withoutColours(line: string): string {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: colour codes start with ESC
  return line.includes("\u001b") ? line.replace(/\u001b\[[\d;]*[mK]/g, "") : line;
}

export function severityOf(line: string): Severity {
  const plain = withoutColours(line);
  if (ANNOUNCEMENT.test(plain)) return "error";
  return TROUBLE.test(plain) || WARNING.test(plain) ? "mention" : "none";
}
