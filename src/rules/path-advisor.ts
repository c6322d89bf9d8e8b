import type { Found } from "../jsonpath/node.ts";
import { parsePath } from "../jsonpath/parse.ts";
import { shownPath } from "../jsonpath/scanner.ts";
import type { Selector } from "../jsonpath/select.ts";
import { picksOf, type Segment } from "../jsonpath/syntax.ts";
import type { Step } from "../value/pointer.ts";
import { KeySample, ROOT_KEY } from "./key-sample.ts";

const namesOf = (segment: Segment | undefined): string[] =>
  (segment ? picksOf(segment) : []).flatMap((pick) =>
    pick.type === "member" && pick.index === undefined && pick.name !== undefined ? [pick.name] : [],
  );

/** The keys of the union that a path ends in. */
function unionOf(source: string): string[] {
  const last = parsePath(source, "default").segments.at(-1);
  return last && picksOf(last).length > 1 ? namesOf(last) : [];
}

/** Tells what a rule's path may have meant, where it matched nothing or a key of its union didn't. */
export class PathAdvisor {
  readonly sample = new KeySample();
  /** For each path, the keys of its last union that have not matched so far. */
  private readonly unusedKeys = new Map<Selector, Set<Step | undefined>>();

  constructor(private readonly watchesUnions: boolean) {}

  get hasUnusedKeys(): boolean {
    return this.unusedKeys.values().some(({ size }) => size > 0);
  }

  /** Gives what takes a path's matches. */
  watch(selector: Selector, found: Found): Found {
    const unused = this.unusedKeysOf(selector);
    if (unused.size === 0) return found;
    return {
      push(node) {
        unused.delete(node.key);
        return found.push(node);
      },
      get length() {
        return found.length;
      },
      settle: () => found.settle?.(),
    };
  }

  unusedKeysOf(selector: Selector): Set<Step | undefined> {
    return this.unusedKeys.getOrInsertComputed(
      selector,
      () => new Set(this.watchesUnions ? unionOf(selector.source) : []),
    );
  }

  /** For a path that matched nothing: a sentence after a space, or nothing. */
  hintFor({ source, names }: Selector): string {
    return this.listHint(source) || this.sample.suggestion(names) || dottedKeyHint(unionOf(source));
  }

  /** For a path that did match. A key that is merely absent is no mistake, as in `$..['token','password']`. */
  unionWarnings(selector: Selector): string[] {
    if (this.unusedKeysOf(selector).size === 0) return [];
    const union = unionOf(selector.source);
    return union.flatMap((key) => {
      if (!this.unusedKeysOf(selector).has(key)) return [];
      const hint = dottedKeyHint([key]) || this.sample.suggestion([key], union);
      return hint ? [`no matches for ${shownPath(key)} in ${shownPath(selector.source)}.${hint}`] : [];
    });
  }

  /** `$.orders.links` for `$.orders[*].links`. */
  private listHint(source: string): string {
    const { segments } = parsePath(source, "default");
    for (const [index, segment] of segments.entries()) {
      const lists = index === 0 ? [ROOT_KEY] : namesOf(segments[index - 1]);
      const keys = segment.type === "child" ? namesOf(segment) : [];
      const list = lists.find((each) => keys.some((key) => this.sample.isInItemsOf(each, key)));
      if (list === undefined) continue;
      const step = new RegExp(String.raw`${RegExp.escape(list)}(?:['"]?\])?(?=\.|\[)(?!\[\*)`);
      const mended = step.test(source) ? source.replace(step, "$&[*]") : `$[*].${source}`;
      return ` ${index === 0 ? "The document" : shownPath(list)} is a list, so its items are ${shownPath(mended)}.`;
    }
    return "";
  }
}

function dottedKeyHint(keys: string[]): string {
  const dotted = keys.find((key) => key.includes("."));
  if (dotted === undefined) return "";
  const advice = "Give it as a path of its own, or as a field of --fields or a select rule.";
  return ` In brackets, ${shownPath(dotted)} is one key with a dot in it, and no path. ${advice}`;
}
