/**
 * What rules choose in a text that has to stay text. Nothing is removed or reshaped there, only hidden where it stands.
 * In JSON that parses, that is whatever a rule would protect, remove, replace or not keep. Anywhere else it is the
 * values of the key that a protecting or removing rule ends in.
 *
 * `remove $..salary` chooses 4321 in `+  "salary": 4321,`, a line of a diff.
 */

import { repeatsKey } from "../formats/json/in-text.ts";
import { parsePath } from "../jsonpath/parse.ts";
import { type Places, placesOf } from "../jsonpath/places.ts";
import { compileSelector, type Selector } from "../jsonpath/select.ts";
import { picksOf } from "../jsonpath/syntax.ts";
import { cluesIn } from "../text/clues.ts";
import { jsonStringView } from "../text/escapes.ts";
import { type JsonNode, type JsonSpan, jsonSpansIn, nodeOf } from "../text/json.ts";
import { findInElements } from "../text/labels/elements.ts";
import type { Vocabulary } from "../text/labels/label.ts";
import { scanLabels } from "../text/labels/scan.ts";
import { LabelSearch } from "../text/labels/search.ts";
import { Readings } from "../text/readings.ts";
import { joinSpans, replaced, type Span, shifted } from "../text/spans.ts";
import { LIMITS } from "../value/limits.ts";
import { stepText } from "../value/pointer.ts";
import type { ProtectMode } from "../value/sealed.ts";
import type { Value } from "../value/value.ts";
import { KeyVocabulary } from "./key-vocabulary.ts";
import { isHidingRule, isProtectRule, matchersOf, type Rule } from "./rule.ts";

export interface ChosenSpan extends Span {
  mode: ProtectMode;
  kind?: string;
}

const NO_SPANS: readonly ChosenSpan[] = [];

/** Reports the places in a JSON value or, for `keep`, the rest. */
function findPlaces(node: JsonNode, places: Places, keeps: boolean, report: (span: Span) => void): void {
  const { start, end, value, members } = node;
  if (places instanceof Map && members) {
    for (const [index, member] of members.entries())
      findPlaces(member, places.get((member.key?.value as string) ?? index), keeps, report);
  } else if ((places === true) !== keeps)
    report(typeof value === "string" ? { start: start + 1, end: end - 1 } : { start, end });
}

/** The keys that a path ends in. */
export function lastKeysOf(path: string): string[] {
  const last = parsePath(path, "default").segments.at(-1);
  const picks = last ? picksOf(last) : [];
  return picks.flatMap((pick) => (pick.type === "member" && pick.index === undefined && pick.name ? [pick.name] : []));
}

class TextRule {
  /** The same rule for each of its last keys at any depth, if it hides and ends in keys. */
  readonly byKey: Rule[] = [];
  private readonly selectors: Selector[];
  readonly keys: KeyVocabulary | undefined;

  constructor(readonly rule: Rule) {
    this.selectors = matchersOf(rule).map((path) => compileSelector(path));
    const keys = isHidingRule(rule) ? matchersOf(rule).flatMap(lastKeysOf) : [];
    if (keys.length === 0) return;
    this.keys = new KeyVocabulary(keys);
    const anywhere = (key: string): string => `$..${stepText(key).replace(/^\./, "")}`;
    this.byKey = keys.map((key) => ({ ...rule, matcher: anywhere(key), allowEmptyMatcher: true }));
  }

  placesIn(value: Value): Places {
    return placesOf(this.selectors.flatMap((selector) => selector.select(value)));
  }

  find(text: string, documents: JsonSpan[]): readonly Span[] {
    const { keys } = this;
    const keeps = this.rule.op === "keep";
    const isMentioned = keys?.mention.test(text) === true;
    const spans: Span[] = [];
    const done: Span[] = [];
    for (const document of documents) {
      const places = this.placesIn(document.value);
      const json = text.slice(document.start, document.end);
      const node = (places || keeps || isMentioned) && nodeOf(json, LIMITS.depth);
      if (node) findPlaces(node, places ?? new Map(), keeps, (span) => spans.push(shifted(span, document.start)));
      if (!node || !keys || !isMentioned) continue;
      // A path decides where it can be trusted to: in JSON that it matches, or that is all of the text, and that
      // repeats no key.
      const decides = (places || isWholeText(text, document)) && !repeatsKey(json, document.value);
      eachString(node, ({ start, end, value }, isKey) => {
        const content = shifted({ start: start + 1, end: end - 1 }, document.start);
        const found = isKey || !keys.mention.test(value as string) ? [] : labelledIn(value as string, keys);
        const literal = found.length > 0 && jsonStringView(text.slice(content.start, content.end));
        if (literal) for (const span of found) spans.push(shifted(literal.toSource(span), content.start));
        if (literal || (isKey && decides)) done.push(content);
      });
    }
    if (!keys || !isMentioned) return spans;
    const rest = replaced(text, done, ({ start, end }) => "0".repeat(end - start));
    return joinSpans(spans.concat(labelledIn(rest, keys)), (first) => first);
  }
}

function eachString(node: JsonNode, visit: (string: JsonNode, isKey: boolean) => void): void {
  if (node.key) visit(node.key, true);
  if (typeof node.value === "string") visit(node, false);
  for (const member of node.members ?? []) eachString(member, visit);
}

function labelledIn(whole: string, keys: Vocabulary): readonly Span[] {
  const readings = new Readings<Span>((text, clues, reading) => {
    const spans: Span[] = [];
    const search = new LabelSearch(text, keys, (_, { start, end }) => spans.push({ start, end }));
    // A key may be called as one of HTML's tags is, which the other readings leave out.
    if (reading === "source") findInElements(search);
    else if (reading !== "prose") scanLabels(search, clues);
    return spans;
  });
  return readings.all(whole, cluesIn(whole));
}

/** Rules as they apply to text. */
export class TextRules {
  private readonly rules: TextRule[];
  private readonly hidingRules: TextRule[];
  /** Spares most strings any further look. */
  private readonly mayMatch: RegExp;

  /** @param onMatch Called for each value that a rule chooses. */
  constructor(
    rules: readonly Rule[],
    private readonly onMatch: (rule: Rule) => void,
  ) {
    this.rules = rules.filter((rule) => !rule.disabled && !reshapes(rule)).map((rule) => new TextRule(rule));
    this.hidingRules = this.rules.filter(({ rule }) => isHidingRule(rule));
    this.mayMatch = new RegExp(
      ["[{[]", ...this.rules.flatMap(({ keys }) => keys?.mention.source ?? [])].join("|"),
      "i",
    );
  }

  /** For JSON that may be a part of a larger document: the rules that match nothing in it, by their keys instead. */
  rulesByKey(fragment: Value): Rule[] {
    return this.rules.flatMap((rule) => (rule.byKey.length > 0 && !rule.placesIn(fragment) ? rule.byKey : []));
  }

  /**
   * @param isDocument Whether the text is itself what the rules are for, and no string within that. Only then do rules
   * that keep or replace apply to the JSON in it.
   * @param fresh Where matches count, in a window of a longer text.
   */
  chosenIn(text: string, isDocument: boolean, fresh?: Span): readonly ChosenSpan[] {
    const rules = isDocument ? this.rules : this.hidingRules;
    if (rules.length === 0 || !this.mayMatch.test(text)) return NO_SPANS;
    const spans: ChosenSpan[] = [];
    const documents = [...jsonSpansIn(text)].filter((span) => holdsObject(text, span));
    for (const textRule of rules) {
      const { rule } = textRule;
      for (const { start, end } of textRule.find(text, documents)) {
        if (end <= start) continue;
        spans.push(isProtectRule(rule) ? { start, end, mode: rule.op, kind: rule.kind } : { start, end, mode: "mask" });
        if (!fresh || (start >= fresh.start && start < fresh.end)) this.onMatch(rule);
      }
    }
    // A mask outranks the other modes.
    return joinSpans(spans, (first, other) => (other.mode === "mask" ? { ...first, mode: "mask" } : first));
  }
}

const isWholeText = (text: string, { start, end }: JsonSpan): boolean => end - start === text.trim().length;

/** `[1]` or `["a"]` within a text is more likely a footnote or an index than a document. */
export function holdsObject(text: string, span: JsonSpan): boolean {
  return text.slice(span.start, span.end).includes("{") || isWholeText(text, span);
}

/** Whether a rule changes where values stand or how long they are, which can't be done to a text that keeps its layout. */
export function reshapes({ op }: Rule): boolean {
  return ["rename", "move", "root", "select", "truncate", "prune"].includes(op);
}
