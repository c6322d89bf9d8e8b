import { LRUCache } from "lru-cache";
import type { Conversation } from "../conversation/conversation.ts";
import { MORE } from "../conversation/more/hint.ts";
import { MORE_TOOL } from "../conversation/more/request.ts";
import type { Redactor } from "../conversation/redactor.ts";
import { MIN_BUDGET_TOKENS } from "../conversation/result-budget.ts";
import { WriteBackGuard } from "../conversation/write-back.ts";
import { TamisError } from "../value/errors.ts";
import { type JsonObject, objectOr, type Value, withMembers } from "../value/value.ts";
import { textBlock } from "./contents.ts";
import type { Context } from "./fields.ts";
import { type SchemaPolicy, withSchemaPolicy } from "./tool-list.ts";
import { ToolResults } from "./tool-result.ts";

const MAX_TASKS = 10_000;

export const toolError = (message: string): JsonObject => ({ content: [textBlock(message)], isError: true });

/** A server's tools as the client sees them: their list, their results, and the one that the proxy adds. */
export class Tools implements Context {
  readonly redactor: Redactor;
  private readonly results: ToolResults;
  private readonly guard = new WriteBackGuard();
  private readonly schemaPolicy: SchemaPolicy;
  /** The tool that each task runs. */
  private readonly tasks = new LRUCache<string, string>({ max: MAX_TASKS });
  private readonly readOnlyTools = new Set<Value>();
  /** True where the server is another proxy. */
  private serverHasMore = false;

  constructor(
    private readonly conversation: Conversation,
    keepStructured = false,
  ) {
    const { redactor, budget } = conversation;
    if (keepStructured && budget && budget.tokens < 2 * MIN_BUDGET_TOKENS) {
      throw new TamisError(
        "option",
        `The budget must be ${2 * MIN_BUDGET_TOKENS} tokens or more, to leave room for a hint.`,
      );
    }
    this.redactor = redactor;
    this.results = new ToolResults(conversation, this.guard, this, keepStructured);
    this.schemaPolicy = !keepStructured ? "remove" : redactor.isActive || budget ? "loosen" : "keep";
  }

  /** One page of `tools/list`. The added tool goes on the first, which is all that some clients read. */
  list(page: Value, isFirst: boolean): Value {
    const { tools } = objectOr(page);
    if (!Array.isArray(tools)) return page;
    const offersMore = this.conversation.budget !== undefined;
    const listed = tools.filter((tool) => !offersMore || objectOr(tool).name !== MORE);
    this.serverHasMore ||= listed.length < tools.length;
    for (const { name, annotations } of tools.map(objectOr)) {
      if (objectOr(annotations).readOnlyHint === true) this.readOnlyTools.add(name);
      else this.readOnlyTools.delete(name);
    }
    const adapted = listed.map((tool) => withSchemaPolicy(tool, this.schemaPolicy));
    return withMembers(page as JsonObject, { tools: offersMore && isFirst ? [...adapted, MORE_TOOL] : adapted });
  }

  /** The result of a call that the proxy answers itself, or `undefined` for one that is the server's. */
  answer({ name, arguments: given }: JsonObject): JsonObject | undefined {
    const { conversation } = this;
    const args = objectOr(given);
    if (!conversation.more || name !== MORE) {
      const refusal = this.readOnlyTools.has(name) ? undefined : conversation.refusalOf(args, this.guard);
      return refusal === undefined ? undefined : toolError(refusal);
    }
    if (this.serverHasMore && !conversation.more.knows(args)) return undefined;
    const { texts, isError } = conversation.answerMore(args);
    return isError ? toolError(texts[0]) : { content: texts.map(textBlock) };
  }

  result(result: Value, tool: string | undefined): JsonObject {
    const { task, taskId = objectOr(task).taskId } = objectOr(result);
    if (typeof taskId === "string" && tool !== undefined) this.tasks.set(taskId, tool);
    return this.results.prepare(result, tool);
  }

  taskResult(result: Value, taskId: Value | undefined): JsonObject {
    try {
      return this.result(result, this.tasks.get(String(taskId)));
    } catch (error) {
      const { resultType } = objectOr(result);
      return withMembers(toolError(this.conversation.withhold(error)), { resultType: resultType && "complete" });
    }
  }
}
