import { AsyncLocalStorage } from "node:async_hooks";

/** The updates whose work the running code is part of. A timer that one has set may outlive it. */
type OpenUpdates = AsyncLocalStorage<{ path: string; isOpen: boolean }[]>;

/** A process may load both the ESM and the CommonJS build, and an update of one may nest in an update of the other. */
const OPEN_UPDATES: unique symbol = Symbol.for("tamis.openVaultUpdates");

function openUpdates(): OpenUpdates {
  const shared = globalThis as { [OPEN_UPDATES]?: OpenUpdates };
  shared[OPEN_UPDATES] ??= new AsyncLocalStorage();
  return shared[OPEN_UPDATES];
}

/** Whether the running code is part of an update of this file. */
export function isInUpdateOf(path: string): boolean {
  return (openUpdates().getStore() ?? []).some((update) => update.path === path && update.isOpen);
}

export async function runAsUpdateOf<T>(path: string, work: () => T | Promise<T>): Promise<T> {
  const enclosing = (openUpdates().getStore() ?? []).filter(({ isOpen }) => isOpen);
  const update = { path, isOpen: true };
  try {
    return await openUpdates().run([...enclosing, update], work);
  } finally {
    update.isOpen = false;
  }
}
