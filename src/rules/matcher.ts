import { type Branch, MatchTree } from "../jsonpath/match-tree.ts";
import type { Found } from "../jsonpath/node.ts";
import { shownPath } from "../jsonpath/scanner.ts";
import { type Cursor, compileSelector, type Selector } from "../jsonpath/select.ts";
import type { Container, Value } from "../value/value.ts";
import type { RuleLog } from "./log.ts";
import type { PathAdvisor } from "./path-advisor.ts";
import { matchersOf, type Rule } from "./rule.ts";
import type { Frame } from "./rule-stage.ts";

/** A rule's paths: finds their matches, counts them, and warns of a path that found none. */
export class Matcher {
  private readonly selectors: Selector[];
  /** The paths that should have matched, and so far haven't. */
  private readonly idle: Set<Selector>;

  /** @param advisor Without one, the warning is that of json-remap-engine. */
  constructor(
    rule: Rule,
    private readonly log: RuleLog,
    private readonly advisor?: PathAdvisor,
  ) {
    this.selectors = matchersOf(rule).map((path) => compileSelector(path));
    this.idle = new Set(rule.allowEmptyMatcher ? [] : this.selectors);
  }

  /** What has not matched so far, for a `BatchSharer`. There is none while keys are being sampled for advice. */
  get state(): string | undefined {
    const { advisor } = this;
    if (advisor && !advisor.sample.isComplete && this.isSampling) return undefined;
    const stateOf = (selector: Selector): unknown[] => [
      this.idle.has(selector),
      ...(advisor?.unusedKeysOf(selector) ?? []),
    ];
    return JSON.stringify(this.selectors.map(stateOf));
  }

  private get isSampling(): boolean {
    return this.idle.size > 0 || this.advisor?.hasUnusedKeys === true;
  }

  /** One for each path. */
  cursors(): Cursor[] {
    return this.selectors.map((selector) => selector.cursor());
  }

  /** @param edit Takes some of the matches early. The rest are returned. */
  inWhole(value: Value, edit?: (top: Branch) => void): Branch {
    // A later path has to see the document as the first did.
    const tree = new MatchTree(value, 0, this.selectors.length === 1 ? edit : undefined);
    return this.find(tree, (at, found) => this.selectors[at].selectInto(value, found));
  }

  inBatch(frame: Frame, members: Container, offset: number): Branch {
    const select = (at: number, found: Found): void => {
      for (const node of frame.cursors[at].selectIn(members, offset)) found.push(node);
    };
    return this.find(new MatchTree(members, offset), select, frame);
  }

  /** Notes a container that is being opened, and tells whether it is a match. */
  opens(cursors: Cursor[], key: string | undefined, parent: Frame | undefined): boolean {
    const matching = this.selectors.filter((_, at) => cursors[at].matches);
    for (const selector of matching) {
      this.idle.delete(selector);
      this.advisor?.unusedKeysOf(selector).delete(key);
    }
    this.advisor?.sample.addKey(key, parent);
    if (matching.length > 0) this.log.outcome.matchCount++;
    return matching.length > 0;
  }

  /** A message for each path that has not matched. */
  unmatched(): string[] {
    return Array.from(this.idle, (selector) =>
      this.advisor
        ? `${this.log.title}: no matches for ${shownPath(selector.source)}.${this.advisor.hintFor(selector)}`
        : "No matches produced patch operations",
    );
  }

  finish(): void {
    const { outcome, title } = this.log;
    if (outcome.errors.length > 0) return;
    outcome.warnings.push(...this.unmatched());
    for (const selector of this.selectors.filter((each) => !this.idle.has(each))) {
      for (const warning of this.advisor?.unionWarnings(selector) ?? []) outcome.warnings.push(`${title}: ${warning}`);
    }
  }

  private find(tree: MatchTree, select: (at: number, found: Found) => void, frame?: Frame): Branch {
    const { advisor } = this;
    this.selectors.forEach((selector, at) => {
      const before = tree.length;
      this.log.withFieldError("matcher", () => select(at, advisor?.watch(selector, tree) ?? tree));
      if (tree.length > before) this.idle.delete(selector);
    });
    if (this.isSampling) advisor?.sample.addMembers(tree.top.value, frame);
    this.log.outcome.matchCount += tree.size;
    return tree.top;
  }
}
