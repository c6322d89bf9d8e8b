import { generateKey } from "../../src/protect/cipher/cipher.ts";
import { KEY_FILE, VAULT_FILE } from "../command.ts";
import { button, byId, notice, onClick, onFilePicked, setDisabled, showText } from "../dom.ts";
import { failureOf } from "../failure.ts";
import { contentOf } from "../source.ts";
import { download } from "../transfer.ts";
import { EMPTY_VAULT, joinedVault, usableKey, type VaultText, vaultFileOf, vaultInFile } from "../vault.ts";
import { counted } from "../wording.ts";
import type { WorkHistory } from "../work.ts";

function sizeText(kept: number, drafted: number): string {
  const held = kept === 0 ? "The vault is empty." : `The vault has ${counted(kept, "pseudonym")}.`;
  return drafted > 0 ? `${held} Copying the output adds ${counted(drafted, "pseudonym")}.` : held;
}

/**
 * The vault and the key. The pseudonyms of the output that is shown are a draft, so that half-typed values never get
 * into the vault. They are kept once that output may have left the page, or when another input takes its place.
 */
export class VaultPanel {
  private readonly keyField = byId<HTMLInputElement>("key");
  private readonly notices = byId("vault-notices");
  private draft: { base: VaultText; vault: VaultText } | undefined;
  /** The keys and the vaults' texts that the user is known to have a copy of. */
  private readonly saved = new Set<string>();

  constructor(private readonly history: WorkHistory) {
    onClick("save-vault", () => this.save());
    onFilePicked("load-vault", "vault-file", (file) => this.load(file));
    onClick("clear-vault", () => history.change("Clear the vault", { vault: EMPTY_VAULT }));
    onClick("generate-key", () => this.generateKey());
    onClick("download-key", () => {
      download(KEY_FILE, history.state.key, "\n");
      this.markSaved(history.state.key);
    });
    this.keyField.addEventListener("input", () => history.type("Type the key", { key: this.keyField.value }));
  }

  get withDraft(): VaultText {
    const { vault } = this.history.state;
    return this.draft?.base === vault ? this.draft.vault : vault;
  }

  /** What would be lost with the tab. */
  get unsaved(): string[] {
    const { vault, key } = this.history.state;
    const hasNewVault = vault.size > 0 && !this.saved.has(vault.text);
    const hasNewKey = usableKey(key) !== undefined && !this.saved.has(key);
    return [...(hasNewVault ? ["the vault"] : []), ...(hasNewKey ? ["the key"] : [])];
  }

  setDraft(vault: VaultText | undefined): void {
    this.draft = vault && { base: this.history.state.vault, vault };
  }

  /** Undo never takes these back, since a pseudonym that a model has seen must not be issued for someone else. */
  keepDraft(): void {
    if (this.draft && this.withDraft.size > 0) this.history.settle({ vault: this.withDraft });
  }

  generateKey(): void {
    this.history.change("Generate a key", { key: generateKey() });
  }

  showWork(): void {
    const { vault, key } = this.history.state;
    const drafted = this.withDraft.size - vault.size;
    const isUsable = usableKey(key) !== undefined;
    const { unsaved } = this;
    byId("vault-size").textContent = sizeText(vault.size, drafted);
    byId("unsaved").textContent = unsaved.length > 0 ? `Save ${unsaved.join(" and ")} before you close this tab.` : "";
    setDisabled("save-vault", this.withDraft.size === 0);
    setDisabled("clear-vault", vault.text === EMPTY_VAULT.text);
    setDisabled("download-key", !isUsable);
    showText(this.keyField, key);
    this.keyField.ariaInvalid = String(key !== "" && !isUsable);
  }

  private markSaved(text: string): void {
    this.saved.add(text);
    this.showWork();
  }

  private save(): void {
    this.keepDraft();
    const { vault, key } = this.history.state;
    download(VAULT_FILE, vaultFileOf(vault, usableKey(key)));
    this.markSaved(vault.text);
  }

  private async load(file: File): Promise<void> {
    try {
      const content = await (await contentOf(file)).text();
      const loaded = vaultInFile(content, file.name, usableKey(this.history.state.key));
      this.saved.add(loaded.text);
      this.add(loaded, file.name);
    } catch (error) {
      this.notices.replaceChildren(notice("error", failureOf(error)));
    }
  }

  private add(loaded: VaultText, fileName: string): void {
    const use = (vault: VaultText): void => {
      this.notices.replaceChildren();
      this.history.change(`Load ${fileName}`, { vault });
    };
    try {
      use(joinedVault(this.history.state.vault.text, loaded.text));
    } catch (error) {
      const message = `${fileName} can't be added to this vault: ${failureOf(error).message}`;
      const replace = button("", "Use it instead", () => use(loaded));
      const cancel = button("", "Cancel", () => this.notices.replaceChildren());
      this.notices.replaceChildren(notice("warning", { message }, replace, cancel));
    }
  }
}
