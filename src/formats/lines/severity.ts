/** What English words say about a line of a log. */

export type Severity = "error" | "mention" | "none";

export const TROUBLE =
  /\b(?:err|errored|fail(?:ed|ure|ing)?|fatal|critical|panic|crash(?:ed)?|denied|refused|rejected|unhealthy|timed?[ _]?out)\b|(?:error|exception)\b/i;
/** How logs and compilers announce an error, as against a sentence that mentions one. */
const ANNOUNCEMENT =
  /\b(?:ERR(?:OR)?|FATAL|CRIT(?:ICAL)?|SEVERE|PANIC|FAIL(?:ED|URE)?|Traceback|not ok)\b|(?:[Ee]rror|Exception|panic|fatal)(?:\[\w+\]| [A-Z]+\d+)?[:\]]|level"?[=:] ?"?(?:error|fatal)|^[EF]\d{4} /;

export function severityOf(line: string): Severity {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: colour codes start with ESC
  const plain = line.includes("\u001b") ? line.replace(/\u001b\[[\d;]*m/g, "") : line;
  if (ANNOUNCEMENT.test(plain)) return "error";
  return TROUBLE.test(plain) ? "mention" : "none";
}
