import { accessSync, constants } from "node:fs";
import { dirname } from "node:path";
import type { Conversation, ConversationOptions } from "../conversation/conversation.ts";
import type { SessionReport } from "../conversation/totals.ts";
import { followLinks } from "../node/atomic-file.ts";
import { withFileError } from "../node/file-error.ts";
import { refuseOverlap } from "../node/overlap.ts";
import { isDatabaseUrl } from "../node/postgres/url.ts";
import { type ProxyService, ProxyWorkers } from "../node/proxy-workers/proxy-workers.ts";
import { type Sources, setupOf } from "../node/proxy-workers/setup.ts";
import { Audit } from "../pipeline/audit.ts";
import { picked } from "../pipeline/option-checks.ts";
import { checkOptions, WRITE_FIELDS } from "../pipeline/options.ts";
import type { RulesFile } from "../pipeline/rules-file.ts";
import { transact } from "../pipeline/transaction.ts";
import { loadWriter } from "../pipeline/write.ts";
import type { RequestsReport } from "../providers/request-totals.ts";
import { checkRules } from "../rules/check.ts";
import { matchersOf } from "../rules/rule.ts";
import { loadCounter } from "../tokens/count.ts";
import { auditFile } from "./audit-file.ts";
import type { EditFlags, WriteFlags } from "./flags.ts";
import { checkWritable, saveReport } from "./report-file.ts";
import { loadSettings } from "./settings.ts";
import { type Row, table } from "./summary.ts";
import { grouped, say, warn } from "./terminal.ts";
import { tokenizerOf } from "./tokenizer.ts";

/** The flags of the commands that stand between a model and its tools. */
export interface ConversationFlags extends WriteFlags, EditFlags {
  editing?: boolean;
  restore: boolean;
  report?: string;
}

export const EDITING = [
  "--editing",
  "for agents that write back what they read: change only hidden values and cut lines",
] as const;

/** The lock, the journal and each new file are made in the vault's folder. */
function checkVaultFolder(path: string): void {
  withFileError("write", `the vault ${path}`, () => accessSync(dirname(followLinks(path)), constants.W_OK));
}

/** A session is long, so what would fail at its end fails here. */
export async function loadConversationOptions(
  frontEnd: string,
  service: ProxyService,
  flags: ConversationFlags,
  file?: RulesFile,
): Promise<ConversationOptions> {
  const { report, vault, keyFile } = flags;
  refuseOverlap(
    { "--report": report, "--vault": vault, "--audit": flags.audit },
    { "--rules": flags.rules, "--key-file": keyFile },
  );
  checkWritable(report);
  const isInDatabase = vault !== undefined && isDatabaseUrl(vault);
  if (vault !== undefined && !isInDatabase) checkVaultFolder(vault);
  const writeOptions = picked(flags, WRITE_FIELDS);
  checkOptions(writeOptions);
  await loadWriter(writeOptions.to);
  const { rules, tools, protector, pseudonymizes } = await loadSettings(flags, flags.restore, file);
  // From its first transaction on, a vault takes in what others save, so that no request has to. A database
  // gives only one user's entries, and a gateway doesn't know yet whom it will serve.
  if (!(isInDatabase && service === "gateway")) await transact({ protector }, { repeatable() {} });
  const settings = { rules: checkRules(rules), tools, protector, ...writeOptions, editing: flags.editing };
  const onAudit = auditFile(flags.audit, frontEnd, flags.user);
  const sources: Sources = { recognizerUrls: flags.recognizer };
  const tokenizer = await tokenizerOf(flags.tokenizer, (json) => (sources.tokenizer = { json }));
  if (typeof tokenizer === "string") sources.tokenizer = tokenizer;
  const options: ConversationOptions = {
    ...settings,
    audit: onAudit && new Audit(onAudit, frontEnd, settings),
    restores: pseudonymizes && flags.restore,
    count: await loadCounter(tokenizer),
    warn: (message) => warn({ message }),
  };
  return { ...options, workers: ProxyWorkers.of(service, setupOf(options, sources)) };
}

interface Wording {
  title: string;
  /** The names of the tokens that came and that went. */
  input: string;
  output: string;
}

/** Where tamis sees whole requests, it has their totals too. */
type Totals = SessionReport & { requests?: RequestsReport };

function summaryOf(totals: Totals, { title, input, output }: Wording): string {
  const { results, findings, requests, attachments } = totals;
  const { tokens } = requests ?? totals;
  const listed = (counts: Record<string, number>): string[] =>
    Object.entries(counts).flatMap(([name, count]) => (count > 0 ? `${grouped(count)} ${name}` : []));
  // A request that is refused counts as withheld, though it is no tool's result.
  const { total, ...notable } = { ...results, withheld: results.withheld - (requests?.refused ?? 0) };
  const change = Math.abs(tokens.saved);
  const hidden = listed(findings);
  const requestRows: Row[] = requests
    ? [["Requests", requests.total, listed({ refused: requests.refused, retried: requests.retries }).join(", ")]]
    : [];
  const attachmentRows: Row[] = attachments ? [["Attachments", attachments, "sent as text"]] : [];
  return [
    title,
    ...table([
      ...requestRows,
      ...attachmentRows,
      ["Tool results", total, listed(notable).join(", ")],
      [input, tokens.input],
      [output, tokens.output],
      [
        tokens.saved < 0 ? "Tokens added" : "Tokens saved",
        change,
        tokens.input > 0 ? `${((change / tokens.input) * 100).toFixed(1)}%` : "",
      ],
    ]),
    ...(hidden.length > 0 ? [`Hidden: ${hidden.join(", ")}`] : []),
  ].join("\n");
}

/** Prints a session's totals, and saves them if `--report` asks for that. */
export async function reportTotals(
  report: Totals,
  { redactor }: Conversation,
  flags: ConversationFlags,
  wording: Wording,
): Promise<void> {
  for (const rule of redactor.ruleSets.unmatched()) {
    warn({ message: redactor.scrub(`The rule ${rule.op} ${matchersOf(rule).join(", ")} never matched.`) });
  }
  say(summaryOf(report, wording));
  await saveReport(flags.report, report);
}
