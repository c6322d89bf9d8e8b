/** What stands where a secret would, and is none. */

import { wordsOfKey } from "../../../text/key-words.ts";
import { DIGITS_IN_NAME, isPlaceholder, isRandom, PIECE } from "../../../text/value-forms.ts";
import { anyOf, setOf } from "../../languages/patterns.ts";
import { derived, type Words } from "../../languages/words.ts";

/** A dependency's version, as under `jsonwebtoken`. */
const VERSION = /^(?:[~^]|[<>]=? ?)?\d{1,3}\.\d{1,3}\.(?:\d{1,3}|x)$/;
/** What a form says of its field. It is narrow, since a passphrase may be a sentence too. */
const MESSAGE =
  /^(?:(?:(?:the|this) )?(?:password|token|field) )?(?:is (?:too|not|required|invalid|incorrect)|(?:must|should|can['’]t|cannot|may not) (?:be|not|have|contain)|does(?: not|n['’]t) match)\b|^(?:forgot|enter|confirm|reset|change|invalid) (?:your |new )*password\W?$/i;

/** What is no credential even under a key that names one. */
export function isNoCredential(value: string): boolean {
  return isPlaceholder(value) || VERSION.test(value) || MESSAGE.test(value);
}

const CREDENTIAL_WORD =
  /^(?:pass(?:word|wd|phrase)?|pwd?|secret|token|(?:api)?key|credential|auth(?:orization)?|cookie)s?$/i;
/** People put these in the passwords that they make up: `my-secret-pw`, `SuperSecret`. */
const MADE_UP = /^(?:my|super|top|very|strong|secure|dev|test|change|correct|wrong|example|dummy|fake|some|not)$/i;
export const isMadeUp = (value: string): boolean => MADE_UP.test(value.match(PIECE)?.[0] ?? "");

/** Whether a value is what a credential is called, not what it is: `DB_PASSWORD`, `X-Api-Key`, `userToken`. */
export function isNameOfCredential(value: string): boolean {
  if (!/^[$@:_]{0,2}[A-Za-z][A-Za-z_.:/-]*$/.test(value.replace(DIGITS_IN_NAME, "x")) || isRandom(value)) return false;
  const pieces = value.match(PIECE) ?? [];
  return (
    pieces.length > 1 &&
    pieces.some((piece) => CREDENTIAL_WORD.test(piece)) &&
    (/^[A-Z_]+$/.test(value) || !isMadeUp(value))
  );
}

/** What programs and their messages say of a value, in any language. */
const STATE =
  /^(?:required|optional|read|write|missing|empty|blank|unset|set|invalid|valid|wrong|correct|incorrect|ok|okay|fine|good|bad|weak|strong|short|long|same|different|secure|insecure|safe|present|absent|unknown|available|unavailable|mandatory|necessary|sensitive|private|public|hidden|shown|given|sent|lost|stolen|forgotten|known|written|kept|reset|new|old|here|there|below|above|too|not|now|still|also|never|always|what|that|this|mine|yours|error|failure|success|pending|active|inactive|temporary|random|unique|simple|complex|easy|hard|enough|ready|gone|right|default|plaintext|expected|again|out|\p{Ll}{2,}(?:ed|ing|able|ible|ly|less|ive|ous))$/u;

const statesOf = derived(({ secrets }) => {
  const adjective = String.raw`\p{Ll}{2,}${anyOf(secrets.stateEndings)}`;
  const participle = String.raw`${anyOf(secrets.participleStarts)}\p{Ll}{3,}${anyOf(secrets.participleEndings)}`;
  return { words: setOf(secrets.states), forms: new RegExp(`^(?:${adjective}|${participle})$`, "u") };
});

/** Whether a word tells how a value is: "required", "expired". */
export function isState(written: string, languages: Words): boolean {
  const word = written.toLowerCase();
  const { words, forms } = statesOf(languages);
  return STATE.test(word) || words.has(word) || forms.test(word);
}

const TYPE_ENDING =
  /^(?:[A-Z][A-Za-z\d]*(?:Str(?:ing)?|Array|Buffer|Bytes|Type|Ref|Selector|Config|Options|Provider|Credentials?|Info)|V\d\w*Secret|[A-Z][a-z]+[[<][A-Za-z][A-Za-z.,| ]*[\]>])$/;

/** Whether a value names a type or a setting, as `apps.secret`, `SecretStr` and `Optional[str]` do. */
export function isNameOfType(value: string): boolean {
  return (
    (TYPE_ENDING.test(value) && !isMadeUp(value) && !isRandom(value.replace(DIGITS_IN_NAME, "X"))) ||
    (/[_.:/]/.test(value) && isNameOfCredential(value))
  );
}

const SIZE_WORD = /^(?:\w*len(?:gth)?|\w*size|buf\w*|max|min|count|limit|bits|bytes)$/;

/** Whether a number is a size, by a word of its name or by being a constant's power of two: `BUFLEN_PASSWD 1000`. */
export function isSize(name: string, digits: string): boolean {
  const words = wordsOfKey(name.slice(name.lastIndexOf(" ") + 1));
  const isPowerOfTwo = Number.isInteger(Math.log2(Number(digits))) && !words.includes("pin");
  return digits.length < 6 && words.length > 1 && (isPowerOfTwo || words.some((word) => SIZE_WORD.test(word)));
}
