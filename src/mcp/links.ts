import type { Conversation } from "../conversation/conversation.ts";
import { MIN_BUDGET_TOKENS } from "../conversation/result-budget.ts";
import { asText, type ProtectedText } from "../conversation/results.ts";
import { writeJson } from "../formats/json/write.ts";
import { objectOr, type Value, withMembers } from "../value/value.ts";
import { textBlock } from "./contents.ts";

/** The blocks of a result, the texts of those that have one, and the tokens that are left for these. */
export interface Content {
  blocks: Value[];
  hidden: ProtectedText[];
  room?: number;
}

const isLink = (block: Value): boolean => objectOr(block).type === "resource_link";

/**
 * A model reads links too, so they count against the budget. They stay links where the result fits or they are a small
 * part of it. Otherwise they become a list in a last text, which can be cut and paged.
 */
export function withLinksCounted(content: Content, { budget, results }: Conversation): Content {
  const { blocks, hidden } = content;
  const links = blocks.filter(isLink);
  if (!budget || links.length === 0) return content;
  const { room = budget.tokens } = content;
  const json = writeJson(links);
  const left = room - (budget.holds(json) ? results.count(json) + 1 : room);
  const isSmall = left >= Math.max(room / 2, MIN_BUDGET_TOKENS);
  const uncut = isSmall ? "" : hidden.map(asText).join("\n");
  if (isSmall || (left > 0 && budget.holds(uncut) && results.count(uncut) <= left / 2))
    return { ...content, room: left };

  const list = links.map((link) => withMembers(objectOr(link), { type: undefined }));
  const source = { text: json, document: list };
  return {
    blocks: [...blocks.filter((block) => !isLink(block)), textBlock("")],
    hidden: [...hidden, { source, parts: [{ value: list, form: "document" }], masks: [], isReshaped: false }],
    room,
  };
}
