/** What a session did. It quotes nothing that passed through. */
export interface SessionReport {
  /**
   * Tool results: all of them, those cut to the budget, those replaced by an error, and those too large to count.
   * Beside them, the calls that were refused since they would have written a mask or a cut back.
   */
  results: { total: number; cut: number; withheld: number; uncounted: number; refused: number };
  /** The text of tool results, as the server sent it and as the client got it, `tamis_more` included. */
  tokens: { input: number; output: number; saved: number };
  /** How many values were hidden, by kind. */
  findings: Record<string, number>;
  /** How many documents, such as PDFs, were sent as their text. Absent if none were. */
  attachments?: number;
}

export class Totals {
  readonly results = { total: 0, cut: 0, withheld: 0, uncounted: 0, refused: 0 };
  readonly tokens = { input: 0, output: 0 };
  attachments = 0;
  private readonly findings = new Map<string, number>();

  addFindings(kind: string, count: number): void {
    this.findings.set(kind, (this.findings.get(kind) ?? 0) + count);
  }

  add({ results, tokens, findings, attachments }: Totals): void {
    this.attachments += attachments;
    for (const name of Object.keys(results) as (keyof typeof results)[]) this.results[name] += results[name];
    this.tokens.input += tokens.input;
    this.tokens.output += tokens.output;
    for (const [kind, count] of findings) this.addFindings(kind, count);
  }

  /** Runs work on what is in the totals already. */
  unchangedBy<T>(work: () => T): T {
    const takeBack = this.checkpoint();
    try {
      return work();
    } finally {
      takeBack();
    }
  }

  /** Gives the function that takes back what is counted from now on. */
  checkpoint(): () => void {
    const [results, tokens, findings] = [{ ...this.results }, { ...this.tokens }, new Map(this.findings)];
    return () => void Object.assign(this, { results, tokens, findings });
  }

  report(): SessionReport {
    const { results, tokens, findings, attachments } = this;
    return {
      results: { ...results },
      tokens: { ...tokens, saved: tokens.input - tokens.output },
      findings: Object.fromEntries(findings),
      ...(attachments > 0 && { attachments }),
    };
  }
}
