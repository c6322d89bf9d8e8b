import { AsyncLocalStorage } from "node:async_hooks";
import { readFileSync, statSync } from "node:fs";
import { decryptValue, encryptValue, parseKey } from "../protect/cipher/cipher.ts";
import { missingKey } from "../protect/hide/hider.ts";
import type { Vault } from "../protect/options.ts";
import { MemoryVault, parseVault, VAULT_FORMAT, VAULT_VERSION, vaultEnvelope } from "../protect/vault/vault.ts";
import { TamisError } from "../value/errors.ts";
import { refuseUnknown } from "../value/suggest.ts";
import { followLinks, writeFileAtomic } from "./atomic-file.ts";
import { fileError } from "./file-error.ts";
import { acquireLock } from "./lock.ts";

export interface VaultFileOptions {
  /** Opens an encrypted vault, and encrypts what is saved: 32 characters or 64 hex digits. */
  key?: string;
  /** Called when an update has waited a second for another process. */
  onWait?: () => void;
}

/** A vault that several processes can share through a file. */
export interface VaultFile {
  readonly path: string;
  /** The `vault` option for `createProtector`. */
  readonly vault: Vault;
  /**
   * Locks the file, takes in what others have saved, runs `work`, and saves what it added. If anything fails, the
   * additions are taken back, so send nothing on before this resolves. Calls run one after another, and so can't nest.
   */
  update<T>(work: () => T | Promise<T>): Promise<T>;
}

const keyFrom = (text: string | undefined): Uint8Array | undefined => (text === undefined ? undefined : parseKey(text));

function withFileError<T>(action: "read" | "write", path: string, call: () => T): T {
  try {
    return call();
  } catch (error) {
    throw fileError(error, action, `the vault ${path}`);
  }
}

function decode(text: string, path: string, key: Uint8Array | undefined): MemoryVault {
  const name = `The vault ${path}`;
  const envelope = vaultEnvelope(text, name);
  if (envelope.encrypted === undefined) return parseVault(envelope, name);
  if (!key) throw missingKey(`${name} is encrypted, and`);
  let plain: unknown;
  try {
    plain = decryptValue(String(envelope.encrypted), key);
  } catch {
    throw new TamisError("protect", `${name} can't be decrypted: the key is wrong, or the file was changed.`);
  }
  return parseVault(plain, name);
}

function encode(vault: MemoryVault, key: Uint8Array | undefined): string {
  try {
    const plain = JSON.stringify(vault);
    if (!key) return `${plain}\n`;
    return `${JSON.stringify({ format: VAULT_FORMAT, version: VAULT_VERSION, encrypted: encryptValue(plain, key) })}\n`;
  } catch (cause) {
    // Only the runtime's longest string stands in the way here.
    const advice = "Split the input, and give each part its own vault and keyed pseudonyms.";
    throw new TamisError("limit", `The vault is too large for one file. ${advice}`, { cause });
  }
}

function mergeFile(vault: MemoryVault, path: string, key: Uint8Array | undefined): MemoryVault {
  const text = withFileError("read", path, () => readFileSync(path, "utf8"));
  // As mktemp leaves it. A save is atomic, so it never leaves a file empty.
  const stored = text === "" ? new MemoryVault() : decode(text, path, key);
  try {
    vault.merge(stored);
  } catch (error) {
    throw error instanceof TamisError ? new TamisError(error.code, `In the vault ${path}: ${error.message}`) : error;
  }
  return stored;
}

/** The updates whose work the running code is part of. A timer that one has set may outlive it. */
type OpenUpdates = AsyncLocalStorage<{ path: string; isOpen: boolean }[]>;

/** A process may load both the ESM and the CommonJS build, and an update of one may nest in an update of the other. */
const OPEN_UPDATES: unique symbol = Symbol.for("tamis.openVaultUpdates");

function sharedOpenUpdates(): OpenUpdates {
  const shared = globalThis as { [OPEN_UPDATES]?: OpenUpdates };
  shared[OPEN_UPDATES] ??= new AsyncLocalStorage();
  return shared[OPEN_UPDATES];
}

class SharedVault implements VaultFile {
  readonly vault = new MemoryVault();
  readonly #key: Uint8Array | undefined;
  readonly #onWait: (() => void) | undefined;
  #queue: Promise<unknown> = Promise.resolve();
  /** The file as it was last read or written: what told it from any other, and how many entries it had. */
  #stamp: string | undefined;
  #revision = 0;

  constructor(
    readonly path: string,
    { key, onWait }: VaultFileOptions,
  ) {
    this.#key = keyFrom(key);
    this.#onWait = onWait;
    this.#refresh();
  }

  async update<T>(work: () => T | Promise<T>): Promise<T> {
    const path = withFileError("write", this.path, () => followLinks(this.path));
    const openUpdates = sharedOpenUpdates();
    const enclosing = openUpdates.getStore() ?? [];
    if (enclosing.some((update) => update.path === path && update.isOpen)) {
      const advice = "It would wait for itself. Do the work in the outer update.";
      throw new TamisError("option", `The vault ${this.path} is updated inside its own update. ${advice}`);
    }
    const update = { path, isOpen: true };
    const marked = async (): Promise<T> => {
      try {
        return await openUpdates.run([...enclosing.filter(({ isOpen }) => isOpen), update], work);
      } finally {
        update.isOpen = false;
      }
    };
    const result = this.#queue.then(() => this.#locked(`${path}.lock`, marked));
    this.#queue = result.catch(() => {});
    return result;
  }

  async #locked<T>(lockPath: string, work: () => T | Promise<T>): Promise<T> {
    const lock = await acquireLock(lockPath, this.#onWait).catch((error) => {
      throw fileError(error, "write", `the vault ${this.path}`);
    });
    let undo: (() => void) | undefined;
    try {
      this.#refresh();
      undo = this.vault.checkpoint();
      const result = await work();
      if (this.vault.revision > this.#revision) {
        if (!lock.isHeld()) {
          throw new TamisError("output", `Another process took over the vault ${this.path}. Run this again.`);
        }
        this.#save();
      }
      return result;
    } catch (error) {
      undo?.();
      throw error;
    } finally {
      lock.release();
    }
  }

  #currentStamp(): string | undefined {
    const stats = withFileError("read", this.path, () => statSync(this.path, { bigint: true, throwIfNoEntry: false }));
    return stats && `${stats.ino} ${stats.size} ${stats.mtimeNs}`;
  }

  #refresh(): void {
    const stamp = this.#currentStamp();
    if (stamp === this.#stamp) return;
    this.#revision = stamp === undefined ? 0 : mergeFile(this.vault, this.path, this.#key).revision;
    this.#stamp = stamp;
  }

  #save(): void {
    writeFileAtomic(this.path, encode(this.vault, this.#key), { mode: 0o600 });
    this.#revision = this.vault.revision;
    this.#stamp = this.#currentStamp();
  }
}

/**
 * Opens a vault file. One that doesn't exist is made when there is first something to save.
 *
 * @example
 * const file = await openVault("vault.json");
 * const protector = createProtector({ mode: "pseudonymize", vault: file.vault });
 * const safe = await file.update(() => protector.protect(orders));
 */
export async function openVault(path: string, options: VaultFileOptions = {}): Promise<VaultFile> {
  refuseUnknown("The options object of openVault", options, ["key", "onWait"]);
  return new SharedVault(path, options);
}

/**
 * Reads vault files into one vault, for restoring. It refuses a pseudonym that stands for two values.
 *
 * @example
 * const protector = createProtector({ vault: await readVaults(["1.vault", "2.vault"], { key }) });
 */
export async function readVaults(
  paths: readonly string[],
  options: Pick<VaultFileOptions, "key"> = {},
): Promise<Vault> {
  refuseUnknown("The options object of readVaults", options, ["key"]);
  if (!Array.isArray(paths)) throw new TamisError("option", "readVaults takes a list of paths.");
  const key = keyFrom(options.key);
  const vault = new MemoryVault();
  for (const path of paths) mergeFile(vault, path, key);
  return vault;
}
