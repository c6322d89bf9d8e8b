import { createSizer } from "../budget/size.ts";
import { hasManyLines, MAX_LINES_SHARE } from "../formats/dense/write/long-texts.ts";
import { writeJson } from "../formats/json/write.ts";
import { AUTO_FALLBACK, type PrepareOptions } from "../pipeline/options.ts";
import { type Rendering, render } from "../pipeline/render.ts";
import type { Counter } from "../tokens/count.ts";
import { TamisError } from "../value/errors.ts";
import { type Container, isContainer, type Value } from "../value/value.ts";

/** Beyond any model's context. Counting such a result's tokens, or comparing formats, would only make it late. */
export const MAX_COUNTED_CHARACTERS = 8 * 1024 * 1024;

/** A text of a tool's result, or a stretch of one, after rules and protection. */
export interface Part {
  value: Value;
  /** Plain text, a document for the format that was asked for, or one that has to stay JSON. */
  form: "text" | "document" | "json";
  /** Of the resource that it is the text of. */
  uri?: Value;
}

/** A text, whose tokens are counted only once and only if asked for. */
export interface Written {
  text: string;
  tokens(): number;
  /** Whether it holds JSON that was put into another notation. */
  isNotation?: boolean;
}

export type LayoutOptions = Pick<
  PrepareOptions,
  "to" | "delimiter" | "keyFolding" | "flattenDepth" | "legend" | "escapeFormulas"
>;

/** What a tool returns can't be chosen, so a document that is no table doesn't fail where tables were asked for. */
function renderOrJson(value: Value, options: LayoutOptions, count: Counter): Rendering {
  try {
    return render(value, options, count);
  } catch (error) {
    const isNoTable =
      (options.to === "csv" || options.to === "tsv") && error instanceof TamisError && error.code === "option";
    if (isNoTable) return render(value, { to: "json-compact" }, count);
    throw error;
  }
}

export class PartWriter {
  private readonly recent = new WeakMap<Container, Written>();

  constructor(
    private readonly options: LayoutOptions,
    readonly count: Counter,
  ) {}

  text(text: string, known?: number): Written {
    let tokens = known;
    return { text, tokens: () => (tokens ??= this.count(text)) };
  }

  joined(texts: Written[]): Written {
    if (texts.length === 1) return texts[0];
    const isNotation = texts.some((written) => written.isNotation);
    return { ...this.text(texts.map(({ text }) => text).join("")), isNotation };
  }

  /** Plain text as dense lines, where dense may be chosen and saves a fifth. */
  asLines(text: string): Written | undefined {
    const { to, legend } = this.options;
    if ((to !== "auto" && to !== "dense") || text.length > MAX_COUNTED_CHARACTERS || !hasManyLines(text))
      return undefined;
    const written = this.text(render(text, { to: "dense", legend }, this.count).text);
    return written.tokens() <= MAX_LINES_SHARE * this.count(text) ? { ...written, isNotation: true } : undefined;
  }

  /** A budget asks for the same container again and again, and never changes it. */
  write(part: Part): Written {
    const { value, form } = part;
    if (!isContainer(value) || form !== "document") return this.writeAnew(part);
    const written = this.recent.get(value) ?? this.writeAnew(part);
    this.recent.set(value, written);
    return written;
  }

  private writeAnew({ value, form }: Part): Written {
    if (form === "text") return this.text(value as string);
    if (form === "json") return this.text(writeJson(value));
    const isTooLarge = this.options.to === "auto" && createSizer()(value) > MAX_COUNTED_CHARACTERS;
    const options: LayoutOptions = isTooLarge ? { ...this.options, to: AUTO_FALLBACK } : this.options;
    const { text, format, formats } = renderOrJson(value, options, this.count);
    // TOON writes `{}` as nothing, which reads as no answer, and which some model APIs refuse.
    if (text === "") return this.text(writeJson(value));
    return { ...this.text(text, formats?.[format]), isNotation: format !== "json" && format !== "json-compact" };
  }
}
