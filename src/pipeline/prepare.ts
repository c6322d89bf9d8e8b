import { IN_MEMORY } from "../formats/reader.ts";
import { MemorySpool, pieceDecoder } from "../formats/spool.ts";
import { TamisError } from "../value/errors.ts";
import { ensureRoomToCopy } from "../value/heap.ts";
import { normalize } from "../value/normalize.ts";
import type { PatchOperation } from "../value/pointer.ts";
import { clone, type Value } from "../value/value.ts";
import { checkOptions, type PrepareOptions, type ReadOptions, type TextFormat } from "./options.ts";
import type { Report } from "./report.ts";
import { Run } from "./run.ts";
import { transact } from "./transaction.ts";

export interface Prepared {
  /** What the model gets, with no final line break but that of plain text. */
  text: string;
  format: TextFormat;
  /** The RFC 6902 patch that rules and protection applied. Its paths may name private keys, so don't send it along. */
  patch: PatchOperation[];
  report: Report;
}

/** The input's text or bytes, or `undefined` if it is a value. */
export function sourceOf(input: unknown, { from }: ReadOptions): string | Uint8Array | undefined {
  if (input instanceof Uint8Array || (typeof input === "string" && from !== undefined)) return input;
  if (from === undefined) return undefined;
  throw new TamisError("option", "With the from option, the input must be a string or a Uint8Array.");
}

/** The copy is taken before the first await, after which the caller may change its value. */
async function copyOf(input: unknown, { protector }: PrepareOptions): Promise<Value> {
  ensureRoomToCopy(input);
  try {
    return clone(normalize(input));
  } catch (error) {
    if (!protector) throw error;
    throw (await import("../protect/protector.ts")).withoutSensitiveKeys(protector, error);
  }
}

/** `prepare`, which records the patch only if asked to. */
export async function prepareInMemory(input: unknown, options: PrepareOptions, wantsPatch: boolean): Promise<Prepared> {
  const source = sourceOf(input, options);
  const pieces: string[] = [];
  const patches: PatchOperation[][] = [];
  const patchFor = (stage: number): ((operation: PatchOperation) => void) => {
    patches[stage] ??= [];
    return (operation) => patches[stage].push(operation);
  };
  const value = source === undefined ? await copyOf(input, options) : null;
  const run = await Run.start(options, {
    sizes: IN_MEMORY,
    makeSpool: () => new MemorySpool(),
    emit: (text) => pieces.push(text),
    patchFor: wantsPatch ? patchFor : undefined,
    countsLineBreak: false,
  });
  if (source === undefined) run.take(value);
  else {
    run.push(source);
    if (run.takesWholeFile) await run.load();
    for (const _step of run.end());
  }
  while (run.isWaiting) await transact({}, { once: async () => run.resume() }, run.answers);
  run.finish();
  const decode = pieceDecoder();
  for (const piece of run.rest()) pieces.push(decode(piece));
  const report = run.report();
  const text = pieces.join("");
  return {
    text: report.format === "text" ? text : text.slice(0, text.endsWith("\r\n") ? -2 : -1),
    format: report.format,
    patch: patches.flat(),
    report,
  };
}

/**
 * Gets a document ready for a model: applies the rules, hides what the protector finds, fits the budget and writes
 * the text. The input is never changed.
 *
 * @param input A JavaScript value or, with the `from` option, text or bytes.
 * @example
 * const protector = createProtector({ mode: "pseudonymize" });
 * const { text } = await prepare(orders, { rules, protector, to: "auto", budget: 4000 });
 * @throws {TamisError} If the input, an option or a rule is wrong. There is then no text at all.
 */
export async function prepare(input: unknown, options: PrepareOptions = {}): Promise<Prepared> {
  checkOptions(options);
  // As one string value, JSON text would pass every rule untouched.
  if (typeof input === "string" && options.from === undefined && options.rules?.length && /^\s*[[{]/.test(input)) {
    throw new TamisError(
      "option",
      'The input is a string, which rules can\'t look into. Add from: "json" to have it read.',
    );
  }
  return prepareInMemory(input, options, true);
}
