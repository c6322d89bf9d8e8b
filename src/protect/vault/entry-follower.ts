import type { MemoryVault } from "./vault.ts";
import type { Entry } from "./vault-data.ts";

/** Keeps an index in step with a user's entries. */
export class EntryFollower<Added> {
  private readonly followed: { entry: Entry; added: Added }[] = [];

  /** @param add Puts an entry into the index, and gives what `remove` needs to take it out again. */
  constructor(
    private readonly vault: MemoryVault,
    private readonly add: (entry: Entry) => Added,
    private readonly remove: (added: Added) => void,
  ) {}

  catchUp(): void {
    const { followed } = this;
    const { entries } = this.vault;
    // Where an entry was taken back or erased, it and all after it have left their places.
    while (followed.length > 0 && followed.at(-1)?.entry !== entries[followed.length - 1]) {
      this.remove(followed.pop()?.added as Added);
    }
    for (const entry of entries.slice(followed.length)) followed.push({ entry, added: this.add(entry) });
  }

  /** Drops erased values at once, since the next use may be far off. */
  forget(): void {
    if (this.followed.length > 0) this.catchUp();
  }
}
