import { Background } from "../background.ts";
import { byId, cutNotices, notice } from "../dom.ts";
import type { LongText, Update } from "../messages.ts";
import { copyOnClick } from "../transfer.ts";

/** Restores a model's reply, in a worker of its own, so that it never waits for a large input. */
export class ReplyPanel {
  private readonly editor = byId<HTMLTextAreaElement>("reply");
  private readonly background = new Background((update) => this.receive(update));
  private shownVault: Blob | undefined;
  /** A change of rules renumbers the pseudonyms, but the model replies to the output that it was given. */
  private takenVault: Blob | undefined;
  private restored: LongText | undefined;

  constructor() {
    this.editor.addEventListener("input", () => this.restore());
    copyOnClick("copy-restored", () => (this.restored as LongText).blob);
    this.restore();
  }

  /** Takes the vault of the output that is shown. */
  showVault(vault: Blob | undefined): void {
    this.shownVault = vault;
    if (!this.takenVault) this.restore();
  }

  /** Holds on to the pseudonyms of the output that is shown. */
  keepVault(): void {
    this.takenVault = this.shownVault ?? this.takenVault;
    this.restore();
  }

  forgetVaults(): void {
    this.background.discard();
    this.takenVault = undefined;
    this.showVault(undefined);
  }

  private restore(): void {
    const vault = this.takenVault ?? this.shownVault;
    const reply = this.editor.value;
    const which = this.takenVault ? "that you last copied or downloaded" : "above";
    byId("reply-basis").textContent = vault ? `With the pseudonyms of the output ${which}` : "No pseudonyms yet";
    this.background.cancel();
    if (vault && reply !== "") this.background.run({ type: "restore", reply, vault });
    else this.show(undefined, []);
  }

  private receive(update: Update): void {
    if (update.type === "failure") this.show(undefined, [notice("error", update.failure)]);
    if (update.type !== "restored") return;
    const { text, unknown } = update;
    const message = `Not among the pseudonyms, and left as written: ${unknown.join(", ")}.`;
    this.show(text, [...(unknown.length > 0 ? [notice("warning", { message })] : []), ...cutNotices(text)]);
  }

  private show(restored: LongText | undefined, notices: HTMLElement[]): void {
    this.restored = restored;
    byId("restored").textContent = restored?.preview ?? "";
    byId("reply-notices").replaceChildren(...notices);
    byId<HTMLButtonElement>("copy-restored").disabled = !restored;
  }
}
