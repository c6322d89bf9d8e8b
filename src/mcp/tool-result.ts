import { writeJson } from "../formats/json/write.ts";
import type { Rule } from "../rules/rule.ts";
import { TamisError } from "../value/errors.ts";
import { isObject, type JsonObject, type Value } from "../value/value.ts";
import type { Budget, FittedTexts } from "./budget.ts";
import { contentsOf, filled, textBlock, textOf, withText } from "./contents.ts";
import type { Context } from "./fields.ts";
import { objectOr, withMembers } from "./json-rpc.ts";
import type { Piece, PieceWriter } from "./piece.ts";
import { BLOCK, protectToolResult } from "./protocol.ts";
import type { Source } from "./structured.ts";
import type { Totals } from "./totals.ts";

/** Beyond any model's context. Counting such a result's tokens, or comparing formats, would only make it late. */
const HUGE = 8 * 1024 * 1024;

export interface ToolResultOptions {
  context: Context;
  writer: PieceWriter;
  budget: Budget | undefined;
  keepStructured: boolean;
  /** Whether the format is the cheapest of several. */
  isAuto: boolean;
  totals: Totals;
}

/** Runs the pipeline on the results of tools. */
export class ToolResults {
  constructor(private readonly options: ToolResultOptions) {}

  prepare(result: Value, tool: string | undefined): JsonObject {
    const { content = [], structuredContent, toolResult } = objectOr(result);
    if (!isObject(result) || !Array.isArray(content)) {
      throw new TamisError("input", "It is not a tool result, whose content is a list of blocks.");
    }
    const { context } = this.options;
    const rules = context.sieve.rulesOf(tool);
    const others = withMembers(result, { content: undefined, structuredContent: undefined, toolResult: undefined });
    const hasContent = result.content !== undefined || structuredContent !== undefined;
    return {
      ...(hasContent && this.content(content, structuredContent, rules)),
      // The form of MCP 2024-10-07, which the official client still takes.
      ...(toolResult !== undefined && { toolResult: context.sieve.value(toolResult, rules) }),
      ...protectToolResult(others, context),
    };
  }

  private content(given: Value[], structuredContent: Value | undefined, rules: Rule[]): JsonObject {
    const { context, budget, keepStructured } = this.options;
    const { sieve } = context;
    const { originals, sources, structured, hasRest } = contentsOf(given, structuredContent);
    const values = sources.map(({ text, document, key }) =>
      document === undefined ? sieve.text(text, key) : sieve.value(document, rules),
    );
    const blocks = originals.map((block) =>
      BLOCK(textOf(block) === undefined ? block : withText(block as JsonObject, ""), context, {}),
    );
    const pieces = this.piecesOf(blocks, sources, values);

    let kept: { value: Value; tokens: number } | undefined;
    if (structured && keepStructured) {
      const asJson = pieces.map(({ value, form }) => ({
        text: form === "text" ? (value as string) : writeJson(value),
      }));
      const sifted = { values, blocks: filled(blocks, asJson).slice(0, given.length) };
      const rebuilt = structured.rebuild(hasRest ? values.at(-1) : undefined, sifted, (key) => sieve.text(key));
      const value = sieve.isActive ? rebuilt : (structuredContent as Value);
      kept = budget?.fitStructured(value, budget.tokens >> 1) ?? { value, tokens: 0 };
    }
    const fitted: FittedTexts = budget
      ? budget.fitTexts(pieces, budget.tokens - (kept?.tokens ?? 0))
      : { texts: pieces.map((piece) => this.options.writer.write(piece)) };
    this.record(sources, fitted);
    const content = filled(blocks, fitted.texts).concat(fitted.hint ? [textBlock(fitted.hint.text)] : []);
    return kept ? { content, structuredContent: kept.value } : { content };
  }

  private piecesOf(blocks: Value[], sources: Source[], values: Value[]): Piece[] {
    const { budget, isAuto } = this.options;
    const holders = blocks.filter((block) => textOf(block) !== undefined) as JsonObject[];
    return sources.map(({ text, document }, index) => {
      const { type, resource } = holders[index];
      // A resource states its media type, so JSON in one stays JSON.
      const staysJson = type === "resource" || (isAuto && !budget && text.length > HUGE);
      const form = document === undefined ? "text" : staysJson ? "json" : "document";
      return { value: values[index], form, uri: objectOr(resource).uri };
    });
  }

  private record(sources: Source[], { texts, hint }: FittedTexts): void {
    const { totals, writer } = this.options;
    totals.results.total++;
    if (hint) totals.results.cut++;
    if (sources.reduce((size, { text }) => size + text.length, 0) > HUGE) {
      totals.results.uncounted++;
      return;
    }
    for (const [index, { text }] of sources.entries()) {
      const written = texts[index];
      totals.tokens.input += written?.text === text ? written.tokens() : writer.count(text);
    }
    for (const written of [...texts, hint]) totals.tokens.output += written?.tokens() ?? 0;
  }
}
