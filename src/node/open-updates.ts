import { AsyncLocalStorage } from "node:async_hooks";
import type { MemoryVault } from "../protect/vault/vault.ts";
import { TamisError } from "../value/errors.ts";

/** The updates whose work the running code is part of. A timer that one has set may outlive it. */
type OpenUpdates = AsyncLocalStorage<{ place: string; isOpen: boolean }[]>;

/** A process may load both the ESM and the CommonJS build, and an update of one may nest in an update of the other. */
const OPEN_UPDATES: unique symbol = Symbol.for("tamis.openVaultUpdates");

function openUpdates(): OpenUpdates {
  const shared = globalThis as { [OPEN_UPDATES]?: OpenUpdates };
  shared[OPEN_UPDATES] ??= new AsyncLocalStorage();
  return shared[OPEN_UPDATES];
}

const enclosingUpdates = () => openUpdates().getStore() ?? [];

/** @param place What tells the vault from others, whichever name it was opened by. */
export function refuseNesting(place: string, name: string): void {
  if (!enclosingUpdates().some((update) => update.place === place && update.isOpen)) return;
  const advice = "It would wait for itself. Do the work in the outer update.";
  throw new TamisError("option", `The vault ${name} is updated inside its own update. ${advice}`);
}

/** Work that holds a lock while it waits, so that other code of the process runs meanwhile. */
export class OpenWork {
  /** For each user, where the entries start that only this work has used. */
  readonly starts = new Map<MemoryVault, number>();
  hasUsedVault = false;
  isOpen = true;

  /** @param only The user to whom it is limited, if there is one. */
  constructor(
    readonly place: string,
    private readonly only?: MemoryVault,
  ) {}

  async run<T>(work: () => T | Promise<T>): Promise<T> {
    // A caller may count on the work starting only after its call has returned.
    await Promise.resolve();
    try {
      return await openUpdates().run([...enclosingUpdates().filter(({ isOpen }) => isOpen), this], work);
    } finally {
      this.isOpen = false;
    }
  }

  /** To be called before any code uses a user's entries. */
  noteUse(vault: MemoryVault): void {
    // Code outside the work may be handed any of this user's pseudonyms, so none of them may be taken back.
    if (!this.isOpen || !enclosingUpdates().includes(this)) this.starts.delete(vault);
    else if (this.only && vault !== this.only) {
      throw new TamisError("option", "An update for one user can't use another user's protector.");
    } else if (!this.starts.has(vault)) {
      this.starts.set(vault, vault.entries.length);
      this.hasUsedVault = true;
    }
  }
}
