import { LRUCache } from "lru-cache";
import type { Conversation } from "../conversation/conversation.ts";
import { type StandInStep, StandIns } from "../conversation/stand-ins.ts";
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
    const { conversation } = this;
    const hidden = conversation.redactor.text(choice);
    if (hidden === choice || conversation.restoreArguments(hidden) === choice) return hidden;
    if (this.secrets.protect(choice) === choice) return choice;
    return this.standInsOf(tool).of(choice);
  }

  contents(): [tool: string, StandInStep][] {
    return [...this.standInsByTool].flatMap(([tool, standIns]) =>
      standIns.contents().map((step): [string, StandInStep] => [tool, step]),
    );
  }

  take([tool, step]: [tool: string, StandInStep]): void {
    this.standInsOf(tool).take(step);
  }

  hasStandIns(tool: string): boolean {
    return this.standInsByTool.has(tool);
  }

  restore(args: Value, tool: string): Value {
    const standIns = this.standInsByTool.get(tool);
    return standIns ? mapStrings(args, (text) => standIns.sourceOf(text) ?? text) : args;
  }

  private standInsOf(tool: string): StandIns {
    const standIns = this.standInsByTool.get(tool) ?? new StandIns();
    this.standInsByTool.set(tool, standIns);
    return standIns;
  }
}
