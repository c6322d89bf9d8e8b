import type { Conversation } from "../conversation/conversation.ts";
import { asText } from "../conversation/results.ts";
import type { WriteBackGuard } from "../conversation/write-back.ts";
import { documentIn } from "../formats/json/in-text.ts";
import type { Rule } from "../rules/rule.ts";
import { TamisError } from "../value/errors.ts";
import { isObject, type JsonObject, objectOr, type Value, withMembers } from "../value/value.ts";
import { contentsOf, filled, textBlock, textOf, withText } from "./contents.ts";
import type { Context } from "./fields.ts";
import { BLOCK, protectToolResult } from "./protocol.ts";

/** Takes the texts out of MCP's tool results, and puts them back as the conversation has prepared them. */
export class ToolResults {
  constructor(
    private readonly conversation: Conversation,
    private readonly guard: WriteBackGuard,
    private readonly context: Context,
    private readonly keepStructured: boolean,
  ) {}

  prepare(result: Value, tool: string | undefined): JsonObject {
    const { content = [], structuredContent, toolResult, isError } = objectOr(result);
    if (!isObject(result) || !Array.isArray(content)) {
      throw new TamisError("input", "It is not a tool result, whose content is a list of blocks.");
    }
    const { redactor } = this.conversation;
    const rules = redactor.rulesOf(tool, isError === true);
    const others = withMembers(result, { content: undefined, structuredContent: undefined, toolResult: undefined });
    const hasContent = result.content !== undefined || structuredContent !== undefined;
    return {
      ...(hasContent && this.content(content, structuredContent, rules)),
      // The form of MCP 2024-10-07, which the official client still takes.
      ...(toolResult !== undefined && { toolResult: redactor.value(toolResult, rules) }),
      ...protectToolResult(others, this.context),
    };
  }

  private content(given: Value[], structuredContent: Value | undefined, rules: Rule[]): JsonObject {
    const { redactor, results, budget } = this.conversation;
    const { originals, sources, structured, hasRest } = contentsOf(given, structuredContent);
    const blocks = originals.map((block) =>
      BLOCK(textOf(block) === undefined ? block : withText(block as JsonObject, ""), this.context, {}),
    );
    const holders = blocks.filter((block) => textOf(block) !== undefined) as JsonObject[];
    const located = sources.map((source, index) => ({ ...source, uri: objectOr(holders[index].resource).uri }));
    const hidden = results.protect(located, rules);

    let kept: { value: Value; tokens: number } | undefined;
    if (structured && this.keepStructured) {
      const texts = hidden.map(asText);
      const values = hidden.map(({ source, parts: [{ value, form }] }, index) => {
        if (form !== "text" && source.document !== undefined) return value;
        return (source.document && documentIn(texts[index])) ?? texts[index];
      });
      const repeated = filled(
        blocks,
        texts.map((text) => ({ text })),
      ).slice(0, given.length);
      const rest = hasRest ? values.at(-1) : undefined;
      const rebuilt = structured.rebuild(rest, { values, texts, blocks: repeated }, (key) => redactor.text(key));
      const value = redactor.isActive ? rebuilt : (structuredContent as Value);
      kept = budget?.fitStructured(value, budget.tokens >> 1) ?? { value, tokens: 0 };
    }
    const { texts, hint, traces } = results.write(hidden, { room: budget && budget.tokens - (kept?.tokens ?? 0) });
    this.guard.add(traces);
    const content = filled(blocks, texts).concat(hint ? [textBlock(hint.text)] : []);
    return kept ? { content, structuredContent: kept.value } : { content };
  }
}
