import { LRUCache } from "lru-cache";
import type { Workers } from "../conversation/workers.ts";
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

/** The keys and strings of a body that a provider reads as text. */
function textsIn(value: Value): string[] {
  if (typeof value === "string") return value === "" || (BINARY.test(value) && !/\s/.test(value)) ? [] : [value];
  if (!isContainer(value)) return [];
  return (Array.isArray(value) ? value : keysOf(value).flatMap((key) => [key, value[key]])).flatMap(textsIn);
}

export class RequestTotals {
  total = 0;
  refused = 0;
  private retries = 0;
  private input = 0;
  private output = 0;
  /** Each request repeats the texts of the one before. */
  private cache: LRUCache<string, number> | undefined;

  /** @param count Without it, tokens are not counted. */
  constructor(
    readonly count: Counter | undefined,
    private readonly workers?: Workers,
  ) {}

  /** The tokens in the keys and strings of a body. How a provider frames them is not known. */
  async tokensIn(body: Value): Promise<number> {
    if (!this.count) return 0;
    const texts = textsIn(body);
    const beginnings = texts.map((text) => text.slice(0, MAX_COUNTED_CHARACTERS));
    const counts = await this.countsOf(beginnings, this.count);
    const tokensOf = (beginning: string, index: number): number =>
      Math.round(((counts.get(beginning) as number) * texts[index].length) / beginning.length);
    return beginnings.reduce((sum, beginning, index) => sum + tokensOf(beginning, index), 0);
  }

  /** @param tokensMade Of the request as the program made it. */
  async addTokens(tokensMade: number, sent: Value): Promise<void> {
    const tokensSent = await this.tokensIn(sent);
    this.input += tokensMade;
    this.output += tokensSent;
  }

  async addRetry(sent: Value): Promise<void> {
    this.retries++;
    await this.addTokens(0, sent);
  }

  report(): RequestsReport {
    const { total, refused, retries, input, output } = this;
    return { total, refused, retries, tokens: { input, output, saved: input - output } };
  }

  private async countsOf(texts: string[], count: Counter): Promise<Map<string, number | undefined>> {
    const { workers } = this;
    this.cache ??= new LRUCache({
      maxSize: MAX_CACHED_CHARACTERS,
      sizeCalculation: (_, key) => key.length + ENTRY_CHARACTERS,
    });
    const { cache } = this;
    const counts = new Map(texts.map((text) => [text, cache.get(text)]));
    const missing = [...counts].flatMap(([text, tokens]) => (tokens === undefined ? text : []));
    const isLarge = workers?.isLarge(missing.reduce((sum, { length }) => sum + length, 0));
    const added = workers && isLarge ? await workers.count(missing) : missing.map((text) => count(text));
    for (const [index, text] of missing.entries()) {
      counts.set(text, added[index]);
      // A slice would keep the whole body that it came from alive.
      cache.set(structuredClone(text), added[index]);
    }
    return counts;
  }
}
