import {
  isDescription,
  isExpression,
  isIdentifier,
  isLocator,
  isNameOfCredential,
  isState,
  LOOK,
  lookOf,
  repeatsLabel,
} from "../credential.ts";
import { PASSWORD_TERMS } from "../detectors/secret.ts";
import type { Label } from "./search.ts";

/**
 * How plainly a text sets a value apart, most plainly first.
 * - `field`: the format leaves no doubt, as in a table's cell, an XML element, a query or `UPPER_CASE=value`.
 * - `quoted`: a string after its label.
 * - `setting`: no quotes, but written as a setting: `key=value`, or `key: value` to the end of the line.
 * - `passing`: anything else after a label, where a sentence or an expression may just go on.
 */
export type Place = "field" | "quoted" | "setting" | "passing";

const CHOSEN = new RegExp(`(?:${PASSWORD_TERMS}|pass|pwd?|psk|pin(?:code)?|cv[cv]|phrase|answer)s?$`);
/** Parsers, language models and payments have these too. */
const HAS_OTHER_MEANING =
  /(?<!access|auth|api|refresh|session|bearer|bot|csrf|xsrf|id|secret|security)tokens?$|^(?:auth|cookie|credential|authorization|bearer|jwt)s?$/;
const NUMBER = /^[-+]?(?:\d[\d_.]*|0x[\da-f]+)[ln]?$/i;
const TYPE_NAME =
  /^(?:[A-Z][a-z]+)*(?:Str(?:ing)?|Type|Token|Credentials?|Provider|Key|Info|Config|Options|Bytes|Buffer|Array|Name|Address|Date|Number)$/;
const INTERPOLATION = /\$\{|\{\{|\{[\w.]*\}|%s|%\(\w+\)s/;

/** Whether a person picks the label's value, so that any word may be it. */
export function isChosen({ key }: Label): boolean {
  return CHOSEN.test(key.name);
}

function isQuotedSecret(label: Label, value: string, isInCode: () => boolean): boolean {
  const look = lookOf(value);
  if (look === LOOK.random) return !INTERPOLATION.test(value);
  if (INTERPOLATION.test(value) || isLocator(value)) return false;
  if (look === LOOK.word && repeatsLabel(value, label.text)) return false;
  if (isDescription(value) && (!isChosen(label) || /password|[.:?…]\s*$/i.test(value))) return false;
  const isName = isNameOfCredential(value);
  if (isName && !/^[a-z\d_-]+$/.test(value)) return false;
  if (!isInCode()) return true;
  // Constants name errors, headers and fields: INVALID_PASSWORD = "auth/wrong-password".
  if (isName) return /(?:^|[_-])(?:my|super|top|dev|test|change|very)[_-]/.test(value);
  if (isChosen(label)) return label.key.words.length < 4 || look === LOOK.password;
  if (HAS_OTHER_MEANING.test(label.key.name))
    return look === LOOK.password && /^[\w.+/=-]{6,}$/.test(value) && /\d\d/.test(value);
  return look === LOOK.password || /secret(?:key)?$/.test(label.key.name);
}

function isBareSecret(label: Label, value: string, place: Place, isInCode: () => boolean): boolean {
  if (isExpression(value)) return false;
  const look = lookOf(value);
  if (NUMBER.test(value)) {
    const isPin = isChosen(label) && value.length >= 3 && !value.includes(".");
    return isPin ? label.key.words.length === 1 || !isInCode() : value.length >= 6 && !isInCode();
  }
  if (isLocator(value) && !/^\/[^/]*$/.test(value)) return false;
  const isName = isIdentifier(value);
  if (look >= LOOK.password && !isName)
    return look === LOOK.random || isChosen(label) || /^[\w.+/=~ -]+$/.test(value) || !isInCode();
  if (look === LOOK.random) return value.length >= 20 || !isInCode();
  // `hunter2` may be a variable, as `password2` and `user.pin1` are.
  if (look === LOOK.password && /^[A-Za-z]{4,}[\d!]$/.test(value) && isChosen(label))
    return !/pass|arg|val|param|secret|str/i.test(value) || !isInCode();
  if (place === "passing" || isState(value) || TYPE_NAME.test(value) || isDescription(value)) return false;
  if (repeatsLabel(value, label.text) && (value.length >= label.text.length || !/^[A-Z_]+$/.test(label.text)))
    return false;
  if (isNameOfCredential(value) && !/^[a-z]+(?:-[a-z\d]+)+$/.test(value)) return false;
  return !/^\$[a-z_]+$/i.test(value) && !isInCode();
}

function isPersonalValue({ kind, text }: Label, value: string, place: Place, isInCode: () => boolean): boolean {
  if (INTERPOLATION.test(value) || repeatsLabel(value, text) || (place !== "quoted" && isExpression(value)))
    return false;
  switch (kind) {
    case "email":
    case "ip":
      // Their detectors know them by their form.
      return place === "field" && value.length > 3 && /[@.:]/.test(value) && !value.includes(" ");
    case "phone":
    case "card":
    case "iban":
    case "ssn":
    case "id":
      return /\d.*\d.*\d/.test(value) && value.length <= 60 && (place !== "passing" || value.length >= 6);
    case "birthdate":
      return /\d/.test(value);
    default:
      if (place === "field") return true;
      if (place === "quoted")
        return !isDescription(value.toLowerCase()) || !isInCode() || /^\p{Lu}\S* \p{Lu}|^\d/u.test(value);
      if (TYPE_NAME.test(value) || /^[a-z_$]\w*(?:\.\w+)+$|^[a-z]+(?:[A-Z_]\w+)+$/.test(value)) return false;
      return (place === "setting" || /^[\p{Lu}\d]/u.test(value)) && !isInCode();
  }
}

/** Whether what follows a label is its value, and not a placeholder, a piece of a program or a remark. */
export function isValueOf(label: Label, value: string, place: Place, isInCode: () => boolean): boolean {
  if (lookOf(value) === LOOK.none) return false;
  if (label.role.isOwn) return place === "field" || place === "quoted" || !isExpression(value);
  if (label.kind !== "secret") return isPersonalValue(label, value, place, isInCode);
  if (place === "field") return true;
  return place === "quoted" ? isQuotedSecret(label, value, isInCode) : isBareSecret(label, value, place, isInCode);
}
