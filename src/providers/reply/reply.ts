import type { Conversation, RestoreScope } from "../../conversation/conversation.ts";
import { MORE } from "../../conversation/more/hint.ts";
import { writeJson } from "../../formats/json/write.ts";
import { bytesOf, textOf } from "../../formats/spool.ts";
import { mayHoldAnySpelling } from "../../protect/restore/respelled.ts";
import { mapLeaves } from "../../value/leaves.ts";
import { equal, isObject, type JsonObject, keysOf, type Value } from "../../value/value.ts";
import type { Memory, StoppedCall } from "../memory.ts";
import { type Origin, type Originals, originOf, textBefore } from "../originals.ts";
import type { Protocol } from "../protocol.ts";
import { objectIn } from "../request/body.ts";
import type { Scope } from "../scope.ts";
import { type ArgumentsPlace, contentsOf, type Shape, type ToolCall } from "../shape.ts";
import { Ending } from "./ending.ts";
import { ReasoningStream } from "./reasoning-stream.ts";
import { type ChunkRestorer, TextStream } from "./text-stream.ts";

/** What all replies of one wrapper share. */
export interface ReplyContext {
  conversation: Conversation;
  memory: Memory;
  originals: Originals;
  editing: boolean;
}

type Call = Omit<ArgumentsPlace, "kind" | "slot">;

/** Clients split a text at these, and send what was between them back as reasoning. */
const REASONING_TAG = /<\/?(?:think|thinking|thought|reasoning)>/;
const AS_IT_COMES = { push: (chunk: string): string => chunk };

/** Restores one reply within the scope of its request, and stops the calls that must not reach their tools. */
export class Reply {
  /** Whether a call can be judged only once it is whole, and so has to be held until then. */
  readonly checksCalls: boolean;
  /** Where the provider holds a streamed reply, if that is not under the id with which the stream began. */
  lastAttemptId: string | undefined;
  /** The number of the last event that the client has, where it asks for the rest of a stream. */
  resumesAfter: number | undefined;
  readonly ending: Ending;
  /** Stand-ins need a call's parsed arguments, and so do escapes, which a later member may decide. */
  private readonly restoresWhole: boolean;
  private readonly calls = new Map<string, ToolCall>();
  private readonly stopped = new Map<string, StoppedCall>();
  /** The turns that have taken in what the request held. */
  private readonly extended = new Set<string>();

  constructor(
    private readonly context: ReplyContext,
    readonly protocol: Protocol,
    readonly scope: Scope,
    /** As it was sent. */
    readonly request: JsonObject,
    /** Of what the provider holds, where the request's path names one. */
    readonly idInPath = "",
  ) {
    const needsEscapes = (pseudonym: string): boolean => context.conversation.needsEscapes(pseudonym);
    const { restores } = context.conversation.options;
    this.restoresWhole = context.editing || (restores && scope.holdsAny(needsEscapes));
    this.checksCalls = this.restoresWhole || scope.hasTraces;
    const warn = (message: string): void => context.conversation.warnOnce(message);
    this.ending = new Ending(scope, context.originals, protocol.finished, warn);
  }

  /** Restores, in place, all that a shape names, and remembers how the provider wrote it. */
  restore(body: JsonObject, shape: Shape): JsonObject {
    for (const place of contentsOf(body, shape).places) {
      const { value, set } = place.slot;
      if (place.kind === "arguments") set(this.arguments(place, value));
      else if (place.kind === "prose") set(this.prose(value as string));
      else if (place.kind === "result")
        for (const text of place.texts) text.set(this.prose(text.value as string, originOf(place)));
      else if (place.kind === "text") set(this.restored(value as string));
      else if (place.kind === "data")
        set(mapLeaves(value, (leaf) => (typeof leaf === "string" ? this.restored(leaf) : leaf)));
      else this.context.originals.rememberUnchanged(originOf(place), value);
    }
    return body;
  }

  /** Where an offset into the model's prose lies once that is restored. Offsets count code points. */
  offsetIn(written: string, offset: number): number {
    const before = textBefore(written, offset);
    const restored = this.restored(before);
    if (restored !== before) this.context.originals.rememberOffset(restored, offset);
    return offset + [...restored].length - [...before].length;
  }

  /** The same for an offset that counts the bytes of UTF-8. */
  byteOffsetIn(written: string, offset: number): number {
    const before = textOf(bytesOf(written).subarray(0, offset));
    return offset + bytesOf(this.restored(before)).length - bytesOf(before).length;
  }

  proseStream(): TextStream {
    const restorer = this.context.conversation.replyRestorer(this.scope, this.scope.prefill) ?? AS_IT_COMES;
    return new TextStream(restorer, (text) => this.prose(text), this.ending);
  }

  argumentsStream(call: ToolCall, isJsonText: boolean): TextStream {
    const whole = (text: string): string => this.arguments({ ...call, isJsonText }, text) as string;
    return new TextStream(this.checksCalls ? undefined : this.codeRestorer(call), whole, this.ending);
  }

  reasoningStream(): ReasoningStream {
    return new ReasoningStream(this.context.originals);
  }

  /** What is said in the place of a whole call, if it is stopped. */
  noticeFor(item: JsonObject, shape: Shape): string | undefined {
    const call = this.stoppedCall(item, shape);
    return call && `${call.tool} was not called: ${call.reason}`;
  }

  /** For calls that the provider expects no result for, or has been sent one. Default: all. */
  forgetStoppedCalls(ids = [...this.stopped.keys()]): void {
    for (const id of ids) this.stopped.delete(id);
  }

  /** Judges a whole call, as the model wrote it, and gives it if it is stopped. */
  stoppedCall(item: JsonObject, shape: Shape): StoppedCall | undefined {
    if (!this.checksCalls) return undefined;
    for (const place of contentsOf(item, shape).places) {
      if (place.kind !== "arguments" || place.tool === MORE) continue;
      const { id, tool, slot, isJsonText } = place;
      const args = (isJsonText && objectIn(slot.value as string)) || slot.value;
      // A stream repeats its calls at its end.
      const known = this.stopped.get(id);
      const reason =
        known && equal(known.item, item)
          ? known.reason
          : this.context.conversation.refusalOf(args, this.scope.guard, this.scopeOf(tool));
      if (reason === undefined) continue;
      this.stopped.set(id, { id, tool, item, reason });
      return this.stopped.get(id);
    }
    return undefined;
  }

  /** Remembers this turn under the id by which a later request can continue it. It may be called again. */
  rememberTurn(id: string): void {
    const { scope } = this;
    const { turns } = this.context.memory;
    // Fetching such a reply by its id gives only its first attempt.
    if (id === "" || (id === this.idInPath && turns.get(id)?.lastAttemptId)) return;
    // Other requests may have added to a conversation since this one began.
    const known = scope.turnOf(id) && turns.get(id);
    const { earlier = scope.continued, imprints = [], calls = [], stopped = [], lastAttemptId } = known ?? {};
    const isNew = (call: ToolCall): boolean => !calls.some(({ id, tool }) => id === call.id && tool === call.tool);
    const answered = this.idInPath === "" ? scope.unansweredCalls.map((call) => call.id) : [];
    const newlyStopped = [...this.stopped.values()].filter(isNew);
    const newCalls = [...this.calls.values()].filter(isNew).concat(newlyStopped.map(({ id, tool }) => ({ id, tool })));
    turns.set(id, {
      earlier,
      imprints: known && this.extended.has(id) ? imprints : imprints.concat(scope.imprints),
      calls: calls.concat(newCalls),
      stopped: stopped.filter((call) => !answered.includes(call.id)).concat(newlyStopped),
      lastAttemptId: this.lastAttemptId ?? lastAttemptId,
    });
    this.extended.add(id);
  }

  /** Remembers an item of the reply, not yet restored, which a later request may name in place of its content. */
  rememberItem(id: string, item: JsonObject, call?: ToolCall): void {
    const { memory, originals } = this.context;
    const pseudonyms = originals.pseudonymsIn(writeJson(item)).filter(this.scope.allows);
    const stopped = call && this.stopped.get(call.id);
    const calls = call ? [call] : [];
    if (id === "") return;
    memory.turns.set(id, { earlier: [], imprints: [{ pseudonyms }], calls, stopped: stopped ? [stopped] : [] });
  }

  /** Remembers a summary that will take the place of all that the model has seen. */
  rememberSummary(id: string): void {
    if (id === "") return;
    this.context.memory.turns.set(id, { earlier: [], imprints: this.scope.allImprints(), calls: [], stopped: [] });
  }

  private scopeOf(tool: string): RestoreScope {
    return { allows: this.scope.allows, activity: this.scope.activity, tool };
  }

  private restored(text: string, prefill?: string): string {
    if (!mayHoldAnySpelling(text)) return text;
    return this.context.conversation.replyRestorer(this.scope, prefill)?.push(text, true) ?? text;
  }

  private prose(written: string, origin: Origin = "prose"): string {
    const cut = this.ending.cutDigits(written);
    const restored = this.restored(written.slice(0, written.length - cut.length), this.scope.prefill) + cut;
    this.remember(origin, written, restored);
    const [parts, restoredParts] = [written.split(REASONING_TAG), restored.split(REASONING_TAG)];
    if (parts.length > 1 && parts.length === restoredParts.length) {
      for (const [index, part] of parts.entries()) this.remember(origin, part, restoredParts[index]);
    }
    return restored;
  }

  /** `tamis_more` searches the protected result, so its arguments keep their pseudonyms. */
  private codeRestorer({ tool }: ToolCall): ChunkRestorer {
    if (tool === MORE) return AS_IT_COMES;
    return this.context.conversation.argumentsRestorer(this.scopeOf(tool)) ?? AS_IT_COMES;
  }

  private arguments(call: Call, written: Value): Value {
    const { id, tool, isForScript, isJsonText } = call;
    this.calls.set(`${id} ${tool}`, { id, tool, isForScript });
    const cut = typeof written === "string" ? this.ending.cutDigits(written) : "";
    const restored =
      cut === ""
        ? this.restoredArguments(call, written)
        : `${this.restoredArguments(call, (written as string).slice(0, -cut.length))}${cut}`;
    // Clients parse arguments, and may write them anew.
    const read = (args: Value): Value => (isJsonText && objectIn(args as string)) || args;
    const [given, got] = [read(written), read(restored)];
    this.rememberLeaves(`call ${id}`, given, got);
    const { originals } = this.context;
    if (equal(given, got)) originals.rememberUnchanged(`arguments ${id}`, got);
    else originals.rememberRestored(`arguments ${id}`, typeof written === "string" ? written : writeJson(written), got);
    return restored;
  }

  private restoredArguments(call: Call, written: Value): Value {
    const { tool, isJsonText } = call;
    const { conversation } = this.context;
    const parsed = isJsonText ? objectIn(written as string) : undefined;
    const args = parsed ?? written;
    // The same as its stream gives, with each number as it was spelt.
    if (typeof written === "string" && !this.restoresWhole) {
      const text = this.codeRestorer(call).push(written, true);
      if (text !== written) conversation.redactor.learnRestored(args);
      return text;
    }
    const scope = this.scopeOf(tool);
    const restored = tool === MORE ? args : conversation.restoreArguments(args, scope, typeof args === "string");
    if (equal(restored, args)) return written;
    return parsed ? writeJson(restored) : restored;
  }

  /** For arguments that come back edited. A string's escapes depend on its key and its neighbours, so each is taken from the whole restored value. */
  private rememberLeaves(origin: Origin, written: Value, restored: Value): void {
    if (typeof written === "string") this.rememberLeaf(origin, written, restored);
    else if (Array.isArray(written) && Array.isArray(restored)) {
      for (const [index, item] of written.entries()) this.rememberLeaves(origin, item, restored[index]);
    } else if (isObject(written) && isObject(restored)) {
      const [keys, restoredKeys] = [keysOf(written), keysOf(restored)];
      if (keys.length !== restoredKeys.length) return;
      for (const [index, key] of keys.entries()) {
        this.rememberLeaf(origin, key, restoredKeys[index]);
        this.rememberLeaves(origin, written[key], restored[restoredKeys[index]]);
      }
    }
  }

  private rememberLeaf(origin: Origin, written: string, restored: Value): void {
    const { originals } = this.context;
    if (originals.anySpellingsIn(written).length > 0) originals.rememberRestored(origin, written, restored);
  }

  private remember(origin: Origin, written: string, restored: string): void {
    if (written === restored) this.context.originals.rememberUnchanged(origin, written);
    else this.context.originals.rememberRestored(origin, written, restored);
  }
}
