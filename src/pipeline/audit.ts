import { hmacSha256, toHex } from "#crypto";
import { bytesOf } from "../formats/spool.ts";
import { engineOf } from "../protect/engine.ts";
import { partsOf } from "../protect/vault/pseudonym-syntax.ts";
import { countsOf } from "../value/counts.ts";
import { TamisError } from "../value/errors.ts";
import { isObject } from "../value/value.ts";
import { FUNCTION } from "./option-checks.ts";
import type { PrepareOptions } from "./options.ts";

/** What tamis did in one run or request. It holds no value. */
export interface AuditRecord {
  /** In ISO 8601. */
  time: string;
  /** `"prepareFile"`, `"createFetch"`, or the command, as in `"tamis"` and `"tamis gateway"`. */
  frontEnd: string;
  /** `"out"` is towards a model, and `"back"` is from one. */
  direction: "out" | "back";
  user?: string;
  /** The inputs' paths, with what is sensitive in them masked. A stream is `"-"`. */
  files?: string[];
  /** A request's method and path, or an MCP method and its tool. */
  endpoint?: string;
  /** A hash of the rules and of the settings for protection and the budget. */
  policy: string;
  /** Each of these counts by kind. */
  hidden: Record<string, number>;
  restored: Record<string, number>;
  cut: Record<string, number>;
  stopped: Record<string, number>;
  refused: Record<string, number>;
  /** Set where an endless input's output begins to leave. A record with the whole run's counts follows at its end. */
  unfinished?: true;
}

/** If it throws or rejects, what the record is about is not sent. */
export type OnAudit = (record: AuditRecord) => unknown;

export type AuditFacts = Partial<Omit<AuditRecord, "time" | "frontEnd" | "policy">>;

export interface Policy extends Pick<PrepareOptions, "rules" | "protector" | "budget" | "pin" | "focus"> {
  tools?: object;
  editing?: boolean;
}

const POLICY_BYTES = 16;

/** The same for settings that differ only in the order of their keys. */
function canonical(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(canonical);
  if (value instanceof RegExp || typeof value === "function") return String(value);
  if (!isObject(value)) return value;
  const members = Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1));
  return Object.fromEntries(members.map(([key, member]) => [key, canonical(member)]));
}

function hashOf({ rules = [], tools = {}, protector, budget, pin = [], focus, editing }: Policy): string {
  const settings = protector && Object.entries(engineOf(protector).settings);
  const protect = settings && Object.fromEntries(settings.filter(([, value]) => value !== false));
  const text = JSON.stringify(
    canonical({ rules, tools, protect, budget, pin: [pin].flat(), focus, editing: editing === true }),
  );
  return toHex(hmacSha256(bytesOf("tamis policy 1"), text).subarray(0, POLICY_BYTES));
}

/** How many of these pseudonyms and stand-ins each kind has. */
export const kindsOf = (words: Iterable<string>): Record<string, number> =>
  Object.fromEntries(countsOf(Iterator.from(words).map((word) => partsOf(word).label.toLowerCase())));

export class Audit {
  private readonly policy: string;

  constructor(
    private readonly onAudit: OnAudit,
    private readonly frontEnd: string,
    policy: Policy,
  ) {
    FUNCTION(onAudit, "onAudit");
    this.policy = hashOf(policy);
  }

  /** Send nothing before it resolves. */
  async record(facts: AuditFacts): Promise<void> {
    const { direction = "out", user, files, endpoint, unfinished } = facts;
    const { hidden = {}, restored = {}, cut = {}, stopped = {}, refused = {} } = facts;
    const record: AuditRecord = {
      time: new Date().toISOString(),
      frontEnd: this.frontEnd,
      direction,
      ...(user !== undefined && { user }),
      ...(files && { files }),
      ...(endpoint !== undefined && { endpoint }),
      policy: this.policy,
      ...{ hidden, restored, cut, stopped, refused },
      ...(unfinished && { unfinished }),
    };
    try {
      await this.onAudit(record);
    } catch (error) {
      const reason = error instanceof TamisError ? error.message : `onAudit failed (${(error as Error)?.name}).`;
      throw new TamisError("unavailable", `Nothing is sent without its audit record. ${reason}`, { cause: error });
    }
  }

  /** For a failure, after which nothing is sent anyway. That failure is the one to tell. */
  async recordFailure(facts: AuditFacts): Promise<void> {
    await this.record(facts).catch(() => {});
  }
}
