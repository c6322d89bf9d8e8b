/**
 * What rules choose in a text that has to stay text. Nothing is removed or reshaped there, only hidden where it stands.
 * In JSON that parses, that is whatever a rule would protect, remove, replace or not keep. Anywhere else it is the
 * values of the key that a protecting or removing rule ends in.
 *
 * `remove $..salary` chooses 4321 in `+  "salary": 4321,`, a line of a diff.
 */
import { endOfQuoted, extentOfBrackets, type JsonSpan, jsonSpansIn } from "../formats/json/in-text.ts";
import { JsonParser } from "../formats/json/parser.ts";
import { parsePath } from "../jsonpath/parse.ts";
import { compileSelector, type Selector, stepsOf } from "../jsonpath/select.ts";
import { picksOf } from "../jsonpath/syntax.ts";
import type { Step } from "../value/pointer.ts";
import type { ProtectMode } from "../value/sealed.ts";
import { isHidingRule, isProtectRule, matchersOf, type Rule } from "./rule.ts";

export interface ChosenSpan {
  start: number;
  end: number;
  mode: ProtectMode;
  kind?: string;
}

type Span = [start: number, end: number];

/** The places that a rule matches, as a tree. `true` stands for a match and all that is in it. */
type Matches = true | Map<Step, Matches>;

function treeOf(places: Step[][]): Matches {
  const root = new Map<Step, Matches>();
  for (const steps of places) {
    if (steps.length === 0) return true;
    let branch: Matches = root;
    for (const [index, step] of steps.entries()) {
      if (branch === true) break;
      const next: Matches = index === steps.length - 1 ? true : (branch.get(step) ?? new Map());
      branch.set(step, next);
      branch = next;
    }
  }
  return root;
}

/** Reads the JSON value at the parser's place, and reports the matches in it or, for `keep`, the rest. */
function findMatches(
  parser: JsonParser,
  matches: Matches | undefined,
  keeps: boolean,
  report: (span: Span) => void,
): void {
  const opener = String.fromCharCode(parser.peek());
  const start = parser.at;
  if (matches === true || matches === undefined || !"{[".includes(opener)) {
    parser.value(0);
    const quote = opener === '"' ? 1 : 0;
    if ((matches === true) !== keeps) report([start + quote, parser.at - quote]);
    return;
  }
  parser.at++;
  for (let index = 0; !"}]".includes(String.fromCharCode(parser.peek())); index++) {
    const skipPunctuation = (): void => {
      parser.peek();
      parser.at++;
    };
    if (index > 0) skipPunctuation();
    const step = opener === "[" ? index : (parser.value(0) as string);
    if (opener === "{") skipPunctuation();
    findMatches(parser, matches.get(step), keeps, report);
  }
  parser.at++;
}

function endAt(stop: RegExp, text: string, start: number): number {
  stop.lastIndex = start;
  return stop.exec(text)?.index ?? text.length;
}

/** The lines under a key that has no value on its own line, as in YAML: those indented further, and a list's items. */
function blockUnder(text: string, keyStart: number, lineEnd: number): Span {
  const indent = keyStart - (text.lastIndexOf("\n", keyStart) + 1);
  const line = new RegExp(String.raw`(?:\r?\n)+(?:[+-]?[ \t]{${indent + 1},}\S| {${indent}}- )[^\r\n]*`, "y");
  let end = lineEnd;
  for (line.lastIndex = end; line.test(text); ) end = line.lastIndex;
  return [Math.min(end, endAt(/\S/g, text, lineEnd)), end];
}

/** @param separator What stands between the key and `start`, the key's closing quote included. */
function valueAt(text: string, keyStart: number, separator: string, start: number): Span {
  const first = text.charAt(start);
  if (separator === ">") return [start, endAt(/<\//g, text, start)];
  if (first === '"' || first === "'") return [start + 1, endOfQuoted(text, start)];
  if (text.startsWith('\\"', start)) return [start + 2, endAt(/(?<!\\)\\"|\n/g, text, start + 2)];
  if (first === "{" || first === "[") return [start, extentOfBrackets(text, start).end];
  const isQuoted = /["']/.test(separator);
  if (/^(?:[|>][+-]?)?\r?\n/.test(text.slice(start, start + 4))) {
    const next = endAt(/\S/g, text, start);
    if (isQuoted && !/[|>]/.test(first)) return valueAt(text, keyStart, separator, next);
    return blockUnder(text, keyStart, endAt(/\r?\n/g, text, start));
  }
  // A value with no quotes goes on to the next setting, or to the end of its line.
  const stop = isQuoted ? /[\s,}\]\\]/g : /[\r\n}]|[ ,;&]{1,2}[\w.-]{1,80}(?:=|: )|\\n/g;
  return [start, endAt(stop, text, start)];
}

/** The keys that a path ends in. */
function lastKeysOf(path: string): string[] {
  const last = parsePath(path, "default").segments.at(-1);
  const picks = last ? picksOf(last) : [];
  return picks.flatMap((pick) => (pick.type === "member" && pick.index === undefined && pick.name ? [pick.name] : []));
}

class TextRule {
  private readonly selectors: Selector[];
  private readonly keyPattern: RegExp | undefined;

  constructor(readonly rule: Rule) {
    this.selectors = matchersOf(rule).map((path) => compileSelector(path));
    const keys = isHidingRule(rule) ? matchersOf(rule).flatMap(lastKeysOf) : [];
    const either = keys.map((key) => key.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")).join("|");
    const separator = String.raw`(?:\\*["'])?[ \t]{0,8}(?:=>|:=|[:=](?![=:]))|(?<=<(?:${either}))>`;
    const pattern = String.raw`(?:(?<!\w)|(?<=\\[nt]))(?:${either})(${separator})[ \t]*`;
    this.keyPattern = keys.length > 0 ? new RegExp(pattern, "g") : undefined;
  }

  findInJson(text: string, { start, value }: JsonSpan, report: (span: Span) => void): void {
    const places = this.selectors.flatMap((selector) => selector.select(value).map(stepsOf));
    const keeps = this.rule.op === "keep";
    if (places.length === 0 && !keeps) return;
    findMatches(Object.assign(new JsonParser(text), { at: start }), treeOf(places), keeps, report);
  }

  findByKey(text: string, report: (span: Span, isQuotedKey: boolean) => void): void {
    const pattern = this.keyPattern;
    if (!pattern) return;
    pattern.lastIndex = 0;
    for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
      const span = valueAt(text, match.index, match[1], pattern.lastIndex);
      pattern.lastIndex = Math.max(pattern.lastIndex, span[1]);
      report(span, match[1].startsWith('"'));
    }
  }
}

/** Sorts spans and joins those that overlap. A mask outranks the other modes. */
function joined(spans: ChosenSpan[]): ChosenSpan[] {
  const result: ChosenSpan[] = [];
  for (const span of spans.sort((a, b) => a.start - b.start || b.end - a.end)) {
    const last = result.at(-1);
    if (!last || span.start >= last.end) result.push(span);
    else Object.assign(last, { end: Math.max(last.end, span.end), mode: span.mode === "mask" ? "mask" : last.mode });
  }
  return result;
}

/** Rules as they apply to text. */
export class TextRules {
  private readonly rules: TextRule[];

  /** @param onMatch Called for each value that a rule chooses. */
  constructor(
    rules: readonly Rule[],
    private readonly onMatch: (rule: Rule) => void,
  ) {
    this.rules = rules.filter((rule) => !rule.disabled && !reshapes(rule)).map((rule) => new TextRule(rule));
  }

  /** @param readsJson Whether paths are also followed in the JSON that the text holds. */
  chosenIn(text: string, readsJson: boolean): ChosenSpan[] {
    if (!/[:=>[]/.test(text)) return [];
    const spans: ChosenSpan[] = [];
    const documents =
      readsJson && this.rules.length > 0 ? [...jsonSpansIn(text)].filter((span) => holdsObject(text, span)) : [];
    for (const textRule of this.rules) {
      const { rule } = textRule;
      let next = 0;
      const isInDocument = (at: number): boolean => {
        while (documents[next]?.end <= at) next++;
        return documents[next]?.start < at;
      };
      const report = ([start, end]: Span): void => {
        if (end <= start) return;
        spans.push(isProtectRule(rule) ? { start, end, mode: rule.op, kind: rule.kind } : { start, end, mode: "mask" });
        this.onMatch(rule);
      };
      for (const document of documents) textRule.findInJson(text, document, report);
      // In JSON that parses, the path has decided. A key in one of its strings is still only text.
      textRule.findByKey(text, (span, isQuotedKey) => {
        if (!isQuotedKey || !isInDocument(span[0])) report(span);
      });
    }
    return joined(spans);
  }
}

/** `[1]` or `["a"]` within a text is more likely a footnote or an index than a document. */
export function holdsObject(text: string, { start, end }: JsonSpan): boolean {
  const source = text.slice(start, end);
  return source.includes("{") || source.length === text.trim().length;
}

/** Whether a rule changes where values stand, which can't be done to a text that keeps its layout. */
export function reshapes({ op }: Rule): boolean {
  return op === "rename" || op === "move";
}
