import type { Conversation } from "../../conversation/conversation.ts";
import { MORE } from "../../conversation/more/hint.ts";
import { writeJson } from "../../formats/json/write.ts";
import { bytesOf, textOf } from "../../formats/spool.ts";
import { mayHoldAnySpelling } from "../../protect/restore/respelled.ts";
import type { TextRestorer } from "../../protect/restore/restore.ts";
import { mapLeaves } from "../../value/leaves.ts";
import { equal, isObject, type JsonObject, keysOf, type Value } from "../../value/value.ts";
import type { Memory, StoppedCall, Turn } from "../memory.ts";
import type { Origin, Originals } from "../originals.ts";
import { objectIn } from "../request/body.ts";
import type { Scope } from "../scope.ts";
import { type ArgumentsPlace, contentsOf, type Shape, type ToolCall } from "../shape.ts";

/** What all replies of one wrapper share. */
export interface ReplyContext {
  conversation: Conversation;
  memory: Memory;
  originals: Originals;
  editing: boolean;
}

/** A text that comes in chunks. `push` and `end` give as much of the restored text as is certain. */
export interface TextStream {
  push(chunk: string): string;
  end(): string;
  /** The text so far, as the model wrote it. */
  readonly written: string;
}

/** Without a restorer, all is held until the end. @param whole Restores the whole text. */
function textStream(restorer: Pick<TextRestorer, "push"> | undefined, whole: (text: string) => string): TextStream {
  const stream = {
    written: "",
    push(chunk: string): string {
      stream.written += chunk;
      return restorer?.push(chunk, false) ?? "";
    },
    end(): string {
      const restored = whole(stream.written);
      return restorer ? restorer.push("", true) : restored;
    },
  };
  return stream;
}

const AS_IT_COMES = { push: (chunk: string): string => chunk };

/** Restores one reply within the scope of its request, and stops the calls that must not reach their tools. */
export class Reply {
  /** Whether a call can be judged only once it is whole, and so has to be held until then. */
  readonly checksCalls: boolean;
  /** Where the provider holds a streamed reply, if that is not under the id with which the stream began. */
  lastAttemptId: string | undefined;
  /** Stand-ins need a call's parsed arguments, and so do escapes, which a later member may decide. */
  private readonly restoresWhole: boolean;
  private readonly calls = new Map<string, ToolCall>();
  private readonly stopped = new Map<string, StoppedCall>();

  constructor(
    private readonly context: ReplyContext,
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
  }

  /** Restores, in place, all that a shape names. */
  restore(body: JsonObject, shape: Shape): JsonObject {
    for (const place of contentsOf(body, shape).places) {
      const { value, set } = place.slot;
      if (place.kind === "arguments") set(this.arguments(place, value));
      else if (place.kind === "prose") set(this.prose(value as string));
      else if (place.kind === "text") set(this.restored(value as string));
      else if (place.kind === "data")
        set(mapLeaves(value, (leaf) => (typeof leaf === "string" ? this.restored(leaf) : leaf)));
    }
    return body;
  }

  /** Where an offset into the model's prose lies once that is restored. Offsets count code points. */
  offsetIn(written: string, offset: number): number {
    const before = [...written].slice(0, offset).join("");
    return offset + [...this.restored(before)].length - [...before].length;
  }

  /** The same for an offset that counts the bytes of UTF-8. */
  byteOffsetIn(written: string, offset: number): number {
    const before = textOf(bytesOf(written).subarray(0, offset));
    return offset + bytesOf(this.restored(before)).length - bytesOf(before).length;
  }

  proseStream(): TextStream {
    return textStream(this.context.conversation.replyRestorer(this.scope) ?? AS_IT_COMES, (text) => this.prose(text));
  }

  argumentsStream(call: ToolCall, isJsonText: boolean): TextStream {
    const whole = (text: string): string => this.arguments({ ...call, isJsonText }, text) as string;
    return textStream(this.checksCalls ? undefined : this.codeRestorer(call), whole);
  }

  /** What is said in the place of a whole call, if it is stopped. */
  noticeFor(item: JsonObject, shape: Shape): string | undefined {
    const call = this.stoppedCall(item, shape);
    return call && `${call.tool} was not called: ${call.reason}`;
  }

  /** For calls whose results the provider has been sent. */
  forgetStoppedCalls(): void {
    this.stopped.clear();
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
          : this.context.conversation.refusalOf(args, this.scope.guard, { allows: this.scope.allows, tool });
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
    const { lastAttemptId } = this;
    const outcome = { calls: [...this.calls.values()], stopped: [...this.stopped.values()], lastAttemptId };
    const before = scope.continued.includes(id) ? scope.turnOf(id) : undefined;
    const turn: Turn = before
      ? { ...outcome, earlier: before.earlier, imprints: before.imprints.concat(scope.imprints) }
      : { ...outcome, earlier: scope.continued, imprints: scope.imprints };
    turns.set(id, turn);
  }

  /** Remembers an item of the reply, not yet restored, which a later request may name in place of its content. */
  rememberItem(id: string, item: JsonObject, callId: string, tool: string): void {
    const { memory, originals } = this.context;
    const pseudonyms = originals.pseudonymsIn(writeJson(item)).filter(this.scope.allows);
    const stopped = this.stopped.get(callId);
    const calls = callId === "" ? [] : [{ id: callId, tool }];
    if (id === "") return;
    memory.turns.set(id, { earlier: [], imprints: [{ pseudonyms }], calls, stopped: stopped ? [stopped] : [] });
  }

  /** Remembers a summary that will take the place of all that the model has seen. */
  rememberSummary(id: string): void {
    if (id === "") return;
    this.context.memory.turns.set(id, { earlier: [], imprints: this.scope.allImprints(), calls: [], stopped: [] });
  }

  private restored(text: string): string {
    if (!mayHoldAnySpelling(text)) return text;
    return this.context.conversation.replyRestorer(this.scope)?.push(text, true) ?? text;
  }

  private prose(written: string): string {
    const restored = this.restored(written);
    this.rememberOriginal("prose", written, restored);
    return restored;
  }

  /** `tamis_more` searches the protected result, so its arguments keep their pseudonyms. */
  private codeRestorer({ tool }: ToolCall): Pick<TextRestorer, "push"> {
    if (tool === MORE) return AS_IT_COMES;
    return this.context.conversation.argumentsRestorer({ allows: this.scope.allows, tool }) ?? AS_IT_COMES;
  }

  private arguments(call: Omit<ArgumentsPlace, "kind" | "slot">, written: Value): Value {
    const { id, tool, isJsonText } = call;
    const { conversation } = this.context;
    this.calls.set(id, { id, tool });
    const parsed = isJsonText ? objectIn(written as string) : undefined;
    const args = parsed ?? written;
    // The same as its stream gives, with each number as it was spelt.
    if (typeof written === "string" && !this.restoresWhole) {
      const text = this.codeRestorer(call).push(written, true);
      if (text !== written) conversation.redactor.learnRestored(args);
      this.rememberLeaves(`call ${id}`, args, (parsed && objectIn(text)) ?? text);
      return text;
    }
    const scope = { allows: this.scope.allows, tool };
    const restored = tool === MORE ? args : conversation.restoreArguments(args, scope, typeof args === "string");
    this.rememberLeaves(`call ${id}`, args, restored);
    if (equal(restored, args)) return written;
    return parsed ? writeJson(restored) : restored;
  }

  /** A string's escapes depend on its key and its neighbours, so each is taken from the whole restored value. */
  private rememberLeaves(origin: Origin, written: Value, restored: Value): void {
    if (typeof written === "string") this.rememberOriginal(origin, written, restored);
    else if (Array.isArray(written) && Array.isArray(restored)) {
      for (const [index, item] of written.entries()) this.rememberLeaves(origin, item, restored[index]);
    } else if (isObject(written) && isObject(restored)) {
      const [keys, restoredKeys] = [keysOf(written), keysOf(restored)];
      if (keys.length !== restoredKeys.length) return;
      for (const [index, key] of keys.entries()) {
        this.rememberOriginal(origin, key, restoredKeys[index]);
        this.rememberLeaves(origin, written[key], restored[restoredKeys[index]]);
      }
    }
  }

  private rememberOriginal(origin: Origin, written: string, restored: Value): void {
    const { originals } = this.context;
    const found = originals.anySpellingsIn(written);
    if (found.length === 0) return;
    const left = new Set(originals.anySpellingsIn(writeJson(restored)));
    const pseudonyms = [...new Set(found)].filter((pseudonym) => !left.has(pseudonym));
    originals.remember(origin, restored, written, { pseudonyms });
  }
}
