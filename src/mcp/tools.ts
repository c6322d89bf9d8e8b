import { compileSelector } from "../jsonpath/select.ts";
import type { Counter } from "../tokens/count.ts";
import { TamisError } from "../value/errors.ts";
import type { JsonObject, Value } from "../value/value.ts";
import { Budget, SMALLEST_BUDGET } from "./budget.ts";
import { textBlock } from "./contents.ts";
import type { Context } from "./fields.ts";
import { objectOr, withMembers } from "./json-rpc.ts";
import { MORE, MORE_TOOL, More } from "./more.ts";
import { PieceWriter, type WriteOptions } from "./piece.ts";
import { Recent } from "./recent.ts";
import type { Sieve } from "./sieve.ts";
import { Store } from "./store.ts";
import { type SchemaPolicy, withSchemaPolicy } from "./tool-list.ts";
import { ToolResults } from "./tool-result.ts";
import type { Totals } from "./totals.ts";

const MOST_TASKS = 10_000;

export interface ToolOptions extends WriteOptions {
  count: Counter;
  budget?: number;
  pin?: string[];
  keepStructured?: boolean;
}

export const toolError = (message: string): JsonObject => ({ content: [textBlock(message)], isError: true });

/** A server's tools as the client sees them: their list, their results, and the one that the proxy adds. */
export class Tools implements Context {
  private readonly results: ToolResults;
  private readonly more: More | undefined;
  private readonly store = new Store();
  private readonly schemaPolicy: SchemaPolicy;
  /** The tool that each task runs. */
  private readonly tasks = new Recent<string>(MOST_TASKS);
  /** True where the server is another proxy. */
  private serverHasMore = false;

  /** @param withhold Reports a result that failed, and gives what the client is told. */
  constructor(
    { count, budget: tokens, pin = [], keepStructured = false, to = "auto", ...layout }: ToolOptions,
    readonly sieve: Sieve,
    private readonly totals: Totals,
    private readonly withhold: (error: unknown) => string,
  ) {
    const smallest = SMALLEST_BUDGET * (keepStructured ? 2 : 1);
    if (tokens !== undefined && tokens < smallest) {
      throw new TamisError("option", `The budget must be ${smallest} tokens or more, to leave room for a hint.`);
    }
    const writer = new PieceWriter({ ...layout, to }, count);
    const pins = pin.map((path) => compileSelector(path));
    const budget = tokens === undefined ? undefined : new Budget(tokens, pins, writer, this.store);
    this.more = budget && new More(budget.tokens, writer, this.store);
    this.results = new ToolResults({ context: this, writer, budget, keepStructured, isAuto: to === "auto", totals });
    this.schemaPolicy = !keepStructured ? "remove" : sieve.isActive || budget ? "loosen" : "keep";
  }

  /** One page of `tools/list`. The added tool goes on the first, which is all that some clients read. */
  list(page: Value, isFirst: boolean): Value {
    const { tools } = objectOr(page);
    if (!Array.isArray(tools)) return page;
    const listed = tools.filter((tool) => !this.more || objectOr(tool).name !== MORE);
    this.serverHasMore ||= listed.length < tools.length;
    const adapted = listed.map((tool) => withSchemaPolicy(tool, this.schemaPolicy));
    return withMembers(page as JsonObject, { tools: this.more && isFirst ? [...adapted, MORE_TOOL] : adapted });
  }

  /** The result of a call that the proxy answers itself, or `undefined` for one that is the server's. */
  answer({ name, arguments: given }: JsonObject): JsonObject | undefined {
    const call = objectOr(given);
    if (!this.more || name !== MORE) return undefined;
    if (this.serverHasMore && this.store.get(String(call.id)) === undefined) return undefined;
    try {
      const texts = this.more.call(call);
      for (const text of texts) this.totals.tokens.output += text.tokens();
      return { content: texts.map(({ text }) => textBlock(text)) };
    } catch (error) {
      return toolError(error instanceof TamisError ? error.message : this.withhold(error));
    }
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
      return withMembers(toolError(this.withhold(error)), { resultType: resultType && "complete" });
    }
  }
}
