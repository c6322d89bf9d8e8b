import { type FitOptions, type Fitted, fitBudget, fitSurveyed, surveyFor, tooSmall } from "../budget/fit.ts";
import { DataSink, type SurveyingSink, TextSink } from "../budget/survey/sinks.ts";
import { givesText } from "../formats/table.ts";
import { compileSelector, type Selector, stepsOf } from "../jsonpath/select.ts";
import type { Counter } from "../tokens/count.ts";
import type { Warn } from "../value/errors.ts";
import type { Step } from "../value/pointer.ts";
import type { Value } from "../value/value.ts";
import type { PrepareOptions } from "./options.ts";
import type { Output } from "./output.ts";
import { render } from "./render.ts";
import { lineEndOf } from "./write.ts";

export interface FitContext {
  count: Counter;
  warn: Warn;
  /** Whether a budget has to hold with a final line break too. */
  countsLineBreak?: boolean;
  /** Gives the larger document that a candidate is written and measured in. Its last call is for the chosen one. */
  within?: (candidate: Value) => Value;
}

/** Cuts documents to a number of tokens, for every front end. It keeps the pins and the focus. */
export class Fitter {
  readonly selectors: Selector[];
  readonly settings: Pick<FitOptions, "focus" | "isOneTable">;

  constructor(
    { pin = [], focus, to }: Pick<PrepareOptions, "pin" | "focus" | "to">,
    private readonly context: FitContext,
  ) {
    this.selectors = [pin].flat().map((path) => compileSelector(path));
    this.settings = { focus, isOneTable: to === "csv" || to === "tsv" };
  }

  /**
   * The places that the pins match.
   * @param streamed Those in the parts of the document that were not held.
   */
  pinsIn(document: Value, streamed?: SurveyingSink["pins"]): Step[][] {
    return this.selectors.flatMap((selector) => {
      const places = selector
        .select(document)
        .map(stepsOf)
        .concat(streamed?.get(selector) ?? []);
      const message = `The pin ${selector.source} matches nothing. Pins see the document after rules and protection.`;
      if (places.length === 0) this.context.warn({ message });
      return places;
    });
  }

  /**
   * A string is cut as plain text, and stays a string.
   * @param measure The exact tokens of the final output for a candidate.
   */
  fit(document: Value, budget: number, measure: (value: Value) => number, pins = this.pinsIn(document)): Fitted {
    return fitBudget(document, { ...this.settings, budget, pins, measure });
  }

  /** The same for a document that is known not to fit. */
  cut(document: Value, options: Pick<FitOptions, "budget" | "pins" | "measure" | "traits">): Fitted {
    return fitSurveyed(document, surveyFor(options.budget, this.settings.focus), { ...this.settings, ...options });
  }
}

/** Gives the function that counts the tokens of the final output. */
function measurer(
  options: PrepareOptions,
  budget: number,
  { count, countsLineBreak, within }: FitContext,
): (value: Value) => number {
  return (value) => {
    const { text, format, formats } = render(within?.(value) ?? value, { ...options, stats: false }, count);
    const tokens = formats?.[format] ?? count(text);
    return countsLineBreak && tokens <= budget && tokens > budget - 4 ? Math.max(tokens, count(`${text}\n`)) : tokens;
  };
}

/** The last stage of a run that has a budget. It takes a long list or text in one pass and bounded memory. */
export function budgetOutput(options: PrepareOptions, context: FitContext): Output {
  const budget = options.budget as number;
  const fitter = new Fitter(options, context);
  const survey = surveyFor(budget, options.focus);
  const refusePins = (rows: number): never => {
    throw tooSmall(budget, `at least ${rows}`, true);
  };
  const sink = givesText(options.from) ? new TextSink(survey) : new DataSink(survey, fitter.selectors, refusePins);
  return {
    sink,
    finish() {
      const { document, isStreamed } = sink;
      const measure = measurer(options, budget, context);
      const pins = fitter.pinsIn(document, sink.pins);
      const { value, cuts } = isStreamed
        ? fitSurveyed(document, survey, { ...fitter.settings, budget, pins, measure })
        : fitter.fit(document, budget, measure, pins);
      const { text, format, formats } = render(context.within?.(value) ?? value, options, context.count);
      return { format, formats, cuts, rest: [text, lineEndOf(text, format)] };
    },
  };
}
