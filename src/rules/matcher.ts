import { type Branch, MatchTree } from "../jsonpath/match-tree.ts";
import { shownPath } from "../jsonpath/scanner.ts";
import { type Cursor, compileSelector, type Node, type Selector } from "../jsonpath/select.ts";
import type { Container, Value } from "../value/value.ts";
import { KeySample } from "./key-sample.ts";
import type { RuleLog } from "./log.ts";
import { matchersOf, type Rule } from "./rule.ts";

/** A rule's paths: finds their matches, counts them, and warns of a path that found none. */
export class Matcher {
  private readonly selectors: Selector[];
  /** The paths that should have matched, and so far haven't. */
  private readonly idle: Set<Selector>;
  private readonly sample = new KeySample();

  constructor(
    rule: Rule,
    private readonly log: RuleLog,
  ) {
    this.selectors = matchersOf(rule).map((path) => compileSelector(path));
    this.idle = new Set(rule.allowEmptyMatcher ? [] : this.selectors);
  }

  /** One for each path. */
  cursors(): Cursor[] {
    return this.selectors.map((selector) => selector.cursor());
  }

  inWhole(value: Value): Branch {
    return this.find(value, 0, (at) => this.selectors[at].select(value));
  }

  inBatch(cursors: Cursor[], members: Container, offset: number): Branch {
    return this.find(members, offset, (at) => cursors[at].selectIn(members, offset));
  }

  /** Notes a container that is being opened, and tells whether it is a match. */
  opens(cursors: Cursor[], key: string | undefined): boolean {
    const matching = this.selectors.filter((_, at) => cursors[at].matches);
    for (const selector of matching) this.idle.delete(selector);
    if (this.idle.size > 0) this.sample.addKey(key);
    if (matching.length > 0) this.log.outcome.matchCount++;
    return matching.length > 0;
  }

  finish(): void {
    const { outcome, title, compatible } = this.log;
    if (outcome.errors.length > 0) return;
    for (const { source, names } of this.idle) {
      const warning = `${title}: no matches for ${shownPath(source)}.${this.sample.suggestion(names)}`;
      outcome.warnings.push(compatible ? "No matches produced patch operations" : warning);
    }
    this.idle.clear();
  }

  private find(value: Value, offset: number, select: (at: number) => Node[]): Branch {
    const tree = new MatchTree(value, offset);
    this.selectors.forEach((selector, at) => {
      const nodes = this.log.guarded("matcher", () => select(at)) ?? [];
      if (nodes.length > 0) this.idle.delete(selector);
      for (const node of nodes) tree.add(node);
    });
    if (this.idle.size > 0 && !this.log.compatible) this.sample.addWithin(value);
    this.log.outcome.matchCount += tree.size;
    return tree.top;
  }
}
