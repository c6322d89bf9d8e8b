/** What a spreadsheet may skip at the start of a cell. */
const SKIPPED = "[\\s\\p{Cc}]";
/** East Asian editions take the full-width signs too. */
const SIGN = "[-+=@－＋＝＠]";

const FORMULA = new RegExp(`^${SKIPPED}*${SIGN}`, "u");
/** Signs alone, or an amount or a phone number with no operator in it: `--`, `-1 234,50 €`, `+44 20 7946 0958`. */
const NOTHING_TO_RUN = /^(?:[-+]+|[-+]\p{Sc}?[\d.,][\d.,'’ \u00a0\u202f]*(?:[eE][-+]?\d+|[%\p{Sc}])?)$/u;
const FORMULA_WITHIN = new RegExp(`["\\t\\r\\n,;|] *${SIGN}`, "u");

/** Whether a spreadsheet would run a text cell. See OWASP's "CSV Injection". */
export function isFormula(text: string): boolean {
  return FORMULA.test(text) && !NOTHING_TO_RUN.test(text);
}

/** Whether a formula may start inside a cell that has no quotes, for a program that splits it: `a;=1+1`. */
export function holdsFormula(text: string): boolean {
  return FORMULA_WITHIN.test(text);
}
