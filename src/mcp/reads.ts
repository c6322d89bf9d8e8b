/** Lists what protecting a server's message is going to read, so that recognizers are asked about all of it together. */

import { type JsonObject, objectOr, type Value, withMembers } from "../value/value.ts";
import { contentsOf } from "./contents.ts";
import type { Context } from "./fields.ts";
import { BLOCK, protectCall, protectEnvelope, protectResult, protectToolResult } from "./protocol.ts";

/** A context that notes each value, and protects none. What a field gives with it must never be used. */
class Reads implements Context {
  readonly values: Value[] = [];
  private readonly note = <T extends Value>(value: T): T => {
    this.values.push(value);
    return value;
  };
  readonly redactor = { isActive: true, value: this.note, data: this.note, document: this.note, text: this.note };
  readonly choice = this.note;
  readonly uri = this.note;

  taskResult(result: Value): Value {
    const { content, structuredContent, toolResult } = objectOr(result);
    const { originals, sources } = contentsOf(Array.isArray(content) ? content : [], structuredContent);
    BLOCK(originals, this, {});
    for (const { keys } of sources) if (keys) this.note(keys);
    if (toolResult !== undefined) this.note(toolResult);
    const withoutContent = { content: undefined, structuredContent: undefined, toolResult: undefined };
    return protectToolResult(withMembers(objectOr(result), withoutContent), this);
  }
}

export function readsOfCall(call: JsonObject): Value[] {
  const reads = new Reads();
  protectCall(call, reads);
  return reads.values;
}

/** @param method That of the request, if it is known. */
export function readsOfResponse(response: JsonObject, method: string | undefined): Value[] {
  const reads = new Reads();
  const { result } = response;
  protectEnvelope(response, reads);
  if (result === undefined || method === undefined) return reads.values;
  if (method === "tools/call" || method === "tasks/result") reads.taskResult(result);
  else protectResult(method, result, reads);
  return reads.values;
}
