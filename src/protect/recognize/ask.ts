import { LRUCache } from "lru-cache";
import { detached } from "../../value/detached.ts";
import { TamisError } from "../../value/errors.ts";
import type { Finding } from "../../value/marked.ts";
import { NO_FINDINGS } from "../find/finding.ts";
import { checkReply } from "./check-reply.ts";
import { fault, isFault, type Recognizer } from "./recognizer.ts";

/** One user's recognizers, and what they have said to that user. */
export interface Recognition {
  readonly recognizers: readonly Recognizer[];
  /** By passage. It is made at the first question. */
  history?: LRUCache<string, readonly Finding[]>;
}

const MAX_BATCH_TEXTS = 500;
const MAX_BATCH_CHARACTERS = 50_000;
const TIMEOUT_SECONDS = 30;
const MAX_HISTORY_CHARACTERS = 16 * 1024 * 1024;
/** What an entry of the history, or a finding in it, is taken to cost besides its text. */
const ENTRY_CHARACTERS = 64;

function* batchesOf(passages: string[]): Generator<string[]> {
  let batch: string[] = [];
  let characters = 0;
  for (const passage of passages) {
    if (batch.length === MAX_BATCH_TEXTS || characters + passage.length > MAX_BATCH_CHARACTERS) {
      yield batch;
      batch = [];
      characters = 0;
    }
    batch.push(passage);
    characters += passage.length;
  }
  yield batch;
}

/** The error is not kept as the cause, since it may quote a text. */
function failureOf(subject: string, error: unknown): TamisError {
  if (isFault(error)) return new TamisError("protect", `${subject} ${error.message}`);
  const name = error instanceof Error && /^[A-Za-z]{0,30}Error$/.test(error.name) ? ` (${error.name})` : "";
  return new TamisError("protect", `${subject} failed${name}. Its message is left out, since it may quote the text.`);
}

/** Asks all recognizers at once. The first failure ends the wait, whether or not the others heed their signal. */
async function askEach(
  recognizers: readonly Recognizer[],
  batch: string[],
  caller?: AbortSignal,
): Promise<Finding[][][]> {
  caller?.throwIfAborted();
  const controller = new AbortController();
  const { promise: stopped, reject: stop } = Promise.withResolvers<never>();
  const timer = setTimeout(stop, TIMEOUT_SECONDS * 1000, fault(`timed out after ${TIMEOUT_SECONDS} seconds.`));
  const ask = async (recognizer: Recognizer, index: number): Promise<Finding[][]> => {
    try {
      // It gets a copy, which it may change.
      const reply = recognizer([...batch], { signal: controller.signal });
      return checkReply(await Promise.race([reply, stopped]), batch);
    } catch (error) {
      caller?.throwIfAborted();
      throw failureOf(recognizers.length > 1 ? `Recognizer ${index + 1}` : "The recognizer", error);
    }
  };
  caller?.addEventListener("abort", stop);
  try {
    return await Promise.all(recognizers.map(ask));
  } catch (error) {
    controller.abort(error);
    throw error;
  } finally {
    clearTimeout(timer);
    caller?.removeEventListener("abort", stop);
  }
}

/**
 * Gives each passage with the findings of all recognizers, and adds it to the history.
 * @param signal Ends the wait with its own reason.
 */
export async function* answersTo(
  passages: string[],
  recognition: Recognition,
  signal: AbortSignal | undefined,
): AsyncGenerator<[passage: string, findings: readonly Finding[]]> {
  recognition.history ??= new LRUCache({
    maxSize: MAX_HISTORY_CHARACTERS,
    sizeCalculation: (findings, passage) => passage.length + ENTRY_CHARACTERS * (1 + findings.length),
  });
  for (const batch of batchesOf(passages)) {
    const replies = await askEach(recognition.recognizers, batch, signal);
    for (const [index, passage] of batch.entries()) {
      const found = replies.flatMap((reply) => reply[index]);
      const findings = found.length > 0 ? found : NO_FINDINGS;
      recognition.history.set(detached(passage), findings);
      yield [passage, findings];
    }
  }
}
