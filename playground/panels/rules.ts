import { needsOf } from "../../src/pipeline/needs.ts";
import { type RulesFile, readRules } from "../../src/pipeline/rules-file.ts";
import { generateKey, parseKey } from "../../src/protect/cipher/cipher.ts";
import type { ProtectSection } from "../../src/protect/options.ts";
import type { RuleOutcome } from "../../src/rules/rule.ts";
import type { ProtectMode } from "../../src/value/sealed.ts";
import { KEY_FILE, RULES_FILE } from "../command.ts";
import { byId, clipped, counted, element, notice, onClick, radios } from "../dom.ts";
import { type Failure, failureOf } from "../failure.ts";
import { NO_RULES, type PathOp, STARTER_RULES, withLastRule, withProtection, withToggledRule } from "../rules-text.ts";
import { download } from "../transfer.ts";

function isKey(text: string): boolean {
  try {
    parseKey(text);
    return true;
  } catch {
    return false;
  }
}

function rowOf({ op, matcher, matchCount, errors, warnings }: RuleOutcome): HTMLElement {
  const tone = errors.length > 0 ? "error" : warnings.length > 0 ? "warning" : "good";
  return element(
    "li",
    tone,
    element("span", "op", op),
    element("code", "", clipped(matcher)),
    element("span", "matches", counted(matchCount, "match", "matches")),
    ...[...errors, ...warnings].map((message) => element("p", "", clipped(message, 1000))),
  );
}

export class RulesPanel {
  /** There is none while the text is faulty. */
  file: RulesFile | undefined;
  private readonly editor = byId<HTMLTextAreaElement>("rules");
  private readonly keyField = byId<HTMLInputElement>("key");
  private readonly thorough = byId<HTMLInputElement>("thorough");
  private readonly starters = element(
    "select",
    "",
    ...["Add a rule…", ...Object.keys(STARTER_RULES)].map((name) => new Option(name)),
  );
  private readonly notices = byId("rules-notices");
  /** The latest `protect` section, so that turning protection off and on again loses no pattern. */
  private section: ProtectSection | undefined;

  constructor(private readonly onChange: (how: "typed" | "chosen") => void) {
    this.editor.value = NO_RULES;
    this.check();
    this.editor.addEventListener("input", () => this.changed("typed"));
    this.keyField.addEventListener("input", () => this.changed("typed"));
    byId("modes").addEventListener("change", () => {
      const mode = radios("mode").value as ProtectMode | "off";
      this.rewrite(withProtection(this.text, mode === "off" ? undefined : { ...this.section, mode }));
    });
    this.thorough.addEventListener("change", () => {
      const { thorough: _, ...others } = this.section ?? {};
      this.rewrite(withProtection(this.text, this.thorough.checked ? { ...others, thorough: true } : others));
    });
    this.starters.ariaLabel = "Add a rule";
    byId("reset-rules").before(this.starters);
    this.starters.addEventListener("change", () => {
      const rule = STARTER_RULES[this.starters.value];
      this.starters.selectedIndex = 0;
      this.rewrite(withLastRule(this.text, rule));
    });
    onClick("reset-rules", () => {
      this.section = undefined;
      this.rewrite(NO_RULES);
    });
    onClick("generate-key", () => {
      this.keyField.value = generateKey();
      this.changed("chosen");
    });
    onClick("download-key", () => download(KEY_FILE, this.keyField.value, "\n"));
    onClick("download-rules", () => download(RULES_FILE, this.text));
  }

  get text(): string {
    return this.editor.value;
  }

  /** The key, if the rules need one and it is well formed. */
  get key(): string | undefined {
    return this.needsKey && isKey(this.keyField.value) ? this.keyField.value : undefined;
  }

  /** Why the rules can't be run, if they can't. */
  get obstacle(): string | undefined {
    if (!this.file) return "There is no output while the rules file has an error.";
    if (!this.needsKey || this.key !== undefined) return undefined;
    return "These rules need a key of 32 ASCII characters or 64 hex digits. Type one, or generate one.";
  }

  toggle(op: PathOp, path: string): void {
    this.rewrite(withToggledRule(this.text, op, path));
  }

  showOutcomes(outcomes: RuleOutcome[]): void {
    byId("outcomes").replaceChildren(...outcomes.map(rowOf));
  }

  showFailure(failure: Failure): void {
    this.notices.replaceChildren(notice("error", failure));
  }

  /** Takes away what a run has reported. A fault of the text itself stays. */
  clearFailure(): void {
    if (this.file) this.notices.replaceChildren();
  }

  private get needsKey(): boolean {
    return this.file !== undefined && needsOf(this.file).key;
  }

  private rewrite(text: string): void {
    this.editor.value = text;
    this.changed("chosen");
  }

  private changed(how: "typed" | "chosen"): void {
    this.check();
    this.onChange(how);
  }

  private check(): void {
    try {
      this.file = readRules(this.text);
      const { protect } = this.file;
      this.section = protect ?? this.section;
      radios("mode").value = protect ? (protect.mode ?? "mask") : "off";
      this.thorough.checked = protect?.thorough === true;
      byId("key-row").hidden = !this.needsKey;
    } catch (error) {
      this.file = undefined;
      this.showFailure(failureOf(error));
    }
    this.editor.ariaInvalid = String(!this.file);
    this.keyField.ariaInvalid = String(this.keyField.value !== "" && this.key === undefined);
    byId<HTMLFieldSetElement>("modes").disabled = !this.file;
    this.starters.disabled = !this.file;
    this.thorough.disabled = !this.file?.protect;
    byId<HTMLButtonElement>("download-rules").disabled = !this.file;
    byId<HTMLButtonElement>("download-key").disabled = this.key === undefined;
  }
}
