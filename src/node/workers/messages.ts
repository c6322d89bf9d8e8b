import { type ErrorCode, type ErrorDetails, TamisError } from "../../value/errors.ts";

/** A thread's first message. */
export interface Start {
  service: string;
  setup: unknown;
  /** Where the process keeps compiled code, if it does. Each thread has to ask for that itself. */
  compileCache: string | undefined;
}

/** A copy of an error would lose its class and its members. Only a `TamisError` has a code. */
export interface Failure extends Omit<ErrorDetails, "cause"> {
  message: string;
  code?: ErrorCode;
  stack?: string;
}

export type Reply = { answer: unknown } | { failure: Failure };

export function failureOf(error: unknown): Failure {
  if (error instanceof TamisError) return { ...error, message: error.message };
  return error instanceof Error ? { message: error.message, stack: error.stack } : { message: String(error) };
}

export function errorOf({ message, code, stack, ...place }: Failure): Error {
  return code ? new TamisError(code, message, place) : Object.assign(new Error(message), stack && { stack });
}

/** The buffers of all bytes in a message, to be moved with it. Each has to be the sender's alone. */
export function buffersIn(value: unknown): ArrayBuffer[] {
  if (ArrayBuffer.isView(value)) return [value.buffer as ArrayBuffer];
  if (typeof value !== "object" || value === null) return [];
  return (value instanceof Map ? [...value.values()] : Object.values(value)).flatMap(buffersIn);
}

/** Empties those buffers at once. Any that has waited for long would else be freed only by a full collection. */
export function freeBuffersIn(value: unknown): void {
  for (const buffer of buffersIn(value)) buffer.transfer(0);
}
