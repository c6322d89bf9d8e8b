import {
  isDescription,
  isExpression,
  isIdentifier,
  isLocator,
  isNameOfCredential,
  isState,
  isTechnical,
  LOOK,
  type Look,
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
const INTERPOLATION = /\$\{[^{}]*\}?|\{\{[^{}]*(?:\}\})?|\{(?:[A-Za-z_]\w*[.([][^{}]*|[A-Za-z_]*\})|%s|%\(\w+\)s/g;
/** `hunter2` is a password, though it could be a variable. */
const WORD_AND_DIGIT = /^[A-Za-z]{4,}[\d!]$/;
const VARIABLE_WORD = /pass|arg|val|param|secret|str/i;

/** Whether a person picks the label's value, so that any word may be it. */
export function isChosen({ key }: Label): boolean {
  return CHOSEN.test(key.name);
}

/** A random password may have a `%s` in it by chance. */
function isTemplate(value: string): boolean {
  const rest = value.replace(INTERPOLATION, "");
  return (
    rest !== value && !(rest.length >= 8 && /[a-z]/.test(rest) && /[A-Z]/.test(rest) && lookOf(rest) >= LOOK.password)
  );
}

/** A program's strings also name errors, headers and kinds of token: `INVALID_PASSWORD = "auth/wrong-password"`. */
function isSecretInProgram(label: Label, value: string, look: Look): boolean {
  const { name, words } = label.key;
  if (isNameOfCredential(value) || (label.role.accepts && look < LOOK.password)) return false;
  if (isChosen(label)) return words.length < 4 || look === LOOK.password;
  if (HAS_OTHER_MEANING.test(name))
    return look === LOOK.password && /^[\w.+/=-]{6,}$/.test(value) && /\d.*\d|[a-z][A-Z]/.test(value);
  return look === LOOK.password || /secret(?:key)?$/.test(name) || /^[a-z]{12,}$|secret/i.test(value);
}

function isQuotedSecret(label: Label, value: string, isInCode: () => boolean): boolean {
  const look = lookOf(value);
  if (isTemplate(value) || isLocator(value)) return false;
  if (look === LOOK.random) return true;
  if (!isChosen(label) && (value.length < 3 || isTechnical(value))) return false;
  if (look === LOOK.word && repeatsLabel(value, label.text)) return false;
  if (isDescription(value) && (!isChosen(label) || /password|[.:?…]\s*$/i.test(value))) return false;
  if (isNameOfCredential(value) && (isChosen(label) ? /^[A-Z_]+$|[./]/ : /[A-Z./]/).test(value)) return false;
  return !isInCode() || isSecretInProgram(label, value, look);
}

function isBareNumber(label: Label, value: string, isInCode: () => boolean): boolean {
  const isPin = isChosen(label) && /^\d{3,}$/.test(value);
  if (isPin && label.key.words.length === 1) return true;
  return (isPin || /^\d{6,}$/.test(value)) && !isInCode();
}

function isBareWord({ text }: Label, value: string): boolean {
  if (isState(value) || TYPE_NAME.test(value) || isDescription(value) || /^\$[a-z_]+$/i.test(value)) return false;
  // A test runner's verdict.
  if (text === "PASS" && /^test/i.test(value)) return false;
  // In `POSTGRES_PASSWORD: password` it is the value after all.
  if (repeatsLabel(value, text)) return value.length < text.length && /^[A-Z_]+$/.test(text);
  return !isNameOfCredential(value) || /^[a-z]+(?:-[a-z\d]+)+$/.test(value);
}

function isBareSecret(label: Label, value: string, place: Place, isInCode: () => boolean): boolean {
  if (isExpression(value) || (isLocator(value) && !/^\/[^/]*$/.test(value))) return false;
  if (NUMBER.test(value)) return isBareNumber(label, value, isInCode);
  const look = lookOf(value);
  const isName = isIdentifier(value);
  if (look === LOOK.random) return true;
  if (look === LOOK.password && !isName) return isChosen(label) || /^[\w.+/=~ -]+$/.test(value) || !isInCode();
  if (look === LOOK.password && isChosen(label) && WORD_AND_DIGIT.test(value))
    return !VARIABLE_WORD.test(value) || !isInCode();
  return (
    (place !== "passing" || (look === LOOK.password && isChosen(label))) && isBareWord(label, value) && !isInCode()
  );
}

function isNameOrAddress({ role }: Label, value: string, place: Place, isInCode: () => boolean): boolean {
  if (place === "field") return true;
  const isCapitalized = /^[\p{Lu}\d]/u.test(value);
  if (place === "quoted") return !isInCode() || (isCapitalized && (!role.accepts || /^\d|^\S+ \p{Lu}/u.test(value)));
  if (TYPE_NAME.test(value) || /^[a-z_$]\w*(?:\.\w+)+$|^[a-z]+(?:[A-Z_]\w+)+$/.test(value)) return false;
  if (role.accepts && isDescription(value) && !/\d/.test(value)) return false;
  return (place === "setting" || isCapitalized) && !isInCode();
}

function isPersonalValue(label: Label, value: string, place: Place, isInCode: () => boolean): boolean {
  if (isTemplate(value) || repeatsLabel(value, label.text) || (place !== "quoted" && isExpression(value))) return false;
  switch (label.kind) {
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
      return /\d/.test(value) && !isIdentifier(value);
    default:
      return isNameOrAddress(label, value, place, isInCode);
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
