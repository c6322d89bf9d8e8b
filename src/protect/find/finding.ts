/** A sensitive span of a text. */
export interface Finding {
  kind: string;
  start: number;
  end: number;
  /** In a key of JSON that a string holds: how many keys of that object have had a finding, this one included. */
  ordinal?: number;
  /** It is hidden where it stands, but is too unsure for its parts to be sought elsewhere. */
  isGuess?: boolean;
}

export const NO_FINDINGS: readonly Finding[] = [];

export function coversAll(findings: readonly Finding[], text: string): boolean {
  return findings.length === 1 && findings[0].start === 0 && findings[0].end === text.length;
}

/**
 * Sorts findings and joins those that overlap, so that no part of either shows. A joined span is a secret if any part
 * is, and else has the kind of the one that starts first, is longest, or was found first.
 */
export function merged(findings: Finding[]): Finding[] {
  if (findings.length < 2) return findings;
  const result: Finding[] = [];
  for (const finding of findings.sort((a, b) => a.start - b.start || b.end - a.end)) {
    const last = result.at(-1);
    if (!last || finding.start >= last.end) result.push(finding);
    else {
      last.end = Math.max(last.end, finding.end);
      last.isGuess &&= finding.isGuess;
      if (finding.kind === "secret") last.kind = "secret";
    }
  }
  return result;
}

/** A text with each finding replaced. */
export function replaced(text: string, findings: readonly Finding[], by: (finding: Finding) => string): string {
  let result = "";
  let at = 0;
  for (const finding of findings) {
    result += text.slice(at, finding.start) + by(finding);
    at = finding.end;
  }
  return result + text.slice(at);
}
