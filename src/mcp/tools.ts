import { LRUCache } from "lru-cache";
import type { Conversation } from "../conversation/conversation.ts";
import { hiddenNumberTest } from "../conversation/hidden-numbers.ts";
import { MORE } from "../conversation/more/hint.ts";
import { MORE_TOOL } from "../conversation/more/request.ts";
import type { Redactor } from "../conversation/redactor.ts";
import { MIN_BUDGET_TOKENS } from "../conversation/result-budget.ts";
import { type Copyable, copyableSet, type WorkState } from "../conversation/workers.ts";
import { type Traces, WriteBackGuard } from "../conversation/write-back.ts";
import { TamisError } from "../value/errors.ts";
import { type JsonObject, objectOr, type Value, withMembers } from "../value/value.ts";
import { isBareJson, parsesFirstText, withEmptyStructure } from "./bare-json.ts";
import { textBlock } from "./contents.ts";
import type { Context } from "./fields.ts";
import { METHOD_NOT_FOUND } from "./json-rpc.ts";
import { SchemaChoices } from "./schema-choices.ts";
import { type SchemaPolicy, withLooseInput, withSchemaPolicy } from "./tool-list.ts";
import { type StructuredPolicy, ToolResults } from "./tool-result.ts";
import type { Uris } from "./uris.ts";

const MAX_TASKS = 10_000;

/** MCP Apps names a tool's page under `ui`. Its first draft and OpenAI's Apps SDK have flat keys. */
function hasApp(meta: JsonObject): boolean {
  return typeof (objectOr(meta.ui).resourceUri ?? meta["ui/resourceUri"] ?? meta["openai/outputTemplate"]) === "string";
}

export const toolError = (message: string): JsonObject => ({ content: [textBlock(message)], isError: true });

/** A server's tools as the client sees them: their list, their results, and the one that the proxy adds. */
export class Tools implements Context {
  readonly redactor: Redactor;
  private readonly results: ToolResults;
  readonly guard = new WriteBackGuard();
  private readonly choices: SchemaChoices;
  /** The tool that each task runs. */
  private readonly tasks = new LRUCache<string, string>({ max: MAX_TASKS });
  private readonly readOnlyTools = new Set<Value>();
  /** The tools that have an MCP Apps interface, which is drawn from their structured content. */
  private readonly appTools = new Set<Value>();
  private readonly clientTraits = new Set<"showsApps" | "parsesFirstText">();
  private serverNamesNoTools = false;
  /** True where the server is another proxy. */
  private serverHasMore = false;

  constructor(
    private readonly conversation: Conversation,
    private readonly uris: Uris,
    private readonly keepStructured = false,
  ) {
    const { redactor, budget } = conversation;
    if (keepStructured && budget && budget.tokens < 2 * MIN_BUDGET_TOKENS) {
      throw new TamisError(
        "option",
        `The budget must be ${2 * MIN_BUDGET_TOKENS} tokens or more, to leave room for a hint.`,
      );
    }
    this.redactor = redactor;
    this.results = new ToolResults(conversation, this.guard, (tool) => this.contextOf(tool));
    this.choices = new SchemaChoices(conversation);
  }

  /** What the work on a message reads and changes, unless that is a greeting or a list of tools. */
  get state(): WorkState {
    const { guard, choices } = this;
    const tasks: Copyable<[taskId: string, tool: string]> = {
      contents: () => [...this.tasks.entries()].reverse(),
      take: (task) => void this.tasks.set(...task),
    };
    const traces: Copyable<Partial<Traces>> = { contents: () => guard.contents(), take: (one) => guard.add(one) };
    return {
      given: [copyableSet(this.clientTraits), copyableSet(this.appTools), tasks, choices],
      returned: [tasks, choices, traces],
    };
  }

  /** Reads what a client says of itself, as it begins a session or with each request. */
  noteClient({ capabilities, clientInfo, _meta }: JsonObject): void {
    const { extensions } = objectOr(objectOr(_meta)["io.modelcontextprotocol/clientCapabilities"] ?? capabilities);
    const client = objectOr(_meta)["io.modelcontextprotocol/clientInfo"] ?? clientInfo;
    if (objectOr(extensions)["io.modelcontextprotocol/ui"] !== undefined) this.clientTraits.add("showsApps");
    if (parsesFirstText(client)) this.clientTraits.add("parsesFirstText");
  }

  /** What a server says of itself. A client asks for tools only if that names them, and a cut needs the added one. */
  greeting(result: Value): Value {
    const capabilities = objectOr(objectOr(result).capabilities);
    this.serverNamesNoTools = !capabilities.tools;
    if (!this.serverNamesNoTools || !this.conversation.budget) return result;
    return withMembers(objectOr(result), { capabilities: withMembers(capabilities, { tools: {} }) });
  }

  /** Whether an error for `tools/list` means that the added tool is the only one. A stateless client needs no greeting. */
  areOnlyOwn(error: Value | undefined): boolean {
    if (error === undefined || !this.conversation.budget) return false;
    return this.serverNamesNoTools || objectOr(error).code === METHOD_NOT_FOUND;
  }

  /** For what one tool says, to which its own rules apply too. */
  contextOf(tool: string | undefined): Context {
    return {
      redactor: this.redactor,
      rules: this.redactor.ruleSets.hidingOf(tool),
      choice: (value, owner) => this.choice(value, owner),
      uri: (uri, isTemplate) => this.uri(uri, isTemplate),
      taskResult: (result, taskId) => this.taskResult(result, taskId),
    };
  }

  choice(value: string, tool: string): string {
    return this.choices.shown(value, tool);
  }

  uri(uri: string, isTemplate: boolean): string {
    return this.uris.shown(uri, isTemplate);
  }

  withChoicesRestored(call: JsonObject): JsonObject {
    const args = call.arguments === undefined ? undefined : this.choices.restore(call.arguments, String(call.name));
    return args === call.arguments ? call : withMembers(call, { arguments: args });
  }

  /** One page of `tools/list`. The added tool goes on the first, which is all that some clients read. */
  list(page: Value, isFirst: boolean): Value {
    const { tools } = objectOr(page);
    if (!Array.isArray(tools)) return page;
    const offersMore = this.conversation.budget !== undefined;
    const listed = tools.filter((tool) => !offersMore || objectOr(tool).name !== MORE);
    this.serverHasMore ||= listed.length < tools.length;
    for (const { name, annotations, _meta } of tools.map(objectOr)) {
      if (hasApp(objectOr(_meta))) this.appTools.add(name);
      if (objectOr(annotations).readOnlyHint === true) this.readOnlyTools.add(name);
      else this.readOnlyTools.delete(name);
    }
    const hidesNumber = hiddenNumberTest(this.conversation);
    const adapted = listed
      .map((tool) => withSchemaPolicy(tool, this.schemaPolicyOf(objectOr(tool).name)))
      .map((tool) => (this.takesPseudonyms(tool) ? withLooseInput(tool, hidesNumber) : tool));
    return withMembers(page as JsonObject, { tools: offersMore && isFirst ? [...adapted, MORE_TOOL] : adapted });
  }

  /** The result of a call that the proxy answers itself, or `undefined` for one that is the server's. */
  answer({ name, arguments: given }: JsonObject): JsonObject | undefined {
    const { conversation } = this;
    const args = objectOr(given);
    if (!conversation.more || name !== MORE) {
      const refusal = this.readOnlyTools.has(name)
        ? undefined
        : conversation.refusalOf(args, this.guard, { tool: String(name) });
      return refusal === undefined ? undefined : toolError(refusal);
    }
    if (this.serverHasMore && !conversation.more.knows(args)) return undefined;
    const { texts, isError, traces = {} } = conversation.answerMore(args);
    this.guard.add(traces);
    if (isError) return toolError(texts[0]);
    // The status is never JSON.
    return { content: (isBareJson(texts[0]) ? texts.toReversed() : texts).map(textBlock) };
  }

  result(result: Value, tool: string | undefined): JsonObject {
    const { task, taskId = objectOr(task).taskId } = objectOr(result);
    if (typeof taskId === "string" && tool !== undefined) this.tasks.set(taskId, tool);
    const prepared = this.results.prepare(result, tool, this.structuredPolicyOf(tool));
    return this.clientTraits.has("parsesFirstText") ? withEmptyStructure(prepared) : prepared;
  }

  /** Holds the message of a protected protocol error to the budget, since clients show it to the model as a result. */
  fitError(error: Value | undefined): Value | undefined {
    const { message } = objectOr(error);
    const written = typeof message === "string" ? this.conversation.results.cutDocuments([message]) : undefined;
    if (!written) return error;
    const texts = [...written.texts, written.hint].flatMap((one) => one?.text ?? []);
    return withMembers(objectOr(error), { message: texts.join("\n") });
  }

  taskResult(result: Value, taskId: Value | undefined): JsonObject {
    try {
      return this.result(result, this.tasks.get(String(taskId)));
    } catch (error) {
      const { resultType } = objectOr(result);
      return withMembers(toolError(this.conversation.withhold(error)), { resultType: resultType && "complete" });
    }
  }

  private takesPseudonyms(tool: Value): boolean {
    const { protector, restores } = this.conversation.options;
    return (protector !== undefined && restores) || this.choices.hasStandIns(String(objectOr(tool).name));
  }

  private structuredPolicyOf(tool: Value | undefined): StructuredPolicy {
    const isApp = tool !== undefined && this.appTools.has(tool);
    // A client that shows the app gives its model the text alone.
    if (isApp && this.clientTraits.has("showsApps")) return "uncut";
    return isApp || this.keepStructured ? "keep" : "remove";
  }

  private schemaPolicyOf(tool: Value): SchemaPolicy {
    if (this.structuredPolicyOf(tool) === "remove") return "remove";
    return this.redactor.isActive || this.conversation.budget ? "loosen" : "keep";
  }
}
