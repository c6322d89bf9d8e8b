import { needsOf } from "../../src/pipeline/needs.ts";
import type { RulesFile } from "../../src/pipeline/rules-file.ts";
import type { ProtectSection } from "../../src/protect/options.ts";
import type { RuleOutcome } from "../../src/rules/rule.ts";
import type { ProtectMode } from "../../src/value/sealed.ts";
import { RULES_FILE } from "../command.ts";
import { byId, element, notice, onClick, radios, setDisabled, showText } from "../dom.ts";
import { type Failure, failureOf } from "../failure.ts";
import {
  fileTextOf,
  NO_RULES,
  type PathOp,
  rulesIn,
  STARTER_RULES,
  withLastRule,
  withProtection,
  withToggledRule,
} from "../rules-text.ts";
import { download } from "../transfer.ts";
import { usableKey } from "../vault.ts";
import { clipped, counted, inPageTerms } from "../wording.ts";
import type { WorkHistory } from "../work.ts";

function rowOf({ op, matcher, matchCount, errors, warnings }: RuleOutcome, isDisabled: boolean): HTMLElement {
  const tone = errors.length > 0 ? "error" : warnings.length > 0 ? "warning" : "good";
  return element(
    "li",
    isDisabled ? "aside" : tone,
    element("span", "op", op),
    element("code", "", clipped(matcher)),
    element("span", "matches", isDisabled ? "disabled" : counted(matchCount, "match", "matches")),
    ...[...errors, ...warnings].map((message) => element("p", "", clipped(inPageTerms(message), 1000))),
  );
}

export class RulesPanel {
  /** There is none while the text is faulty. */
  file: RulesFile | undefined;
  private readonly editor = byId<HTMLTextAreaElement>("rules");
  private readonly thorough = byId<HTMLInputElement>("thorough");
  private readonly starters = byId<HTMLSelectElement>("starters");
  private readonly notices = byId("rules-notices");
  private checkedText: string | undefined;
  private readonly savedTexts = new Set([NO_RULES]);

  constructor(private readonly history: WorkHistory) {
    const { editor, thorough, starters } = this;
    editor.addEventListener("input", () => history.type("Edit the rules", { rules: editor.value }));
    byId("modes").addEventListener("change", () => this.setMode(radios("mode").value as ProtectMode | "off"));
    thorough.addEventListener("change", () => {
      const setting = thorough.checked && { thorough: true };
      this.changeProtection("Change Thorough", ({ thorough: _, ...others }) => ({ ...others, ...setting }));
    });
    starters.append(...Object.keys(STARTER_RULES).map((name) => new Option(name)));
    starters.addEventListener("change", () => {
      const name = starters.value;
      starters.selectedIndex = 0;
      history.change(name, { rules: withLastRule(this.text, STARTER_RULES[name]) });
    });
    onClick("reset-rules", () => history.change("Reset the rules", { rules: NO_RULES, idleProtection: undefined }));
    onClick("download-rules", () => {
      download(RULES_FILE, this.text);
      this.savedTexts.add(this.text);
    });
  }

  /** Whether the rules are more than a click on Protection, and were never downloaded. */
  get isUnsaved(): boolean {
    const { file } = this;
    const hasOwnSettings = Object.keys(file?.protect ?? {}).some((field) => field !== "mode");
    return !this.savedTexts.has(this.text) && (!file || file.rules.length > 0 || hasOwnSettings);
  }

  get needsKey(): boolean {
    return this.file !== undefined && needsOf(this.file).key;
  }

  get lacksKey(): boolean {
    return this.needsKey && usableKey(this.history.state.key) === undefined;
  }

  /** Why the rules can't be run, if they can't. */
  get obstacle(): string | undefined {
    if (!this.file) return "There is no output while the rules file has an error.";
    if (!this.lacksKey) return undefined;
    return "These rules need a key of 32 ASCII characters or 64 hex digits. Enter yours under Vault and key.";
  }

  toggle(op: PathOp, path: string): void {
    this.history.change(`${op} ${clipped(path)}`, { rules: withToggledRule(this.text, op, path) });
  }

  /** Turns protection on, if it is off. */
  changeProtection(label: string, change: (section: ProtectSection) => ProtectSection): void {
    if (!this.file) return;
    const section = this.file.protect ?? this.history.state.idleProtection ?? {};
    this.history.change(label, { rules: withProtection(this.text, change(section)) });
  }

  showWork(): void {
    const { rules } = this.history.state;
    if (rules === this.checkedText) return;
    this.checkedText = rules;
    showText(this.editor, rules);
    try {
      this.file = rulesIn(rules);
      const { protect } = this.file;
      radios("mode").value = protect ? (protect.mode ?? "mask") : "off";
      this.thorough.checked = protect?.thorough === true;
      this.clearFailure();
    } catch (error) {
      this.file = undefined;
      const failure = failureOf(error);
      // The JSON reader calls whatever it reads the input.
      this.showFailure({ ...failure, message: failure.message.replace(/^The input\b/, "The rules file") });
    }
    this.editor.ariaInvalid = String(!this.file);
    for (const id of ["modes", "starters", "download-rules", "hide-value", "leave-value"]) setDisabled(id, !this.file);
    this.thorough.disabled = !this.file?.protect;
  }

  showOutcomes(outcomes: RuleOutcome[]): void {
    const rows = outcomes.map((outcome, index) => rowOf(outcome, this.file?.rules[index]?.disabled === true));
    byId("outcomes").replaceChildren(...rows);
  }

  showFailure(failure: Failure): void {
    this.notices.replaceChildren(notice("error", failure));
  }

  /** Takes away what a run has reported. A fault of the text itself stays. */
  clearFailure(): void {
    if (this.file) this.notices.replaceChildren();
  }

  private get text(): string {
    return fileTextOf(this.history.state.rules);
  }

  private setMode(mode: ProtectMode | "off"): void {
    const label = `Set protection to ${mode}`;
    if (mode !== "off") this.changeProtection(label, (section) => ({ ...section, mode }));
    else
      this.history.change(label, { rules: withProtection(this.text, undefined), idleProtection: this.file?.protect });
  }
}
