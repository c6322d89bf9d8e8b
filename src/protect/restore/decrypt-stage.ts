import { TamisError } from "../../value/errors.ts";
import { childPointer, type PatchOperation, pathText, pointerOf, type Step } from "../../value/pointer.ts";
import type { ContainerKind, Sink } from "../../value/sink.ts";
import {
  type Container,
  clone,
  isContainer,
  type JsonObject,
  keysOf,
  setMember,
  type Value,
} from "../../value/value.ts";
import { decryptValue, isEncrypted } from "../cipher/cipher.ts";
import { decryptTextStage } from "../cipher/decrypt-text.ts";

type Patch = (operation: PatchOperation) => void;

class DecryptStage implements Sink {
  /** The place at hand, by the keys of the input. So a member is renamed after its value has been patched. */
  private readonly steps: Step[] = [];
  private readonly frames: { count: number; realKey: string | undefined }[] = [];

  constructor(
    private readonly key: Uint8Array,
    private readonly next: Sink,
    private readonly patch: Patch | undefined,
  ) {}

  whole(value: Value): void {
    this.next.whole(this.value(value));
  }

  open(kind: ContainerKind, key: string | undefined): void {
    const parent = this.frames.at(-1);
    if (parent) this.steps.push(key ?? parent.count++);
    const realKey = key === undefined ? undefined : this.realKey(key);
    this.frames.push({ count: 0, realKey });
    this.next.open(kind, realKey);
  }

  batch(members: Container, size: number): void {
    const frame = this.frames[this.frames.length - 1];
    const offset = frame.count;
    if (Array.isArray(members)) frame.count += members.length;
    this.next.batch(Array.isArray(members) ? this.items(members, offset) : this.members(members), size);
  }

  close(): void {
    const realKey = this.frames.pop()?.realKey;
    const step = this.steps.pop();
    if (realKey !== undefined) this.rename(step as string, realKey);
    this.next.close();
  }

  private value(value: Value): Value {
    if (isContainer(value)) return Array.isArray(value) ? this.items(value, 0) : this.members(value);
    if (typeof value !== "string" || !isEncrypted(value)) return value;
    const real = this.decrypt(value);
    this.patch?.({ op: "replace", path: pointerOf(this.steps), value: clone(real) });
    return real;
  }

  private items(items: Value[], offset: number): Value[] {
    for (let index = 0; index < items.length; index++) {
      this.steps.push(offset + index);
      items[index] = this.value(items[index]);
      this.steps.pop();
    }
    return items;
  }

  private members(object: JsonObject): JsonObject {
    const keys = keysOf(object);
    const result: JsonObject = keys.some(isEncrypted) ? {} : object;
    for (const key of keys) {
      this.steps.push(key);
      const realKey = this.realKey(key);
      if (realKey !== key && (Object.hasOwn(object, realKey) || Object.hasOwn(result, realKey))) {
        throw this.failure("A key decrypts to one that its object already has.");
      }
      setMember(result, realKey, this.value(object[key]));
      this.steps.pop();
      this.rename(key, realKey);
    }
    return result;
  }

  private realKey(key: string): string {
    const real = isEncrypted(key) ? this.decrypt(key) : key;
    if (typeof real === "string") return real;
    throw this.failure("A key decrypts to something other than a string.");
  }

  private rename(from: string, to: string): void {
    if (from === to || !this.patch) return;
    const parent = pointerOf(this.steps);
    this.patch({ op: "move", from: childPointer(parent, from), path: childPointer(parent, to) });
  }

  private decrypt(text: string): Value {
    try {
      return decryptValue(text, this.key);
    } catch (error) {
      throw error instanceof TamisError ? this.failure(error.message) : error;
    }
  }

  private failure(message: string): TamisError {
    const steps = this.steps.map((step) => (typeof step === "string" && isEncrypted(step) ? "ENCRYPTED|…" : step));
    return new TamisError("protect", `At ${pathText(steps)}: ${message}`);
  }
}

/** Decrypts every encrypted value and key, in one pass that changes what it is given. */
export function decryptStage(key: Uint8Array, next: Sink, options: { patch?: Patch; isText?: boolean } = {}): Sink {
  const { patch, isText } = options;
  return isText ? decryptTextStage(key, next, patch) : new DecryptStage(key, next, patch);
}
