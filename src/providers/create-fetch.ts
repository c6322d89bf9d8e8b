import type { SessionReport } from "../conversation/totals.ts";
import { needsOf } from "../pipeline/needs.ts";
import { checkOptions, type PrepareOptions } from "../pipeline/options.ts";
import { checkRulesFile } from "../pipeline/rules-file.ts";
import { checkVaultFile, type VaultFile } from "../pipeline/transaction.ts";
import { loadWriter } from "../pipeline/write.ts";
import { engineOf } from "../protect/engine.ts";
import { createProtector } from "../protect/protector.ts";
import { checkUser, otherUser } from "../protect/vault/user.ts";
import { loadCounter } from "../tokens/count.ts";
import { TamisError } from "../value/errors.ts";
import { refuseUnknown } from "../value/suggest.ts";
import type { Value } from "../value/value.ts";
import { describeMoreTool, type MoreTool } from "./more-tool.ts";
import type { Decompressor } from "./request/body.ts";
import { Users } from "./users.ts";
import type { Fetch } from "./wrapper.ts";

export interface FetchOptions extends Pick<PrepareOptions, "protector" | "pin" | "tokenizer"> {
  /** For the results of every tool. Those that hide or remove also apply to JSON in other text. */
  rules?: PrepareOptions["rules"];
  /** Further rules for the results of a tool, by its name. */
  tools?: Record<string, { rules: NonNullable<PrepareOptions["rules"]> }>;
  /** The notation of tool results. Default: `"auto"`. */
  to?: PrepareOptions["to"];
  /** The most tokens that a tool's result may have. */
  budget?: number;
  /** For agents that write back what they read: results keep their layout, and secrets get stand-ins. */
  editing?: boolean;
  /** How often a model may try again, within one request, after its call was stopped. Default: 0. */
  retries?: number;
  /** The file of the protector's vault. It is saved before any request that needs it is sent. */
  vaultFile?: VaultFile;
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

const OPTIONS = [
  "protector",
  "rules",
  "tools",
  "to",
  "budget",
  "pin",
  "tokenizer",
  "editing",
  "retries",
  "vaultFile",
  "fetch",
];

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
  refuseUnknown("The options object of createFetch", options, OPTIONS);
  const {
    to,
    budget,
    pin,
    tokenizer,
    editing = false,
    fetch = (input, init) => globalThis.fetch(input, init),
  } = options;
  checkOptions({ to, budget, pin, tokenizer });
  if (typeof fetch !== "function") throw new TamisError("option", "fetch must be a function.");
  if (typeof editing !== "boolean") throw new TamisError("option", "editing must be true or false.");
  const file = checkRulesFile({ rules: options.rules ?? [], tools: options.tools } as unknown as Value);
  const protector = options.protector ?? (needsOf(file).protector ? createProtector({ detect: [] }) : undefined);
  if (protector && !engineOf(protector).pseudonyms.keeps) {
    const advice = "Give it one: createProtector({ keyed: true, key, vault: createProtector().vault }).";
    throw new TamisError("option", `A keyed protector without a vault can't restore a reply. ${advice}`);
  }
  const { vaultFile } = options;
  checkVaultFile({ protector, vaultFile });
  const user = protector && engineOf(protector).pseudonyms.vault.user;
  const users = new Users({
    ...file,
    protector,
    vaultFile,
    user,
    to,
    budget,
    pin,
    editing,
    retries: options.retries,
    countsRequests: false,
    restores: protector !== undefined,
    fetch,
    load: () => loadWriter(to).then(() => loadCounter(tokenizer)),
    warn: (message) => console.warn(message),
  });
  return fetchOf(users, user, zstd);
}
