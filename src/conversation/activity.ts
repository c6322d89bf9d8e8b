import { type AuditFacts, kindsOf } from "../pipeline/audit.ts";
import type { SessionReport } from "./totals.ts";

const given = (kind: string, count: number): Record<string, number> => (count > 0 ? { [kind]: count } : {});

/** What one request or reply came to, for its audit record. `Totals` mixes those that are under way at once. */
export class Activity {
  readonly hidden = new Map<string, number>();
  /** A stream repeats its texts, so each pseudonym counts once. */
  readonly restored = new Set<string>();
  cutResults = 0;
  withheldResults = 0;
  stoppedCalls = 0;

  readonly onRestored = (word: string): void => void this.restored.add(word);

  /** Adds the difference between two reports of a session. */
  add(before: SessionReport, after: SessionReport): void {
    for (const [kind, count] of Object.entries(after.findings)) {
      const more = count - (Object.hasOwn(before.findings, kind) ? before.findings[kind] : 0);
      if (more > 0) this.hidden.set(kind, (this.hidden.get(kind) ?? 0) + more);
    }
    this.cutResults += after.results.cut - before.results.cut;
    this.withheldResults += after.results.withheld - before.results.withheld;
    this.stoppedCalls += after.results.refused - before.results.refused;
  }

  get isEmpty(): boolean {
    return this.hidden.size + this.restored.size + this.cutResults + this.withheldResults + this.stoppedCalls === 0;
  }

  facts(): AuditFacts {
    return {
      hidden: Object.fromEntries(this.hidden),
      restored: kindsOf(this.restored),
      cut: given("results", this.cutResults),
      stopped: given("calls", this.stoppedCalls),
      refused: given("results", this.withheldResults),
    };
  }
}
