import { type Cut, type Fitted, fitBudget } from "../budget/fit.ts";
import { joinedText } from "../formats/text.ts";
import { compileSelector, type Selector, stepsOf } from "../jsonpath/select.ts";
import type { Counter } from "../tokens/count.ts";
import type { Warn } from "../value/errors.ts";
import type { Step } from "../value/pointer.ts";
import { gather } from "../value/sink.ts";
import type { Value } from "../value/value.ts";
import type { PrepareOptions } from "./options.ts";
import type { Output } from "./output.ts";
import { type Rendering, render } from "./render.ts";
import { lineEndOf } from "./write.ts";

export interface FitContext {
  count: Counter;
  warn: Warn;
  /** Whether a budget has to hold with a final line break too. */
  countsLineBreak?: boolean;
}

/** Cuts documents to a number of tokens, for every front end. It keeps the pins and the focus. */
export class Fitter {
  private readonly selectors: Selector[];

  constructor(
    { pin = [] }: Pick<PrepareOptions, "pin" | "focus">,
    private readonly context: FitContext,
  ) {
    this.selectors = [pin].flat().map((path) => compileSelector(path));
  }

  /** The places that the pins match. */
  pinsIn(document: Value): Step[][] {
    return this.selectors.flatMap((selector) => {
      const nodes = selector.select(document);
      const message = `The pin ${selector.source} matches nothing. Pins see the document after rules and protection.`;
      if (nodes.length === 0) this.context.warn({ message });
      return nodes.map(stepsOf);
    });
  }

  /**
   * A string is cut as plain text, and stays a string.
   * @param measure The exact tokens of the final output for a candidate.
   */
  fit(document: Value, budget: number, measure: (value: Value) => number, pins = this.pinsIn(document)): Fitted {
    return fitBudget(document, { budget, pins, count: this.context.count, measure });
  }
}

/** Gives the function that writes a whole document, within the budget if there is one. */
export function renderer(options: PrepareOptions, context: FitContext): (value: Value) => Rendering & { cuts: Cut[] } {
  const { budget } = options;
  const { count, countsLineBreak } = context;
  const fitter = new Fitter(options, context);
  return (document) => {
    if (budget === undefined) return { ...render(document, options, count), cuts: [] };
    const measure = (value: Value): number => {
      const { text, format, formats } = render(value, { ...options, stats: false }, count);
      const tokens = formats?.[format] ?? count(text);
      return countsLineBreak && tokens <= budget && tokens > budget - 4 ? Math.max(tokens, count(`${text}\n`)) : tokens;
    };
    const { value, cuts } = fitter.fit(document, budget, measure);
    return { ...render(value, options, count), cuts };
  };
}

/** The last stage of a run that has a budget. */
export function budgetOutput(options: PrepareOptions, context: FitContext): Output {
  const write = renderer(options, context);
  let document: Value = null;
  const sink = gather("A budget", (value) => {
    document = value;
  });
  return {
    sink: options.from === "text" ? joinedText("A budget", sink) : sink,
    finish() {
      const { text, format, formats, cuts } = write(document);
      return { format, formats, cuts, rest: [text, lineEndOf(text, format)] };
    },
  };
}
