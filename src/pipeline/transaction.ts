import type { Protector } from "../protect/protector.ts";
import type { Answers } from "../protect/recognize/answers.ts";
import type { MemoryVault, Vault } from "../protect/vault/vault.ts";
import { TamisError } from "../value/errors.ts";

export interface UpdateOptions {
  /** The only user whose entries the work uses. A database then locks and loads no other's. */
  user?: string;
}

/** A vault that several processes can share, through a file or a database. */
export interface VaultFile {
  /** For a database, its URL without the password. */
  readonly path: string;
  /** The `vault` option for `createProtector`. */
  readonly vault: Vault;
  /**
   * Locks the vault, takes in what others have saved, runs `work`, and saves what it added. If anything fails, the
   * additions are taken back, so send nothing on before this resolves. Calls run one after another, and so can't nest.
   */
  update<T>(work: () => T | Promise<T>, options?: UpdateOptions): Promise<T>;
}

/**
 * What may issue pseudonyms. Work that is `repeatable` needs no lock unless it adds to the vault. It runs again if
 * something else has added to the same user's meanwhile, and only the last result counts.
 */
export type Work<T> = { repeatable(): T } | { once(): Promise<T> };

/** Where a vault is kept. */
export interface VaultStore {
  /** Takes in what others have saved, runs the work and saves its additions. If anything fails, they are taken back. */
  transact<T>(user: string | undefined, work: Work<T>): Promise<T>;
  /** That of the `VaultFile` which stands for this store. */
  readonly update: VaultFile["update"];
  /** Puts all that was saved into the form that other programs read. */
  complete(): Promise<void>;
}

/** Where a vault keeps its store. Shared through the registry, so that either build finds the other's. */
export const STORE: unique symbol = Symbol.for("tamis.vaultStore");

const vaultOf = (protector: Protector | undefined): MemoryVault | undefined => protector?.vault as MemoryVault;

/** Where a front end's pseudonyms come from, and where they go. */
export interface Keeping {
  protector?: Protector;
  vaultFile?: VaultFile;
}

/** The store of the protector's vault. There is none where the caller's own `update` stands in its place. */
export function storeOf({ protector, vaultFile }: Keeping): VaultStore | undefined {
  const store = (vaultOf(protector)?.root as { [STORE]?: VaultStore } | undefined)?.[STORE];
  return vaultFile && vaultFile.update !== store?.update ? undefined : store;
}

export function checkVaultFile({ protector, vaultFile }: Keeping): void {
  if (!vaultFile) return;
  if (typeof vaultFile.update !== "function") {
    throw new TamisError("option", "vaultFile must have the path, vault and update that openVault() gives.");
  }
  const vault = vaultOf(protector);
  if (!vault || (vault !== vaultFile.vault && vault.root !== vaultFile.vault)) {
    const advice = "Create it with { vault: vaultFile.vault }.";
    throw new TamisError("option", `The protector doesn't use this vault file. ${advice}`);
  }
}

/**
 * Runs a front end's stages, and resolves once their pseudonyms are saved. Only then may their output be sent. The
 * recognizers are asked before the store is, so that no lock is held while they work.
 *
 * @param answers Holds the questions for the recognizers, if there are any. Repeatable work that fails on a new one
 * runs again once that is answered.
 */
export async function transact<T>(keeping: Keeping, work: Work<T>, answers?: Answers): Promise<T> {
  for (;;) {
    if (answers?.hasQuestions) await answers.ask();
    try {
      return await inStore(keeping, work);
    } catch (error) {
      if ("once" in work || !answers?.hasQuestions) throw error;
    }
  }
}

function inStore<T>(keeping: Keeping, work: Work<T>): T | Promise<T> {
  const store = storeOf(keeping);
  const vault = vaultOf(keeping.protector);
  if (store) return store.transact(vault?.user, work);
  const run = (): T | Promise<T> => {
    vault?.announceUse();
    return "once" in work ? work.once() : work.repeatable();
  };
  return keeping.vaultFile ? keeping.vaultFile.update(run) : run();
}
