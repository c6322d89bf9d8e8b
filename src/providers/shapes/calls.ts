/** Tools' calls and their results. */

import { documentIn } from "../../formats/json/in-text.ts";
import { writeJson } from "../../formats/json/write.ts";
import { isObject, type JsonObject, objectOr, type Value, withMembers } from "../../value/value.ts";
import { contentsOf, type ResultPlace, type Shape, type Slot, type TextBlock, type ToolCall } from "../shape.ts";

/** Records in the place of a result's blocks would pass its rules. */
export const unknownBlock: Shape = (_, contents) => {
  const what = "a tool's result that is not text or known blocks";
  contents.unreadable.push({ what, advice: "Give JSON as a string", isResult: true });
};

/** A tool's arguments. @param callOf Gets the object that holds them. */
export const argumentsOf =
  (callOf: (owner: JsonObject) => ToolCall, isJsonText: boolean): Shape =>
  (slot, { places, calls }) => {
    const call = callOf(slot.owner);
    calls.addCall(call);
    places.push({ kind: "arguments", slot, ...call, isJsonText: isJsonText && typeof slot.value === "string" });
  };

/** Providers refuse a block with no text, and a source's block would lend its title to the texts of the others. */
function withJoinedText(blocks: Value[], content: Shape, textBlock: TextBlock, text: string): Value[] {
  const hasText = (block: Value): boolean => contentsOf(block, content).places.some(({ kind }) => kind === "text");
  return [textBlock(text, blocks.filter(hasText)), ...blocks.filter((block) => !hasText(block))];
}

/** What the object that holds a result says of it. */
interface ResultFacts extends Pick<ResultPlace, "callId" | "isError" | "isForScript"> {
  tool?: string;
  /** A name that tells its call from others with the same id. */
  statedName?: Value;
}

/**
 * A tool's result: all that `content` finds as text.
 * @param textBlock Given where the content may have blocks of plain text.
 */
export const resultOf =
  (describe: (owner: JsonObject) => ResultFacts, content: Shape, textBlock?: TextBlock): Shape =>
  (slot, contents) => {
    const { places, calls } = contents;
    const { callId, tool, isError, isForScript, statedName } = describe(slot.owner);
    const start = places.length;
    contents.answeredCall = callId;
    content(slot, contents);
    const texts: Slot[] = [];
    for (const found of places.splice(start)) {
      if (found.kind === "text") texts.push(found.slot);
      else places.push(found);
    }
    const result: ResultPlace = { kind: "result", slot, texts, callId, tool, isError, isForScript };
    calls.addResult(result, statedName);
    if (texts.length === 0) return;
    const blocks = slot.value;
    if (textBlock && Array.isArray(blocks)) {
      result.join = (text) => slot.set(withJoinedText(blocks, content, textBlock, text));
    }
    places.push(result);
  };

/** Where a result that is an object has the tool's output: under `innerKey`, or else it is the output. */
interface ValueResult extends Pick<ResultPlace, "callId" | "tool" | "isError"> {
  innerKey: string | undefined;
  /** Takes a text that was made of the whole object. */
  outerKey: string;
}

/** A tool's result that has to be an object. Its output is read as JSON text, and is JSON again unless it is rewritten. */
export const resultValueOf =
  (describe: (owner: JsonObject) => ValueResult): Shape =>
  (slot, contents) => {
    const { innerKey, outerKey, ...call } = describe(slot.owner);
    const output = innerKey === undefined ? slot.value : objectOr(slot.value)[innerKey];
    const set = (text: Value): void => {
      const value = typeof output === "string" ? text : (documentIn(text as string) ?? text);
      if (innerKey !== undefined) slot.set(withMembers(objectOr(slot.value), { [innerKey]: value }));
      else slot.set(isObject(value) ? value : { [outerKey]: value });
    };
    const texts = [{ ...slot, value: typeof output === "string" ? output : writeJson(output), set }];
    contents.answeredCall = call.callId;
    contents.places.push({ kind: "result", slot, texts, ...call, ...(innerKey && { wrapped: slot.value }) });
  };
