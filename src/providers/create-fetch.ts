import type { SessionReport } from "../conversation/totals.ts";
import { layoutOf } from "../formats/toon/options.ts";
import { Audit, type OnAudit } from "../pipeline/audit.ts";
import { needsOf } from "../pipeline/needs.ts";
import { BOOLEAN, CHECKED_LATER, type Checks, checkEach, FUNCTION, picked } from "../pipeline/option-checks.ts";
import { checkOptions, type PrepareOptions, WRITE_CHECKS, WRITE_FIELDS } from "../pipeline/options.ts";
import { checkRulesFile, type RulesFile } from "../pipeline/rules-file.ts";
import { checkVaultFile, type VaultFile } from "../pipeline/transaction.ts";
import { loadWriter } from "../pipeline/write.ts";
import { engineOf } from "../protect/engine.ts";
import type { ProtectSection } from "../protect/options.ts";
import { createProtector, type Protector } from "../protect/protector.ts";
import { checkUser, otherUser } from "../protect/vault/user.ts";
import { checkTokenizer, loadCounter } from "../tokens/count.ts";
import { TamisError, type Warning } from "../value/errors.ts";
import type { Value } from "../value/value.ts";
import { describeMoreTool, type MoreTool } from "./more-tool.ts";
import type { Decompressor } from "./request/body.ts";
import { Users } from "./users.ts";
import type { Fetch } from "./wrapper.ts";

export interface FetchOptions extends Pick<PrepareOptions, "protector" | "tokenizer" | keyof typeof WRITE_CHECKS> {
  /** For the results of every tool. Those that hide or remove also apply to JSON in other text. */
  rules?: PrepareOptions["rules"];
  /** Further rules for the results of a tool, by its name. */
  tools?: Record<string, { rules: NonNullable<PrepareOptions["rules"]> }>;
  /** Makes a protector, in the place of `protector`. With this and the next two, a rules file can be spread here. */
  protect?: ProtectSection | Record<string, unknown>;
  version?: number;
  $schema?: string;
  /** The notation of tool results. Default: `"auto"`. */
  to?: PrepareOptions["to"];
  /** The most tokens that a tool's result may have. */
  budget?: number;
  /** For agents that write back what they read: results keep their layout, and secrets get stand-ins. */
  editing?: boolean;
  /** `false` leaves the pseudonyms in replies as they are. */
  restore?: boolean;
  /** How often a model may try again, within one request, after its call was stopped. Default: 0. */
  retries?: number;
  /** The file of the protector's vault. It is saved before any request that needs it is sent. */
  vaultFile?: VaultFile;
  /** Takes the warnings, which quote no protected value. Default: `console.warn`. */
  onWarning?: (warning: Warning) => void;
  /** Takes a record of each request before it is sent, and one of a reply in which anything was restored or stopped. */
  onAudit?: OnAudit;
  /** The `fetch` to call. Default: the global one. */
  fetch?: Fetch;
}

export interface TamisFetch extends Fetch {
  readonly tool: MoreTool;
  /** The totals so far. A text that is sent again as history counts once. */
  report(): SessionReport;
  /** A `fetch` with the same options, and with this user's own pseudonyms, history, cut results and totals. */
  forUser(id: string): TamisFetch;
}

const CHECKS: Checks<FetchOptions> = {
  ...WRITE_CHECKS,
  legend: BOOLEAN,
  protector: CHECKED_LATER,
  tokenizer: checkTokenizer,
  rules: CHECKED_LATER,
  tools: CHECKED_LATER,
  protect: CHECKED_LATER,
  version: CHECKED_LATER,
  $schema: CHECKED_LATER,
  editing: BOOLEAN,
  restore: BOOLEAN,
  retries: CHECKED_LATER,
  vaultFile: CHECKED_LATER,
  onWarning: FUNCTION,
  onAudit: FUNCTION,
  fetch: FUNCTION,
};

function protectorOf({ protector, protect, vaultFile }: FetchOptions, file: RulesFile): Protector | undefined {
  if (protector && protect) {
    throw new TamisError("option", "Give protector or protect, not both. createProtector takes the section protect.");
  }
  const needs = needsOf(file);
  if (protector || !needs.protector) return protector;
  if (needs.key) {
    const advice = "In the place of protect, give protector: createProtector({ ...protect, key }).";
    throw new TamisError("option", `Encrypting and keyed pseudonyms need a key. ${advice}`);
  }
  return createProtector({ ...(file.protect ?? { detect: [] }), vault: vaultFile?.vault });
}

function fetchOf(users: Users, user: string | undefined, zstd: Decompressor): TamisFetch {
  const fetch: TamisFetch = Object.assign(users.fetchFor(user, zstd), {
    tool: { ...describeMoreTool(), run: (args: unknown) => users.wrapperOf(user).answerMore(args) },
    report: () => (user === undefined ? users.report() : users.wrapperOf(user).conversation.totals.report()),
    forUser(id: string): TamisFetch {
      checkUser(id, "forUser");
      if (user === undefined) return fetchOf(users, id, zstd);
      if (id !== user) throw otherUser("forUser");
      return fetch;
    },
  });
  return fetch;
}

/** `createFetch`, given what only some runtimes have. */
export function makeFetch(options: FetchOptions, zstd: Decompressor): TamisFetch {
  checkEach("The options object of createFetch", options, CHECKS);
  const { tokenizer, editing = false, restore = true, vaultFile, onAudit } = options;
  const { fetch = (input, init) => globalThis.fetch(input, init) } = options;
  const { onWarning = ({ message }) => console.warn(message) } = options;
  const writing = picked(options, WRITE_FIELDS);
  checkOptions(writing);
  // Otherwise the first tool's result would bring the error, in the middle of a conversation.
  if (writing.to !== "csv") layoutOf(writing);
  const { rules = [], tools, protect, version, $schema } = options;
  const file = checkRulesFile({ rules, tools, protect, version, $schema } as unknown as Value);
  const protector = protectorOf(options, file);
  if (restore && protector && !engineOf(protector).pseudonyms.keeps) {
    const advice = "Give it one: createProtector({ keyed: true, key, vault: createProtector().vault }).";
    throw new TamisError("option", `A keyed protector without a vault can't restore a reply. ${advice}`);
  }
  checkVaultFile({ protector, vaultFile });
  const user = protector && engineOf(protector).pseudonyms.vault.user;
  const settings = { rules: file.rules, tools: file.tools, protector, ...writing, editing };
  const users = new Users({
    ...settings,
    vaultFile,
    user,
    retries: options.retries,
    countsRequests: false,
    restores: restore && protector !== undefined,
    fetch,
    load: () => loadWriter(writing.to).then(() => loadCounter(tokenizer)),
    warn: (message) => onWarning({ message }),
    audit: onAudit && new Audit(onAudit, "createFetch", settings),
  });
  return fetchOf(users, user, zstd);
}
