import type { LabelledValue, Meaning } from "../../../text/labels/label.ts";
import {
  isDescription,
  isExpression,
  isIdentifier,
  isLocator,
  isRandom,
  isTechnical,
  isTemplate,
  LIKELIHOOD,
  type Likelihood,
  repeatsLabel,
  secretLikelihood,
  TYPE_NAME,
} from "../../../text/value-forms.ts";
import type { Words } from "../../languages/words.ts";
import { functionWordsOf } from "../fitting.ts";
import { isMadeUp, isNameOfCredential, isSize, isState } from "./harmless-values.ts";

/** Parsers, language models and payments have these too. */
const HAS_OTHER_MEANING =
  /(?<!access|auth|api|refresh|session|bearer|bot|csrf|xsrf|id|secret|security)tokens?$|^(?:auth|cookie|credential|authorization|bearer|jwt)s?$/;
const NUMBER = /^[-+]?(?:\d[\d_.]*|0x[\da-f]+)[ln]?$/i;
/** `hunter2` is a password, though it could be a variable. */
const WORD_AND_DIGIT = /^[A-Za-z]{4,}[\d!]$/;
const VARIABLE_WORD = /pass|arg|val|param|secret|str/i;

/** A program's strings also name errors, headers and kinds of token: `INVALID_PASSWORD = "auth/wrong-password"`. */
function isSecretInProgram(value: string, label: Meaning, likelihood: Likelihood): boolean {
  const { name, words } = label;
  if (isNameOfCredential(value) || (!label.isCertain && likelihood < LIKELIHOOD.password)) return false;
  if (label.isPassword) return words.length < 4 || likelihood === LIKELIHOOD.password;
  if (HAS_OTHER_MEANING.test(name))
    return likelihood === LIKELIHOOD.password && /^[\w.+/=-]{6,}$/.test(value) && /\d.*\d|[a-z][A-Z]/.test(value);
  return likelihood === LIKELIHOOD.password || /secret(?:key)?$/.test(name) || /^[a-z]{12,}$|secret/i.test(value);
}

function isQuotedSecret(found: LabelledValue, label: Meaning, words: Words): boolean {
  const { text: value, label: written, isInCode } = found;
  const likelihood = secretLikelihood(value);
  if (isTemplate(value) || isLocator(value)) return false;
  if (likelihood === LIKELIHOOD.random) return true;
  if (!label.isPassword && (value.length < 3 || isTechnical(value))) return false;
  if (likelihood === LIKELIHOOD.word && repeatsLabel(value, written)) return false;
  if (isDescription(value, functionWordsOf(words)) && (!label.isPassword || /password|[.:?…]\s*$/i.test(value)))
    return false;
  if (isNameOfCredential(value) && (label.isPassword ? /^[A-Z_]+$|[./]/ : /[A-Z./]/).test(value)) return false;
  return !isInCode() || isSecretInProgram(value, label, likelihood);
}

function isBareNumber({ text: value, label: written, isInCode }: LabelledValue, label: Meaning): boolean {
  if (isSize(written, value)) return false;
  const isCode = label.isCertain && label.name.endsWith("code");
  const isPin = (label.isPassword || isCode) && /^\d{3,}$/.test(value);
  if (isPin && label.words.length === 1) return true;
  return (isPin || /^\d{6,}$/.test(value)) && !isInCode();
}

function isBareWord({ text: value, label: text }: LabelledValue, words: Words): boolean {
  if (
    isState(value, words) ||
    (TYPE_NAME.test(value) && !isMadeUp(value)) ||
    isDescription(value, functionWordsOf(words)) ||
    /^\$[a-z_]+$/i.test(value)
  )
    return false;
  // A test runner's verdict.
  if (text === "PASS" && /^test/i.test(value)) return false;
  // In `POSTGRES_PASSWORD: password` it is the value after all.
  if (repeatsLabel(value, text)) return value.length < text.length && /^[A-Z_]+$/.test(text);
  return !isNameOfCredential(value) || /^[a-z]+(?:-[a-z\d]+)+$/.test(value);
}

function isBareSecret(found: LabelledValue, label: Meaning, words: Words): boolean {
  const { text: value, syntax, isInCode } = found;
  if (isExpression(value) || (isLocator(value) && !/^\/[^/]*$/.test(value))) return false;
  if (NUMBER.test(value)) return isBareNumber(found, label);
  const likelihood = secretLikelihood(value);
  const isName = isIdentifier(value);
  if (likelihood === LIKELIHOOD.random) return true;
  if (likelihood === LIKELIHOOD.password && !isName)
    return label.isPassword || /^[\w.+/=~ -]+$/.test(value) || !isInCode();
  if (likelihood === LIKELIHOOD.password && label.isPassword && WORD_AND_DIGIT.test(value))
    return !VARIABLE_WORD.test(value) || !isInCode();
  return (
    (syntax !== "passing" || (likelihood === LIKELIHOOD.password && label.isPassword)) &&
    isBareWord(found, words) &&
    !isInCode()
  );
}

/** The looser a value's tie to its label, the more it has to look the part. */
function looksThePart({ text, via }: LabelledValue, { isPassword }: Meaning): boolean {
  if (via === undefined) return true;
  if (via === "member") return secretLikelihood(text) >= LIKELIHOOD.password;
  if (via === "argument" || via === "lastArgument") return isRandom(text) || (isPassword && via === "lastArgument");
  const least = { fallback: LIKELIHOOD.password, wrapped: LIKELIHOOD.random, operand: LIKELIHOOD.random }[via];
  const allowance = isPassword && via !== "operand" ? 1 : 0;
  return secretLikelihood(text) >= least - allowance && !isNameOfCredential(text) && !text.includes(" ");
}

export function isSecretValue(value: LabelledValue, label: Meaning, words: Words): boolean {
  if (!looksThePart(value, label)) return false;
  return value.syntax === "field" || (value.syntax === "quoted" ? isQuotedSecret : isBareSecret)(value, label, words);
}
