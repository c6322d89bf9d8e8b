import { cutMarksIn } from "../budget/marks.ts";
import type { Conversation } from "../conversation/conversation.ts";
import { asText, type ProtectedText } from "../conversation/results.ts";
import type { WriteBackGuard } from "../conversation/write-back.ts";
import { documentIn } from "../formats/json/in-text.ts";
import { writeJson } from "../formats/json/write.ts";
import type { Rule } from "../rules/rule.ts";
import { TamisError } from "../value/errors.ts";
import { isObject, type JsonObject, objectOr, type Value, withMembers } from "../value/value.ts";
import { contentsOf, filled, textBlock, textOf, withText } from "./contents.ts";
import type { Context } from "./fields.ts";
import { type Content, withLinksCounted } from "./links.ts";
import { withMedia, withoutMedia } from "./media-copies.ts";
import { BLOCK, protectToolResult } from "./protocol.ts";
import type { Structured } from "./structured.ts";

/** What becomes of structured content: it joins the text, or stays within the budget, or stays whole. */
export type StructuredPolicy = "remove" | "keep" | "uncut";

/** Takes the texts out of MCP's tool results, and puts them back as the conversation has prepared them. */
export class ToolResults {
  constructor(
    private readonly conversation: Conversation,
    private readonly guard: WriteBackGuard,
    private readonly contextOf: (tool: string | undefined) => Context,
  ) {}

  prepare(result: Value, tool: string | undefined, policy: StructuredPolicy): JsonObject {
    const { content = [], structuredContent, toolResult, isError } = objectOr(result);
    if (!isObject(result) || !Array.isArray(content)) {
      throw new TamisError("input", "It is not a tool result, whose content is a list of blocks.");
    }
    const { redactor } = this.conversation;
    const rules = redactor.ruleSets.of(tool, isError === true);
    const context = this.contextOf(tool);
    const others = withMembers(result, { content: undefined, structuredContent: undefined, toolResult: undefined });
    const hasContent = result.content !== undefined || structuredContent !== undefined;
    return {
      ...(hasContent && this.content(content, structuredContent, rules, policy, context)),
      // The form of MCP 2024-10-07, which the official client still takes.
      ...(toolResult !== undefined && { toolResult: redactor.value(toolResult, rules) }),
      ...protectToolResult(others, context),
    };
  }

  private content(
    given: Value[],
    structuredContent: Value | undefined,
    rules: Rule[],
    policy: StructuredPolicy,
    context: Context,
  ): JsonObject {
    const { redactor, results, budget } = this.conversation;
    const { originals, sources, structured, hasRest } = contentsOf(given, structuredContent);
    const all = originals.map((block) =>
      BLOCK(textOf(block) === undefined ? block : withText(block as JsonObject, ""), context, {}),
    );
    const holders = all.filter((block) => textOf(block) !== undefined) as JsonObject[];
    const located = sources.map((source, index) => ({ ...source, uri: objectOr(holders[index].resource).uri }));
    const hidden = results.protect(located, rules);
    if (policy === "remove" || structuredContent === undefined)
      return { content: this.written({ blocks: all, hidden }) };

    const blocks = all.slice(0, given.length);
    const isRebuilt = structured && redactor.isActive;
    const value = withoutMedia(
      isRebuilt ? this.rebuilt(structured, hasRest, hidden, blocks) : structuredContent,
      blocks,
    );
    const kept = (policy === "keep" && budget?.fitStructured(value, budget.tokens >> 1)) || { value, tokens: 0 };
    this.guard.add({
      masks: hidden.flatMap(({ masks }) => masks),
      cutMarks:
        kept.value !== value || rules.some(({ op }) => op === "truncate") ? cutMarksIn(writeJson(kept.value)) : [],
    });
    const own = hidden.filter(({ source }) => !source.isAdded);
    return {
      content: this.written({ blocks, hidden: own, room: budget && budget.tokens - kept.tokens }),
      structuredContent: withMedia(kept.value, blocks),
    };
  }

  private written(content: Content): Value[] {
    const { blocks, hidden, room } = withLinksCounted(content, this.conversation);
    const { texts, hint, traces } = this.conversation.results.write(hidden, { room });
    this.guard.add(traces);
    return filled(blocks, texts).concat(hint ? [textBlock(hint.text)] : []);
  }

  private rebuilt(structured: Structured, hasRest: boolean, hidden: ProtectedText[], blocks: Value[]): Value {
    const texts = hidden.map(asText);
    const values = hidden.map(({ source, parts: [{ value, form }] }, index) => {
      if (form !== "text" && source.document !== undefined) return value;
      return (source.document && documentIn(texts[index])) ?? texts[index];
    });
    const repeated = filled(
      blocks,
      texts.map((text) => ({ text })),
    );
    const protectKey = (key: string): string => this.conversation.redactor.text(key);
    return structured.rebuild(hasRest ? values.at(-1) : undefined, { values, texts, blocks: repeated }, protectKey);
  }
}
