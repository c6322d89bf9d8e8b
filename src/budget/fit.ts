import { Column } from "../tokens/column.ts";
import type { Counter } from "../tokens/count.ts";
import { TamisError } from "../value/errors.ts";
import type { Step } from "../value/pointer.ts";
import type { Value } from "../value/value.ts";
import { findNotable } from "./notable.ts";
import type { Survey } from "./plan.ts";
import type { Cut } from "./render.ts";
import { type Candidate, Search } from "./search.ts";
import { createSizer } from "./size.ts";
import { measureWhole } from "./whole.ts";

export type { Cut } from "./render.ts";

export interface FitOptions {
  /** The most tokens that the output may have. */
  budget: number;
  /** Places in the document that are kept whole, with their ancestors. */
  pins?: Step[][];
  count: Counter;
  /** The exact tokens of the final output for a candidate, which it must not change. */
  measure: (value: Value) => number;
}

export interface Fitted {
  /** Shares its uncut parts with the input. */
  value: Value;
  cuts: Cut[];
}

/** The share of the budget that a cut document uses at least. */
const LEAST_USE = 0.8;

/** The best candidate that fits, or else the smallest one. */
function bestCandidate(survey: Survey, measure: FitOptions["measure"]): Candidate {
  const { budget } = survey;
  const withStrings = new Search(survey, "string", measure);
  const plain = withStrings.grow(withStrings.outline());

  // Marks shaped like rows are dearer in JSON, but far cheaper where a stray string would turn a table into a list.
  const withRows = new Search(survey, "row", measure);
  const probe = withRows.restingAt(plain.cost);
  if (!probe.hasCutTable) return plain;
  const start = withRows.measured(probe);
  const rival = withStrings.restingAt(plain.cost);
  if (start.tokens >= (rival.turn === plain.rendering.turn ? plain.tokens : measure(rival.value))) return plain;
  const tabular = withRows.grow(start);
  if (plain.tokens > budget) return tabular;
  return tabular.tokens <= budget && tabular.tokens >= Math.min(LEAST_USE * budget, plain.tokens) ? tabular : plain;
}

function tooSmall(budget: number, needed: number, hasPins: boolean): TamisError {
  const advice = hasPins ? "Raise the budget, or pin less." : "Raise the budget.";
  const subject = hasPins ? "The pinned values need" : "The barest outline of the document needs";
  return new TamisError("budget", `${subject} ${needed} tokens, but the budget is ${budget}. ${advice}`);
}

/** Cuts a document down to a number of tokens, marking each cut in place. It cuts nothing if the whole fits. */
export function fitBudget(value: Value, { budget, pins = [], count, measure }: FitOptions): Fitted {
  const sizeOf = createSizer();
  const whole = measureWhole(value, budget, sizeOf, measure);
  if (whole <= budget) return { value, cuts: [] };
  const root = new Column([value]);
  const notable = findNotable(root, Math.ceil(budget / 2));
  const attempt = (isFineGrained: boolean): Candidate =>
    bestCandidate({ root, pins, notable, budget, isFineGrained, sizeOf, count }, measure);
  let best = attempt(false);
  if (best.tokens < LEAST_USE * budget) {
    // A table takes a column in all its rows or in none, which can be too large a step unless its cells are cut.
    const finer = attempt(true);
    if (finer.tokens > best.tokens && finer.tokens <= budget) best = finer;
  }
  const { rendering, tokens } = best;
  if (tokens > budget) throw tooSmall(budget, Math.min(tokens, whole), pins.length > 0);
  return { value: rendering.value, cuts: rendering.cuts };
}
