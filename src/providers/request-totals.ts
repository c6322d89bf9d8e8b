import { LRUCache } from "lru-cache";
import type { Counter } from "../tokens/count.ts";
import { isContainer, keysOf, type Value } from "../value/value.ts";

/** The requests to models, of all users. */
export interface RequestsReport {
  /** Those that programs made, whether or not they were sent on. */
  total: number;
  /** Those that were not sent on, since they couldn't be protected. Those to other endpoints count here too. */
  refused: number;
  /** Those that tamis added, to let a model try again after a stopped call. */
  retries: number;
  /** Of whole requests with their history, as the programs made them and as they were sent. Retries add to `output`. */
  tokens: { input: number; output: number; saved: number };
}

const MAX_CACHED_CHARACTERS = 16 * 1024 * 1024;
/** What an entry is taken to cost besides its text. */
const ENTRY_CHARACTERS = 100;
/** Counting all of a longer text would hold its request up for seconds, so its beginning stands for the rest. */
const MAX_COUNTED_CHARACTERS = 1024 * 1024;
/** Images, signatures and encrypted reasoning, which no provider reads as text. */
const BINARY = /^(?:data:[\w.+/;=-]*,|[\w+/=-]{256})/;

export class RequestTotals {
  total = 0;
  refused = 0;
  private retries = 0;
  private input = 0;
  private output = 0;
  /** Each request repeats the texts of the one before. */
  private cache: LRUCache<string, number> | undefined;

  /** @param count Without it, tokens are not counted. */
  constructor(readonly count: Counter | undefined) {}

  /** The tokens in the keys and strings of a body. How a provider frames them is not known. */
  tokensIn(value: Value): number {
    if (!this.count) return 0;
    if (typeof value === "string") return this.tokensInText(value, this.count);
    if (!isContainer(value)) return 0;
    const parts = Array.isArray(value) ? value : keysOf(value).flatMap((key) => [key, value[key]]);
    return parts.reduce((sum: number, part) => sum + this.tokensIn(part), 0);
  }

  /** @param tokensMade Of the request as the program made it. */
  addTokens(tokensMade: number, sent: Value): void {
    this.input += tokensMade;
    this.output += this.tokensIn(sent);
  }

  addRetry(sent: Value): void {
    this.retries++;
    this.addTokens(0, sent);
  }

  report(): RequestsReport {
    const { total, refused, retries, input, output } = this;
    return { total, refused, retries, tokens: { input, output, saved: input - output } };
  }

  private tokensInText(text: string, count: Counter): number {
    if (text === "" || (BINARY.test(text) && !/\s/.test(text))) return 0;
    const counted = text.slice(0, MAX_COUNTED_CHARACTERS);
    this.cache ??= new LRUCache({
      maxSize: MAX_CACHED_CHARACTERS,
      sizeCalculation: (_, key) => key.length + ENTRY_CHARACTERS,
    });
    let tokens = this.cache.get(counted);
    if (tokens === undefined) {
      tokens = count(counted);
      // A slice would keep the whole body that it came from alive.
      this.cache.set(structuredClone(counted), tokens);
    }
    return Math.round((tokens * text.length) / counted.length);
  }
}
