import { LRUCache } from "lru-cache";
import type { Conversation } from "../conversation/conversation.ts";
import { StandIns } from "../conversation/stand-ins.ts";
import { createProtector } from "../protect/protector.ts";
import { mapStrings } from "../value/leaves.ts";
import type { Value } from "../value/value.ts";

const MAX_TOOLS = 1000;

/**
 * The values of `enum` and `const` in input schemas. A model has to be able to send them, so one is hidden only in a way
 * that is undone: by its pseudonym or, for a secret, by a stand-in that only its own tool gets restored.
 */
export class SchemaChoices {
  private readonly standInsByTool = new LRUCache<string, StandIns>({ max: MAX_TOOLS });
  private readonly secrets = createProtector({ detect: ["secret"] });

  constructor(private readonly conversation: Conversation) {}

  shown(choice: string, tool: string): string {
    const { conversation, standInsByTool } = this;
    const hidden = conversation.redactor.text(choice);
    if (hidden === choice || conversation.restoreArguments(hidden) === choice) return hidden;
    if (this.secrets.protect(choice) === choice) return choice;
    const standIns = standInsByTool.get(tool) ?? new StandIns();
    standInsByTool.set(tool, standIns);
    return standIns.of(choice);
  }

  hasStandIns(tool: string): boolean {
    return this.standInsByTool.has(tool);
  }

  restore(args: Value, tool: string): Value {
    const standIns = this.standInsByTool.get(tool);
    return standIns ? mapStrings(args, (text) => standIns.sourceOf(text) ?? text) : args;
  }
}
