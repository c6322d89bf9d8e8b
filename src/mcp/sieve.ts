import { writeJson } from "../formats/json/write.ts";
import type { RulesFile } from "../pipeline/rules-file.ts";
import { engineOf } from "../protect/engine.ts";
import { protectStage, scrub } from "../protect/hide/stage.ts";
import type { Protector } from "../protect/protector.ts";
import { isProtectRule, type Rule } from "../rules/rule.ts";
import { ruleStages } from "../rules/stages.ts";
import { TamisError } from "../value/errors.ts";
import { mapStrings } from "../value/leaves.ts";
import { batchOf, gather } from "../value/sink.ts";
import { clone, type Value } from "../value/value.ts";
import { Echoes } from "./echoes.ts";
import { documentIn } from "./json-text.ts";
import type { Totals } from "./totals.ts";

export interface SieveOptions {
  /** Checked rules, for the results of every tool. */
  rules: Rule[];
  tools?: RulesFile["tools"];
  protector?: Protector;
}

/** The rules and the protection of one session. No method changes its argument. */
export class Sieve {
  /** Whether it can change anything at all. */
  readonly isActive: boolean;
  private readonly ruleKinds: (string | undefined)[];
  private readonly echoes: Echoes | undefined;

  constructor(
    private readonly options: SieveOptions,
    private readonly totals: Totals,
  ) {
    const { rules, tools = {}, protector } = options;
    const all = [rules, ...Object.values(tools).map((tool) => tool.rules)].flat();
    this.isActive = all.length > 0 || protector !== undefined;
    this.ruleKinds = all.flatMap((rule) => (rule.op === "pseudonymize" ? [rule.kind] : []));
    this.echoes = protector && new Echoes(engineOf(protector).pseudonyms);
  }

  /** The rules for a tool's results. The tool is unknown for a task that this session didn't see start. */
  rulesOf(tool: string | undefined): Rule[] {
    const { rules, tools = {} } = this.options;
    if (tool !== undefined) return Object.hasOwn(tools, tool) ? [...rules, ...tools[tool].rules] : rules;
    if (Object.keys(tools).length === 0) return rules;
    throw new TamisError("rule", "It is not known which tool made it, and so which rules apply. Call the tool again.");
  }

  /** A value after rules, if there are any, and protection. */
  value(value: Value, rules: Rule[] = []): Value {
    const { protector } = this.options;
    if (!protector && rules.length === 0) return value;
    let result: Value = null;
    const end = gather("A result", (output) => {
      result = output;
    });
    const found = (kind: string): void => this.totals.addFinding(kind);
    const protection = protector ? protectStage(protector, end, { found, ruleKinds: this.ruleKinds }) : end;
    const stages = ruleStages(rules, protection, { failFast: true });
    stages.sink.whole(clone(value));
    for (const [index, { matchCount }] of stages.finish().entries()) this.totals.addMatches(rules[index], matchCount);
    return this.echoes ? this.echoes.hide(result) : result;
  }

  /** A protected text. A key that it is known by elsewhere, such as `password`, counts too. */
  text(text: string, key?: string): string {
    if (key === undefined) return this.value(text) as string;
    return Object.values(this.value(batchOf(key, text)) as object)[0];
  }

  /** A protected text from outside a tool's result. If it is JSON, the rules that protect apply as well. */
  document(text: string): string {
    const rules = this.options.rules.filter(isProtectRule);
    const document = rules.length > 0 ? documentIn(text) : undefined;
    return document ? writeJson(this.value(document, rules)) : this.text(text);
  }

  /** A text for people, with its findings masked and nothing added to the vault. */
  scrub(text: string): string {
    const { protector } = this.options;
    return protector ? ((this.echoes as Echoes).hide(scrub(protector, text)) as string) : text;
  }

  /** Puts real values back. With `asText` a string stays one, even where it stood for a number. */
  restore(value: Value, asText: boolean): Value {
    const { protector } = this.options;
    if (!protector) return value;
    this.echoes?.expect(writeJson(value));
    return asText ? mapStrings(value, (text) => protector.restore(text)) : protector.restore(value);
  }
}
