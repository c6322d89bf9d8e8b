import { followLinks } from "../node/atomic-file.ts";
import { onExit } from "../node/cleanup.ts";
import { foldJournals } from "../node/file-store.ts";
import { holderOf, lockOf } from "../node/lock.ts";
import { openVault } from "../node/vault-file.ts";
import type { VaultFile } from "../pipeline/transaction.ts";
import { paint, say } from "./terminal.ts";

export function openVaultFile(path: string, key: string | undefined): Promise<VaultFile> {
  // A command on a live stream is ended by a signal.
  onExit(foldJournals);
  return openVault(path, {
    key,
    onWait() {
      const lock = lockOf(followLinks(path));
      say(paint("dim", `Waiting for ${holderOf(lock)}, which holds the lock ${lock}.`));
    },
  });
}
