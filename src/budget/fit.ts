/**
 * Cuts a document to a number of tokens, in four steps:
 *
 * 1. survey/ reads each list and text once, and keeps figures on it in bounded memory.
 * 2. totals.ts words those figures.
 * 3. choose/ decides what to show in a given room, by rough token counts.
 * 4. marked.ts writes that choice as a document, with a mark at each cut.
 *
 * search.ts repeats the last two with more or less room, until the real count just fits.
 */
import { TamisError } from "../value/errors.ts";
import type { Step } from "../value/pointer.ts";
import { isContainer, type Value } from "../value/value.ts";
import { DocumentChooser } from "./choose/chooser.ts";
import { Focus } from "./focus.ts";
import { type FormatTraits, ONE_TABLE, PLAIN, traitsOf } from "./format.ts";
import { type Fitted, marked } from "./marked.ts";
import { findCursors, pinsOf } from "./pins.ts";
import { type Candidate, search } from "./search.ts";
import { createSizer } from "./size.ts";
import { Survey } from "./survey/survey.ts";
import { measureWhole } from "./whole.ts";

export type { Cut, Fitted } from "./marked.ts";

export interface FitOptions {
  /** The most tokens that the output may have. */
  budget: number;
  /** Places in the document that are kept whole, with their ancestors. */
  pins?: Step[][];
  focus?: string;
  /** Whether the output is CSV or TSV. */
  isOneTable?: boolean;
  /** Gives the traits of the output's format, for a caller that keeps them from one document to the next. */
  traits?: () => FormatTraits;
  /** The exact tokens of the final output for a candidate, which it must not change. */
  measure: (value: Value) => number;
}

/** A row takes a token at least, so no more rows than tokens can be shown. */
const MIN_CAPACITY_ROWS = 256;

export function surveyFor(budget: number, focus: string | undefined): Survey {
  return new Survey({ capacity: Math.max(MIN_CAPACITY_ROWS, budget), focus: Focus.of(focus) });
}

export function tooSmall(budget: number, needed: number | string, hasPins: boolean): TamisError {
  const advice = hasPins ? "Raise the budget, or pin less." : "Raise the budget.";
  const subject = hasPins ? "The pinned values need" : "The barest outline of the document needs";
  return new TamisError("budget", `${subject} ${needed} tokens, but the budget is ${budget}. ${advice}`);
}

/**
 * Cuts a document that is known not to fit. Parts of it may be stand-ins for what `survey` saw go by.
 * @param whole The tokens of the uncut document, where they are known.
 */
export function fitSurveyed(
  document: Value,
  survey: Survey,
  options: FitOptions,
  whole = Number.POSITIVE_INFINITY,
): Fitted {
  const { budget, pins = [], measure } = options;
  let format = options.isOneTable ? ONE_TABLE : PLAIN;
  if (format === PLAIN && isContainer(document) && !survey.textOf(document))
    format = options.traits?.() ?? traitsOf(measure);
  const chooser = new DocumentChooser(document, survey, format);
  const bestWith = (places: Step[][]): Candidate => {
    const pinned = pinsOf(places);
    return search(budget, (room, widthShare) => {
      chooser.startTry(widthShare);
      const fitted = marked(chooser.choose(document, room, pinned), format);
      return { ...fitted, room, tokens: measure(fitted.value), shortfall: chooser.shortfall };
    });
  };
  // A cursor is of use only whole, so it is pinned if it fits at all.
  const cursors = findCursors(document);
  let best = bestWith([...pins, ...cursors]);
  if (best.tokens > budget && cursors.length > 0) best = bestWith(pins);
  if (best.tokens > budget) throw tooSmall(budget, Math.min(best.tokens, whole), pins.length > 0);
  return { value: best.value, cuts: best.cuts };
}

/** Cuts a document down to a number of tokens, marking each cut in place. It cuts nothing if the whole fits. */
export function fitBudget(document: Value, options: FitOptions): Fitted {
  const { budget, focus, measure } = options;
  const whole = measureWhole(document, budget, createSizer(), measure);
  return whole <= budget
    ? { value: document, cuts: [] }
    : fitSurveyed(document, surveyFor(budget, focus), options, whole);
}
