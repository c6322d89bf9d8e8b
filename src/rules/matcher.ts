import { type Branch, MatchTree } from "../jsonpath/match-tree.ts";
import type { Found } from "../jsonpath/node.ts";
import { shownPath } from "../jsonpath/scanner.ts";
import { type Cursor, compileSelector, type Selector } from "../jsonpath/select.ts";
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

  /** @param edit Takes some of the matches early. The rest are returned. */
  inWhole(value: Value, edit?: (top: Branch) => void): Branch {
    return this.find(new MatchTree(value, 0, edit), (at, found) => this.selectors[at].selectInto(value, found));
  }

  inBatch(cursors: Cursor[], members: Container, offset: number): Branch {
    return this.find(new MatchTree(members, offset), (at, found) => {
      for (const node of cursors[at].selectIn(members, offset)) found.push(node);
    });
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

  private find(tree: MatchTree, select: (at: number, found: Found) => void): Branch {
    this.selectors.forEach((selector, at) => {
      const before = tree.length;
      this.log.withFieldError("matcher", () => select(at, tree));
      if (tree.length > before) this.idle.delete(selector);
    });
    if (this.idle.size > 0 && !this.log.compatible) this.sample.addWithin(tree.top.value);
    this.log.outcome.matchCount += tree.size;
    return tree.top;
  }
}
