import { encodeDense } from "../formats/dense/encode.ts";
import { writeJson } from "../formats/json/write.ts";
import { JsonLinesWriter } from "../formats/json/writer.ts";
import { writeLlm } from "../formats/llm.ts";
import { writeProperties } from "../formats/properties.ts";
import { writeToon } from "../formats/toon/encode.ts";
import { layoutOf } from "../formats/toon/options.ts";
import { compileSelector, stepsOf } from "../jsonpath/select.ts";
import { type Cut, fitBudget } from "../tokens/budget/fit.ts";
import type { Counter } from "../tokens/count.ts";
import { leastTokens } from "../tokens/least-tokens.ts";
import { TamisError, type Warn } from "../value/errors.ts";
import type { Value } from "../value/value.ts";
import type { PrepareOptions, TextFormat } from "./options.ts";

/** In the order of preference where two cost the same. */
const AUTO: readonly TextFormat[] = ["json-compact", "toon", "dense"];

export interface Rendering {
  /** Without a final line break. */
  text: string;
  format: TextFormat;
  /** Under `auto`, the tokens of the chosen format and, with `stats`, of each that can hold the document. */
  formats?: Partial<Record<TextFormat, number>>;
}

export interface RenderContext {
  count: Counter;
  warn: Warn;
  /** Whether a budget has to hold with a final line break too. */
  countsLineBreak: boolean;
}

function write(value: Value, format: TextFormat, options: PrepareOptions, count: Counter): string {
  switch (format) {
    case "toon":
      return writeToon(value, layoutOf(options));
    case "dense":
      return encodeDense(value, { count, legend: options.legend });
    case "json":
      return writeJson(value, options.indent ?? 2);
    case "json-compact":
      return writeJson(value);
    case "llm":
      return writeLlm(value, true);
    case "properties":
      return writeProperties(value);
    case "jsonl": {
      let text = "";
      new JsonLinesWriter((lines) => {
        text += lines;
      }).whole(value);
      return text.slice(0, -1);
    }
  }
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
  // Dense is mostly the cheapest, and by so much that the others need no count.
  for (const format of AUTO.toReversed()) {
    const text = writeIfAble(value, format, options, count);
    const rival = stats ? undefined : counted.at(-1)?.tokens;
    if (text === undefined || (rival !== undefined && leastTokens(text, rival) > rival)) continue;
    counted.unshift({ text, format, tokens: count(text) });
  }
  const { text, format } = counted.reduce((best, other) => (other.tokens < best.tokens ? other : best));
  return { text, format, formats: Object.fromEntries(counted.map((each) => [each.format, each.tokens])) };
}

/** Compiles the pins at once, and gives the function that writes a whole document within the budget. */
export function renderer(
  options: PrepareOptions,
  { count, warn, countsLineBreak }: RenderContext,
): (value: Value) => Rendering & { cuts: Cut[] } {
  const { budget, pin = [] } = options;
  const selectors = [pin].flat().map((path) => compileSelector(path));
  return (document) => {
    if (budget === undefined) return { ...render(document, options, count), cuts: [] };
    const pins = selectors.flatMap((selector) => {
      const nodes = selector.select(document);
      if (nodes.length === 0)
        warn({
          message: `The pin ${selector.source} matches nothing. Pins see the document after rules and protection.`,
        });
      return nodes.map(stepsOf);
    });
    const measure = (value: Value): number => {
      const { text, format, formats } = render(value, { ...options, stats: false }, count);
      const tokens = formats?.[format] ?? count(text);
      return countsLineBreak && tokens <= budget && tokens > budget - 4 ? Math.max(tokens, count(`${text}\n`)) : tokens;
    };
    const { value, cuts } = fitBudget(document, { budget, pins, count, measure });
    return { ...render(value, options, count), cuts };
  };
}
