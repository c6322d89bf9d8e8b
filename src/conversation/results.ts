import { cutMarksIn } from "../budget/marks.ts";
import { documentIn, repeatsKey } from "../formats/json/in-text.ts";
import { writeJson } from "../formats/json/write.ts";
import { rulesForResult } from "../rules/error-result.ts";
import type { Rule } from "../rules/rule.ts";
import { added } from "../value/counts.ts";
import { equal, isContainer, type Value } from "../value/value.ts";
import { MORE } from "./more/hint.ts";
import { MAX_COUNTED_CHARACTERS, type Part, type PartWriter, type Written } from "./part.ts";
import type { Redactor } from "./redactor.ts";
import { type FittedTexts, type ResultBudget, tokensOf } from "./result-budget.ts";
import { splitText } from "./split-text.ts";
import type { Totals } from "./totals.ts";
import { cutTraces, rewriteTrace, type Traces } from "./write-back.ts";

/** One text of a tool's result, as the tool gave it. */
export interface ResultText {
  text: string;
  /** What it holds, if all of it is JSON. */
  document: Value | undefined;
  /** The keys that lead to it where it stands elsewhere, as in structured content. */
  keys?: string[];
  /** Of the resource that it is the text of. A resource states its media type, so JSON in one stays JSON. */
  uri?: Value;
  /** Whether the tool did not give it as text, so that it counts as output only. */
  isAdded?: boolean;
}

/** Servers put any text under these, so a rule that names one doesn't mean that text. */
const WRAPPER_KEYS = ["content", "result"];

/** Hardly a log is denser than this as lines, so a longer one is not tried. */
const MAX_CHARACTERS_PER_TOKEN = 30;

export const resultText = (text: string): ResultText => ({ text, document: documentIn(text) });

/** A text after rules and protection. */
export interface ProtectedText {
  source: ResultText;
  /** In order. Once written, they are joined with nothing between. */
  parts: Part[];
  masks: string[];
  /** Whether rules have changed JSON in it. */
  isReshaped: boolean;
}

export interface WrittenTexts {
  /** One for each text, but none for those that were joined to the first. */
  texts: ((Written & { isJoined?: boolean }) | undefined)[];
  /** Says how to get what was cut. */
  hint?: Written;
  /** For a `WriteBackGuard`. */
  traces: Traces;
}

export interface WriteOptions {
  /** Tokens for all the texts and the hint. Default: the budget. */
  room?: number;
  /** False where the model can't call `tamis_more`. Nothing is then stored, and only `editing` gives a hint. */
  offersMore?: boolean;
}

/** The uncut text, with its JSON minified. */
export function asText({ parts }: ProtectedText): string {
  return parts.map(({ value, form }) => (form === "text" ? (value as string) : writeJson(value))).join("");
}

/** Runs the pipeline on the texts of a tool's result: first `protect`, then `write`. */
export class Results {
  constructor(
    private readonly redactor: Redactor,
    private readonly writer: PartWriter,
    private readonly budget: ResultBudget | undefined,
    private readonly totals: Totals,
    private readonly editing: boolean,
  ) {}

  count(text: string): number {
    return this.writer.count(text);
  }

  /** @param keepsLayout Whether JSON within other text is left where and as it stands. */
  protect(sources: ResultText[], rules: Rule[], keepsLayout = false): ProtectedText[] {
    if (sources.length > 1)
      for (const { text, document, keys } of sources) this.redactor.learn(document ?? text, keys?.at(-1));
    return sources.map((source) => this.protectText(source, rules, keepsLayout));
  }

  write(hidden: ProtectedText[], { room, offersMore = true }: WriteOptions = {}): WrittenTexts {
    const { budget } = this;
    const groups = hidden.map(({ parts }) => parts);
    const withoutMore = this.editing ? "own tools" : "nothing";
    const limit = room ?? budget?.tokens ?? Number.POSITIVE_INFINITY;
    const { texts, hint, isCut }: FittedTexts = this.withLines(groups, limit) ??
      budget?.fitTexts(groups, limit, offersMore ? MORE : withoutMore) ?? {
        texts: groups.map((parts) => this.whole(parts)),
      };
    const traces: Traces = { masks: hidden.flatMap(({ masks }) => masks), cutMarks: [], gaps: [], rewrites: [] };
    for (const [index, text] of hidden.entries()) {
      const written = texts[index];
      if (!written) continue;
      const isText = text.parts.every(({ form }) => form === "text");
      if (isCut) {
        const { cutMarks, gaps } = cutTraces(isText ? asText(text) : text.source.text, written.text, isText);
        traces.cutMarks.push(...cutMarks);
        traces.gaps.push(...gaps);
      }
      if (text.isReshaped) traces.cutMarks.push(...added(cutMarksIn(text.source.text), cutMarksIn(written.text)));
      if (text.isReshaped || written.isNotation) traces.rewrites.push(rewriteTrace(written.text));
      // Put back into JSON, it still lacks what the rules took.
      if (text.isReshaped && written.isNotation && !isCut) traces.rewrites.push(rewriteTrace(asText(text)));
    }
    this.record(hidden, [...texts, hint], isCut === true);
    return { texts, hint, traces };
  }

  /** Protects a result that a script parses. It keeps its notation, and is never cut. */
  forScript(sources: ResultText[], rules: Rule[]): WrittenTexts {
    const hidden = this.protect(sources, rules, rules.length === 0);
    const texts = hidden.map((text) => {
      const { text: given, document } = text.source;
      const isUnchanged = isContainer(document) && equal(text.parts[0].value, document) && !repeatsKey(given, document);
      return this.writer.text(isUnchanged ? given : asText(text));
    });
    this.record(hidden, texts, false);
    return { texts, traces: { masks: hidden.flatMap(({ masks }) => masks), cutMarks: [], gaps: [], rewrites: [] } };
  }

  /** Holds texts that are protected already to the budget. JSON stays JSON. Gives nothing where they fit as they are. */
  cutDocuments(texts: string[]): WrittenTexts | undefined {
    if (!this.budget || this.budget.holds(texts.join("\n"))) return undefined;
    const hidden = texts.map((text): ProtectedText => {
      const document = this.editing ? undefined : documentIn(text);
      const part: Part = document === undefined ? { value: text, form: "text" } : { value: document, form: "json" };
      return { source: { text, document }, parts: [part], masks: [], isReshaped: false };
    });
    return this.write(hidden);
  }

  private whole(parts: Part[]): Written {
    return this.writer.joined(parts.map((part) => this.writer.write(part)));
  }

  /** The uncut texts, if dense lines pay for any of them and all then fit. What has to be cut stays plain text. */
  private withLines(groups: Part[][], room: number): FittedTexts | undefined {
    const plain = groups.map(([part, other]) =>
      part?.form === "text" && !other && !part.uri ? (part.value as string) : "",
    );
    if (this.editing || plain.some(({ length }) => length > room * MAX_CHARACTERS_PER_TOKEN)) return undefined;
    const asLines = plain.map((text) => this.writer.asLines(text));
    if (!asLines.some(Boolean)) return undefined;
    const texts = groups.map((parts, index) => asLines[index] ?? this.whole(parts));
    return room === Number.POSITIVE_INFINITY || tokensOf(texts) <= room ? { texts } : undefined;
  }

  private protectText(source: ResultText, rules: Rule[], keepsLayout: boolean): ProtectedText {
    const { redactor } = this;
    const { text, document, keys = [], uri } = source;
    const key = keys.at(-1);
    const result: ProtectedText = { source, parts: [], masks: [], isReshaped: false };
    const add = (original: Value, value: Value, form: Part["form"]): void => {
      const last = result.parts.at(-1);
      if (form === "text" && last?.form === "text") last.value = `${last.value}${value}`;
      else result.parts.push({ value, form, uri });
      for (const mask of redactor.tracesOf(original, value)) result.masks.push(mask);
    };
    const changes = (value: Value): boolean => rules.length > 0 && redactor.wouldChange(value, rules);
    const hidden = keys.length > 0 && !WRAPPER_KEYS.includes(keys.join()) && redactor.hiddenAt(keys, text, rules);
    if (hidden) add(text, hidden, "text");
    else if (this.editing || (keepsLayout && document === undefined))
      add(text, redactor.text(text, rules, key), "text");
    else if (document !== undefined) {
      const value = redactor.value(document, rulesForResult(document, rules));
      result.isReshaped = rules.length > 0 && !equal(value, document);
      add(document, value, uri === undefined ? "document" : "json");
    } else {
      const stretches = splitText(text, changes);
      if (stretches.length > 1) for (const stretch of stretches) redactor.learn(stretch.document ?? stretch.text);
      for (const stretch of stretches) {
        if (stretch.document === undefined) {
          add(stretch.text, redactor.text(stretch.text, rules, key), "text");
          continue;
        }
        const value = redactor.fragment(stretch.document, rules);
        result.isReshaped ||= rules.length > 0 && !equal(value, stretch.document);
        if (!stretch.standsAlone) add(stretch.text, writeJson(value), "text");
        else add(stretch.document, value, stretch.isFenced || uri !== undefined ? "json" : "document");
      }
    }
    return result;
  }

  private record(hidden: ProtectedText[], output: (Written | undefined)[], isCut: boolean): void {
    const { totals, writer } = this;
    totals.results.total++;
    if (isCut) totals.results.cut++;
    if (hidden.reduce((size, { source }) => size + source.text.length, 0) > MAX_COUNTED_CHARACTERS) {
      totals.results.uncounted++;
      return;
    }
    for (const [index, { source }] of hidden.entries()) {
      const written = output[index];
      if (!source.isAdded)
        totals.tokens.input += written?.text === source.text ? written.tokens() : writer.count(source.text);
    }
    for (const written of output) totals.tokens.output += written?.tokens() ?? 0;
  }
}
