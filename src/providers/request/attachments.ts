import type { Conversation } from "../../conversation/conversation.ts";
import type { Memory } from "../memory.ts";
import type { Attachment } from "../shape.ts";

/** A tool's attachment comes again with every later request, so refusing it would end the conversation. */
export function replaceAttachments(attachments: Attachment[], conversation: Conversation, memory: Memory): void {
  for (const { what, callId, replace } of attachments) {
    const reason = `tamis withheld a tool's attachment that it can't protect: ${what}.`;
    replace(`[${reason} To read it, get its text with a tool.]`);
    const digest = memory.digests.of(`${callId} ${reason}`);
    if (memory.counted.has(digest)) continue;
    memory.counted.set(digest, true);
    conversation.totals.results.withheld++;
    conversation.options.warn(conversation.redactor.scrub(reason));
  }
}
