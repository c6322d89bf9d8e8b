import { followLinks } from "../node/atomic-file.ts";
import { onExit } from "../node/cleanup.ts";
import { foldJournals } from "../node/file-store.ts";
import { holderOf, lockOf } from "../node/lock.ts";
import { openStore } from "../node/open-store.ts";
import { type OpenedVault, openedVaultOf } from "../node/opened-vault.ts";
import { isDatabaseUrl } from "../node/postgres/url.ts";
import { parseKey } from "../protect/cipher/cipher.ts";
import { paint, say, warn } from "./terminal.ts";

function waitNotice(place: string): string {
  if (isDatabaseUrl(place)) return "Waiting for another process, which holds a lock in the vault's database.";
  const lock = lockOf(followLinks(place));
  return `Waiting for ${holderOf(lock)}, which holds the lock ${lock}.`;
}

/** Opens what `--vault` names. From a database, it loads no user's entries yet. */
export async function openVaultFile(place: string, key: string | undefined, mustExist = false): Promise<OpenedVault> {
  // A command on a live stream is ended by a signal.
  onExit(foldJournals);
  const onWait = (): void => say(paint("dim", waitNotice(place)));
  const options = { key: key === undefined ? key : parseKey(key), onWait, onWarning: warn, mustExist };
  return openedVaultOf(await openStore(place, options));
}
