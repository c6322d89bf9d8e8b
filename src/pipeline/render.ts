import type { Counter } from "../tokens/count.ts";
import { leastTokens } from "../tokens/least-tokens.ts";
import { TamisError } from "../value/errors.ts";
import type { Value } from "../value/value.ts";
import type { PrepareOptions, TextFormat } from "./options.ts";
import { write } from "./write.ts";

/** In the order of preference where two cost the same. */
const AUTO: readonly TextFormat[] = ["json-compact", "toon", "dense"];

export interface Rendering {
  /** Without a final line break. */
  text: string;
  format: TextFormat;
  /** Under `auto`, the tokens of the chosen format and, with `stats`, of each that can hold the document. */
  formats?: Partial<Record<TextFormat, number>>;
}

/** TOON can't hold half of a surrogate pair, and the other formats can. */
function writeIfAble(value: Value, format: TextFormat, options: PrepareOptions, count: Counter): string | undefined {
  try {
    return write(value, format, options, count);
  } catch (error) {
    if (format === "toon" && error instanceof TamisError && error.code === "input") return undefined;
    throw error;
  }
}

export function render(value: Value, options: PrepareOptions, count: Counter): Rendering {
  const { to = "toon", stats } = options;
  if (to !== "auto") return { text: write(value, to, options, count), format: to };
  const counted: (Rendering & { tokens: number })[] = [];
  // Dense is mostly the cheapest, and by so much that the others need no count, where a lower bound is known.
  for (const format of AUTO.toReversed()) {
    const text = writeIfAble(value, format, options, count);
    const rival = stats || !count.isBuiltIn ? undefined : counted.at(-1)?.tokens;
    if (text === undefined || (rival !== undefined && leastTokens(text, rival) > rival)) continue;
    counted.unshift({ text, format, tokens: count(text) });
  }
  const { text, format } = counted.reduce((best, other) => (other.tokens < best.tokens ? other : best));
  return { text, format, formats: Object.fromEntries(counted.map((each) => [each.format, each.tokens])) };
}
