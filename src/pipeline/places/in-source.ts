/** Finds where a document's findings are written in the text that it was read from. */
import { FenceRemover } from "../../formats/envelope.ts";
import { jsonStringView, unescapedView } from "../../text/escapes.ts";
import type { Span } from "../../text/spans.ts";
import { View } from "../../text/view.ts";
import type { ReadOptions } from "../options.ts";
import type { Outline, Sought } from "./outline.ts";
import { offsetsByTags } from "./tagged.ts";

const WORD = /[\p{L}\p{N}]/u;
/** No format writes these characters in another way, or breaks a line between them. */
const PLAIN_START = /^[^\s"'\\]+/;

/** The text as a reader sees it, with the same lines and columns. */
export function asRead(text: string): string {
  let unfenced = "";
  const remover = new FenceRemover({
    push(piece) {
      unfenced += piece;
    },
    end() {},
  });
  remover.push(text.replace(/\r\n?/g, "\n"));
  remover.end();
  return unfenced;
}

async function outlineFor(source: string, options: ReadOptions): Promise<Outline | undefined> {
  const { from = "json" } = options;
  if (from === "json" || from === "jsonl") return (await import("./json.ts")).jsonOutline(source, from === "jsonl");
  if (from === "csv" || from === "tsv") return (await import("./table.ts")).tableOutline(source, from, options);
  return from === "yaml" ? (await import("./yaml.ts")).yamlOutline(source) : undefined;
}

/** Finds the findings of one string in the stretch that it is written in, whatever its quotes and indentation. */
class Stretch {
  private readonly view: View;
  private readonly written: string;
  /** Where the last finding started, in the string and in what is written. */
  private last = { inString: 0, inWritten: 0 };

  constructor(
    source: string,
    private readonly span: Span,
    isJson: boolean,
  ) {
    const typed = source.slice(span.start, span.end);
    this.view = isJson ? jsonStringView(typed) : new View(typed);
    this.written = this.view.text;
  }

  /** Where its first word stands as often before it as in the string. */
  offsetOf({ text, start, end }: Sought): number {
    const { written, last } = this;
    const word = PLAIN_START.exec(text.slice(start, end))?.[0];
    if (word === undefined) return this.span.start;
    let at = written.indexOf(word, last.inWritten);
    for (
      let before = text.indexOf(word, last.inString);
      before < start && at >= 0;
      before = text.indexOf(word, before + 1)
    )
      at = written.indexOf(word, at + 1);
    if (at < 0) return this.span.start;
    this.last = { inString: start + 1, inWritten: at + 1 };
    return this.span.start + this.view.toSource({ start: at, end: at + 1 }).start;
  }
}

/** For a finding that nothing else places, such as an element's name: takes the next place where its words stand. */
class Search {
  private readonly view: View;
  private readonly text: string;
  private readonly taken = new Set<number>();
  private last = 0;

  constructor(source: string) {
    this.view = unescapedView(source) ?? new View(source);
    this.text = this.view.text;
  }

  offsetOf({ text, start, end, isKey }: Sought): number {
    const element = isKey ? this.find(`<${text}`, this.last) : undefined;
    const at = element === undefined ? this.findValue(text.slice(start, end)) : element + 1 + start;
    this.last = at ?? this.last;
    this.taken.add(this.last);
    return this.view.toSource({ start: this.last, end: this.last + 1 }).start;
  }

  /** A format may reorder values, write one once for many places, or put markup into it. */
  private findValue(value: string): number | undefined {
    const firstWord = /[\p{L}\p{N}]+/u.exec(value)?.[0] ?? "";
    return this.find(value, this.last) ?? this.find(value, 0) ?? this.find(value) ?? this.find(firstWord, this.last);
  }

  /** @param from Without it, a place that another finding has will do. */
  private find(value: string, from?: number): number | undefined {
    const { text } = this;
    for (let at = text.indexOf(value, from); value !== "" && at >= 0; at = text.indexOf(value, at + 1)) {
      const isInWord = WORD.test(text.charAt(at - 1)) && WORD.test(text.charAt(at));
      const goesOn = WORD.test(text.charAt(at + value.length)) && WORD.test(value.slice(-1));
      if (!isInWord && !goesOn && (from === undefined || !this.taken.has(at))) return at;
    }
    return undefined;
  }
}

/** Gives each finding's offset in the source, which has been through `asRead`. */
export async function offsetsOf(findings: Sought[], source: string, options: ReadOptions): Promise<number[]> {
  const outline = await outlineFor(source, options);
  const byTags = outline ? undefined : await offsetsByTags(findings, source, options);
  const isJson = options.from === "json" || options.from === "jsonl";
  let search: Search | undefined;
  let stretch: Stretch | undefined;
  return findings.map((finding, index) => {
    const { steps, isKey } = finding;
    if (steps !== findings[index - 1]?.steps) {
      const span = outline?.(steps, isKey);
      stretch = span && new Stretch(source, span, isJson);
    }
    if (stretch) return stretch.offsetOf(finding);
    const offset = byTags?.get(finding);
    if (offset !== undefined) return offset;
    search ??= new Search(source);
    return search.offsetOf(finding);
  });
}
