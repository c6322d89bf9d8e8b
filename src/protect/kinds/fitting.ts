/** Tests of labelled values that several kinds share. */

import type { LabelledValue, Meaning } from "../../text/labels/label.ts";
import { isDescription, isExpression, isTemplate, repeatsLabel, TYPE_NAME } from "../../text/value-forms.ts";
import { setOf } from "../languages/patterns.ts";
import { derived, type Words } from "../languages/words.ts";

export const functionWordsOf = derived(({ grammar }) => setOf(grammar.functionWords));

/** Whether a value is data, and not a template, an expression or its own label again. */
export function isData({ text, label, syntax }: LabelledValue): boolean {
  return !isTemplate(text) && !repeatsLabel(text, label) && (syntax === "quoted" || !isExpression(text));
}

/** For a kind that its detector knows by its form, so that a label adds little. */
export function isOneWordField(value: LabelledValue): boolean {
  const { text, syntax } = value;
  return syntax === "field" && text.length > 3 && /[@.:]/.test(text) && !text.includes(" ") && isData(value);
}

export function isNumberLike(value: LabelledValue): boolean {
  const { text, syntax } = value;
  return /\d.*\d.*\d/.test(text) && text.length <= 60 && (syntax !== "passing" || text.length >= 6) && isData(value);
}

/** For a kind whose values are words, which a program's identifiers and a sentence's next words are too. */
export function isProperNoun(value: LabelledValue, { isCertain }: Meaning, words: Words): boolean {
  const { text, syntax, isInCode } = value;
  if (!isData(value)) return false;
  if (syntax === "field") return true;
  // A script without capitals is seldom that of a program's identifiers.
  const isCapitalized = /^[\p{Lu}\p{Lo}\d〒]/u.test(text);
  if (syntax === "quoted") return !isInCode() || (isCapitalized && (isCertain || /^\d|^\S+ \p{Lu}/u.test(text)));
  if (TYPE_NAME.test(text) || /^[a-z_$]\w*(?:\.\w+)+$|^[a-z]+(?:[A-Z_]\w+)+$/.test(text)) return false;
  if (!isCertain && isDescription(text, functionWordsOf(words)) && !/\d/.test(text)) return false;
  return (syntax === "setting" || isCapitalized) && !isInCode();
}
