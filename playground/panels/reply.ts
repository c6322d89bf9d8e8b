import { byId, cutNotices, notice, setDisabled, showText } from "../dom.ts";
import { type LongText, longText } from "../messages.ts";
import { restored } from "../restore.ts";
import { copyOnClick } from "../transfer.ts";
import { usableKey, type VaultText } from "../vault.ts";
import type { WorkHistory } from "../work.ts";

export class ReplyPanel {
  private readonly editor = byId<HTMLTextAreaElement>("reply");
  private restored: LongText | undefined;
  /** What the restored text was made from. */
  private inputs: unknown[] = [];

  constructor(private readonly history: WorkHistory) {
    this.editor.addEventListener("input", () => history.type("Edit the reply", { reply: this.editor.value }));
    copyOnClick("copy-restored", () => (this.restored as LongText).blob);
  }

  /** @param vault The vault with the pseudonyms of the output that is shown. */
  showWork(vault: VaultText): void {
    const { reply, key, vault: keptVault } = this.history.state;
    const inputs = [reply, key, vault, keptVault];
    if (inputs.every((input, index) => input === this.inputs[index])) return;
    this.inputs = inputs;
    showText(this.editor, reply);
    const { text, warnings } =
      reply === "" ? { text: "", warnings: [] } : restored(reply, { vault, keptVault, key: usableKey(key) });
    this.restored = longText(text);
    byId("restored").textContent = this.restored.preview;
    const notices = warnings.map((message) => notice("warning", { message }));
    byId("reply-notices").replaceChildren(...notices, ...cutNotices(this.restored));
    setDisabled("copy-restored", text === "");
  }
}
