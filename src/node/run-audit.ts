import type { Cut } from "../budget/fit.ts";
import { Audit, type AuditFacts, type OnAudit } from "../pipeline/audit.ts";
import type { PrepareOptions } from "../pipeline/options.ts";
import type { Report } from "../pipeline/report.ts";
import { engineOf } from "../protect/engine.ts";
import { createProtector } from "../protect/protector.ts";
import { scrub } from "../protect/stages.ts";
import { asWords, withSegments } from "./job/names.ts";

type Scrub = (text: string) => string;

/** The records of one run or job: one before its output leaves, or else one of its failure. */
export class RunAudit {
  /** Masks a file's name. A run or a job puts its own here, which knows the values of its input too. */
  scrub: Scrub | undefined;
  private readonly audit: Audit;
  /** A run without protection has no masks of its own, and the log still holds no value. */
  private readonly defaultScrub: Scrub = String;
  private readonly user: string | undefined;
  private state: "none" | "unfinished" | "recorded" = "none";

  /** @param inputs Paths and streams. */
  constructor(
    onAudit: OnAudit,
    options: PrepareOptions,
    public inputs: unknown[],
  ) {
    const { protector } = options;
    this.audit = new Audit(onAudit, "prepareFile", options);
    this.user = protector && engineOf(protector).pseudonyms.vault.user;
    this.scrub = protector && ((text) => scrub(protector, text));
    if (protector) return;
    const detecting = createProtector();
    this.defaultScrub = (text) => scrub(detecting, text);
  }

  get hasBegun(): boolean {
    return this.state !== "none";
  }

  /** For output that leaves while its input goes on. */
  async begin(hidden: Report["findings"]): Promise<void> {
    await this.audit.record({ ...this.subject(), hidden, unfinished: true });
    this.state = "unfinished";
  }

  async end({ findings, cuts }: Pick<Report, "findings" | "cuts">): Promise<void> {
    const total = (own: Cut[]): number => own.reduce((sum, { missing }) => sum + missing, 0);
    const byKind = Map.groupBy(cuts, ({ kind }) => kind).entries();
    const cut = Object.fromEntries(byKind.map(([kind, own]) => [kind, total(own)]));
    await this.audit.record({ ...this.subject(), hidden: findings, cut });
    this.state = "recorded";
  }

  async fail(): Promise<void> {
    if (this.state !== "recorded") await this.audit.recordFailure({ ...this.subject(), refused: { runs: 1 } });
  }

  private subject(): AuditFacts {
    const mask: Scrub = (text) => this.defaultScrub(this.scrub?.(text) ?? text);
    const files = this.inputs.map((input) => (typeof input === "string" ? maskedPath(input, mask) : "-"));
    return { user: this.user, files };
  }
}

export function maskedPath(path: string, scrub: Scrub): string {
  return withSegments(scrub(path), (segment) => {
    const masked = scrub(asWords(segment));
    return masked === asWords(segment) ? segment : masked;
  });
}
