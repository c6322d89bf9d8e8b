import { documentIn, repeatsKey } from "../formats/json/in-text.ts";
import { writeJson } from "../formats/json/write.ts";
import * as protection from "../pipeline/protection.ts";
import type { RulesFile } from "../pipeline/rules-file.ts";
import { buildStages } from "../pipeline/stages.ts";
import { engineOf } from "../protect/engine.ts";
import { IgnoredPaths } from "../protect/hide/ignored-paths.ts";
import type { ErasedValues } from "../protect/known/erased-values.ts";
import { KnownValues } from "../protect/known/known-values.ts";
import { addRestoredValues } from "../protect/known/vault-values.ts";
import type { Protector } from "../protect/protector.ts";
import { Answers } from "../protect/recognize/answers.ts";
import { replacePseudonyms } from "../protect/restore/scanner.ts";
import { addFindings, type Knowledge, scrub } from "../protect/stages.ts";
import { PLAIN_KIND } from "../protect/vault/pseudonyms.ts";
import { reshapes } from "../rules/in-text.ts";
import { pitfallsOf } from "../rules/pitfalls.ts";
import { isHidingRule, isProtectRule, type Rule } from "../rules/rule.ts";
import * as ruleStages from "../rules/stages.ts";
import type { Span } from "../text/spans.ts";
import { TamisError } from "../value/errors.ts";
import { MASK } from "../value/sealed.ts";
import { batchOf, collect } from "../value/sink.ts";
import { clone, equal, type Value } from "../value/value.ts";
import { RestoredValues } from "./restored-values.ts";
import type { RuleSets } from "./rule-sets.ts";
import { Sightings } from "./sightings.ts";
import type { StandIns } from "./stand-ins.ts";
import type { Totals } from "./totals.ts";
import type { Copyable, WorkState } from "./workers.ts";
import { encryptionTraces, maskTraces } from "./write-back.ts";

export interface RedactorOptions {
  /** Checked rules, for the results of every tool. */
  rules: Rule[];
  tools?: RulesFile["tools"];
  protector?: Protector;
  /** Whether pseudonyms are restored on the way back. */
  restores: boolean;
  /** Leaves the layout of every text as it is, for agents that write back what they read. */
  editing?: boolean;
  /** Leaves out what the vault holds, and so knows only the values that this conversation has met. */
  withoutVault?: boolean;
}

const MODULES = { rules: ruleStages, protection };

/** A text that is all JSON is mostly protected as its document, to which `ignorePaths` applies. */
function likelyDocument(value: Value): Value {
  try {
    return (typeof value === "string" && documentIn(value)) || value;
  } catch {
    // It is over a limit, which is reported when its turn comes.
    return null;
  }
}

/** The rules and the protection of what goes to a model. No method changes its argument. */
export class Redactor {
  /** Whether it can change anything at all. */
  readonly isActive: boolean;
  /** Masks what is sensitive in a message for people, and adds nothing to the vault. */
  readonly scrub: (message: string) => string;
  /** Absent where nothing is restored. */
  readonly sightings: Sightings | undefined;
  private readonly knowledge: Knowledge & { known: KnownValues };
  /** Of the work that is running. */
  private answers: Answers | undefined;
  private restoredValues: RestoredValues | undefined;

  /**
   * @param standIns Where given, they take the place of masks.
   * @param warn Takes what protection may have missed.
   */
  constructor(
    private readonly options: RedactorOptions,
    readonly ruleSets: RuleSets,
    private readonly totals: Totals,
    private readonly standIns: StandIns | undefined,
    private readonly warn: (message: string) => void,
  ) {
    const { protector, editing } = options;
    const { all } = ruleSets;
    if (editing && all.some(reshapes)) {
      throw new TamisError(
        "option",
        "Editing keeps a text's layout, so it can't go with rules that rename or move, nor with root, select, truncate or prune.",
      );
    }
    this.isActive = all.length > 0 || protector !== undefined;
    this.knowledge = { known: new KnownValues(), withoutVault: options.withoutVault };
    this.sightings =
      protector && options.restores
        ? new Sightings(engineOf(protector).pseudonyms, standIns, this.knowledge.known)
        : undefined;
    this.scrub = protection.messageScrubber(protector, all, this.knowledge);
    for (const rule of all) for (const text of pitfallsOf(rule)) warn(this.scrub(`A ${rule.op} rule: ${text}`));
    // Text that looks like a rule's pseudonyms has to be noticed before that rule first runs.
    for (const rule of all)
      if (rule.op === "pseudonymize" && protector) engineOf(protector).hider.expect(rule.kind ?? PLAIN_KIND);
  }

  get hasRecognizers(): boolean {
    const { protector } = this.options;
    return protector !== undefined && engineOf(protector).recognition !== undefined;
  }

  /** What protecting reads and changes, besides the vault. */
  get state(): WorkState {
    const { protector } = this.options;
    const pseudonyms = protector && engineOf(protector).pseudonyms;
    const kinds: Copyable<string> | undefined = pseudonyms && {
      contents: () => pseudonyms.kinds,
      take: (kind) => void pseudonyms.expect(kind),
    };
    const given = [kinds, this.knowledge.known, this.standIns].filter((part) => part !== undefined);
    return { given, returned: [...given, this.sightings, this.ruleSets].filter((part) => part !== undefined) };
  }

  /** Runs work that takes in a thread's known values. Other requests meanwhile don't push the first of them out. */
  async inOneScope<T>(work: () => Promise<T>): Promise<T> {
    const { known } = this.knowledge;
    known.isHeld = true;
    try {
      return await work();
    } finally {
      known.isHeld = false;
    }
  }

  /** Indexes the vault's new entries now, where the next request would have to index very many. */
  followVault(): void {
    const { protector } = this.options;
    if (protector) engineOf(protector).vaultValues?.current();
    this.restoredValues?.followVault();
  }

  /** Has `followVault` also keep the index up for which `learnFromVault` would wait. */
  expectModelTexts(): void {
    this.searchOfVault();
  }

  /** Whether the work that is running has met a text that the recognizers have yet to see. */
  get hasQuestions(): boolean {
    return this.answers?.hasQuestions === true;
  }

  /** Notes the questions that protecting some values would bring. Gives nothing where there are no recognizers. */
  questionsAbout(values: () => Value[], signal: AbortSignal | undefined): Answers | undefined {
    const engine = this.options.protector && engineOf(this.options.protector);
    const answers = engine && Answers.for(engine, signal);
    if (!answers) return undefined;
    const ignoredPaths = new IgnoredPaths(engine.ignoredPaths);
    for (const value of values().map(likelyDocument)) answers.expectIn(value, ignoredPaths.inWhole(value));
    return answers;
  }

  /** Runs synchronous work, in which the other methods have these answers. */
  withAnswers<T>(answers: Answers | undefined, work: () => T): T {
    this.answers = answers;
    try {
      return work();
    } finally {
      this.answers = undefined;
    }
  }

  /**
   * Notes the sensitive values of a text or a document, so that they are also hidden in what is protected before it. It
   * counts nothing, and adds nothing to the vault.
   */
  learn(value: Value, key?: string): void {
    const { protector } = this.options;
    if (!protector) return;
    addFindings(protector, clone(key === undefined ? value : batchOf(key, value)), this.knowledge.known, this.answers);
  }

  /** Notes the values that are about to be restored in arguments, since a tool may repeat them where no clue is. */
  learnRestored(args: Value): void {
    const { protector } = this.options;
    if (protector) addRestoredValues(this.knowledge.known, engineOf(protector).pseudonyms, writeJson(args));
  }

  forget(erased: ErasedValues): void {
    this.knowledge.known.forget((text) => erased.isForm(text));
    this.sightings?.forget(erased);
  }

  /** Notes the vault's values in a model's text that may have been restored elsewhere, however ordinary they look. */
  learnFromVault(text: string): void {
    this.searchOfVault()?.addTo(this.knowledge.known, text);
  }

  /** Runs the work that protects such a text. The vault's shortest values are hidden there, and nowhere else. */
  withShortValuesIn<T>(text: string, work: () => T): T {
    return this.knowledge.known.including(this.searchOfVault()?.shortValuesIn(text) ?? [], work);
  }

  private searchOfVault(): RestoredValues | undefined {
    const { protector, restores, withoutVault } = this.options;
    const engine = protector && engineOf(protector);
    if (!engine?.hider.hasLookAlikes || !restores || withoutVault) return undefined;
    this.restoredValues ??= RestoredValues.of(engine.pseudonyms);
    return this.restoredValues;
  }

  /** For a text that goes out unread. What looks like a pseudonym in it is not issued from now on. */
  reserveLookAlikes(text: string): void {
    const engine = this.options.protector && engineOf(this.options.protector);
    if (engine?.hider.mayMislead(text, {})) engine.pseudonyms.lookAlikesIn(text, 0, false);
  }

  /** Whether protection knows a key as that of personal data. */
  readonly isPersonalKey = (key: string): boolean => {
    const { protector } = this.options;
    const role = protector && engineOf(protector).finder.keys.read(key).role;
    return role?.kind !== undefined && (role.isOwn === true || !role.kind.isSecret);
  };

  /** `text` for one that should be protected already. Its pseudonyms stay, where `text` would take them for data. */
  textWithPseudonyms(text: string): string {
    const hidden = this.document(text);
    const { protector } = this.options;
    if (!protector || hidden === text) return hidden;
    const { possibleSyntax, vault } = engineOf(protector).pseudonyms;
    return replacePseudonyms(hidden, possibleSyntax, (word) => {
      const value: unknown = JSON.parse(vault.jsonOf(word) ?? "null");
      if (typeof value !== "string" || !text.includes(value)) return word;
      const rest = replacePseudonyms(value, possibleSyntax, () => "");
      return rest === value || /[\p{L}\p{N}]/u.test(rest) ? word : value;
    });
  }

  /** A value after rules, if there are any, and protection. */
  value(value: Value, rules: Rule[] = []): Value {
    return this.run(value, rules, rules, false);
  }

  /** `value` for JSON that stood within a text, and so may be only a part of the document that the rules are for. */
  fragment(value: Value, rules: Rule[]): Value {
    const byKey = rules.length > 0 ? this.ruleSets.inText(rules).rulesByKey(value) : [];
    return this.run(value, [...byKey, ...rules], rules, false);
  }

  /**
   * A protected text, in which the rules hide what they can where it stands.
   * @param key A key that the text is known by elsewhere, such as `password`.
   */
  text(text: string, rules: Rule[] = [], key?: string): string {
    if (key === undefined) return this.run(text, [], rules, true) as string;
    return Object.values(this.run(batchOf(key, text), [], rules, true) as object)[0];
  }

  /** A protected text from outside a tool's result, such as a resource. The general rules that hide apply to it. */
  document(text: string, rules = this.ruleSets.hiding): string {
    const document = rules.length > 0 && !this.options.editing ? documentIn(text) : undefined;
    if (!document || repeatsKey(text, document)) return this.text(text, rules);
    const hidden = this.value(document, rules);
    return equal(hidden, document) ? text : writeJson(hidden);
  }

  /** A protected value from outside a tool's result, such as a log's data. The general rules that hide apply to it. */
  data(value: Value, rules = this.ruleSets.hiding): Value {
    return typeof value === "string" ? this.document(value, rules) : this.value(value, rules);
  }

  /** What takes the place of a whole text, if a rule hides the place that these keys lead to. Removing masks. */
  hiddenAt(keys: string[], text: string, rules: Rule[]): string | undefined {
    const placed = keys.reduceRight((inner: Value, key) => batchOf(key, inner), text);
    const rule = rules.find((one) => isHidingRule(one) && this.wouldChange(placed, [one]));
    if (!rule) return undefined;
    this.ruleSets.addMatches(rule, 1);
    const how = isProtectRule(rule) ? { op: rule.op, kind: rule.kind } : { op: "mask" as const };
    const hidden = this.value(batchOf(keys[keys.length - 1], text), [{ ...how, matcher: "$.*" }]);
    return Object.values(hidden as object)[0];
  }

  /** What a `WriteBackGuard` has to know of a protected value. With stand-ins, all its asterisks are its own. */
  tracesOf(original: Value, hidden: Value): string[] {
    return this.standIns ? encryptionTraces(original, hidden) : maskTraces(original, hidden);
  }

  /** Whether rules alone would change a value. It counts nothing, and adds nothing to the vault. */
  wouldChange(value: Value, rules: Rule[]): boolean {
    const { hasMatched, result } = this.tryRules(value, rules);
    return hasMatched || !equal(result, value);
  }

  matches(value: Value, rule: Rule): boolean {
    return this.tryRules(value, [rule]).hasMatched;
  }

  private tryRules(value: Value, rules: Rule[]): { hasMatched: boolean; result: Value } {
    let hasMatched = false;
    const result = collect("A result", (end) => {
      const stages = ruleStages.ruleStages(rules, end, { failFast: true });
      stages.sink.whole(clone(value));
      hasMatched = stages.finish().some(({ matchCount }) => matchCount > 0);
    });
    return { hasMatched, result };
  }

  /** Lines of a server's log, as they may be shown to people. */
  logLines(lines: string): string {
    let shown = "";
    let done = 0;
    for (const { start, end } of this.ruleSets.inText(this.ruleSets.hiding).chosenIn(lines, false)) {
      shown += lines.slice(done, start) + MASK;
      done = end;
    }
    shown += lines.slice(done);
    const { protector } = this.options;
    if (!protector) return shown;
    const answers = this.answers ?? Answers.for(engineOf(protector));
    return scrub(protector, shown, this.knowledge, answers?.findingsIn(shown));
  }

  private run(value: Value, rules: Rule[], inText: Rule[], isText: boolean): Value {
    const { protector, editing } = this.options;
    if (!protector && rules.length === 0 && inText.length === 0) return value;
    const textRules = inText.length > 0 ? this.ruleSets.inText(inText) : undefined;
    const chosenIn =
      textRules && ((text: string, fresh?: Span) => textRules.chosenIn(text, isText && editing === true, fresh));
    const standIn = this.standIns && ((source: string): string => (this.standIns as StandIns).of(source));
    this.standIns?.noteLiterals(typeof value === "string" ? value : writeJson(value));
    const verbatim = editing && isText;
    const hidden = collect("A result", (end) => {
      const options = {
        ...this.knowledge,
        rules,
        protector,
        answers: this.answers,
        isText: isText && typeof value === "string",
        inStrings: { chosenIn, standIn, verbatim },
      };
      const stages = buildStages(options, MODULES, end, { failFast: true });
      stages.sink.whole(clone(value));
      stages.answers?.refuseToWait();
      for (const message of stages.warnings()) this.warn(message);
      for (const [index, { op, matchCount, warnings }] of stages.outcomes().entries()) {
        this.ruleSets.addMatches(rules[index], matchCount);
        // A misspelt field would be missing from every result, though its rule matches.
        if (op === "select" && matchCount > 0) for (const message of warnings) this.warn(this.scrub(message));
      }
      for (const [kind, count] of stages.findings) this.totals.addFindings(kind, count);
    });
    this.sightings?.note(hidden, verbatim === true);
    return hidden;
  }
}
