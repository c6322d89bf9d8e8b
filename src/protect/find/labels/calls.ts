import { isNameOfCredential, isRandom, LOOK, lookOf } from "../credential.ts";
import { eachMatch } from "../detectors/detector.ts";
import { isChosen } from "./judgement.ts";
import { literalAt } from "./literals.ts";
import type { LabelSearch } from "./search.ts";

const CALL =
  /\((?:(?<=\b(?:[sS]et|[wW]ith)_?(\w{2,40})\()|(?<=\.(\w{0,30}(?:[pP]assword|[sS]ecret|[kK]ey|[tT]oken))\()| ?b?(["'])([\w.#-]{2,80})\3 ?, ?)(?=b?["'])/g;
const CLOSING = / ?\)/y;
/** Something short, an email address, a cloud's region. */
const OTHER_ARGUMENT = /^.{0,5}$|@[\w.-]+\.[a-z]+$|^[a-z]+-[a-z]+-?\d$/;
const PLAIN_ARGUMENT = String.raw`(?:"[^"\n]{1,200}"|'[^'\n]{1,200}'|[\w.$]{1,80}), ?`;
/** What comes before the secret in calls that take a user, or what is to be signed, first. */
const BEFORE_SECRET = new RegExp(
  String.raw`\((?:(?<=(?:log_?in|sign_?in|auth|authenticate|authentication|credentials?|\.sign|hmac)(?: ?= ?)?\() ?(?:${PLAIN_ARGUMENT}){1,2}|(?<=connect(?:ion)?\() ?(?:${PLAIN_ARGUMENT}){2})(?=["'])`,
  "gi",
);

/** `setPassword("…")` and `define("KEY", "…")`. */
function findLabelledArguments(search: LabelSearch): void {
  eachMatch(CALL, search.text, ({ 1: setter, 2: method, 4: first, index }, start) => {
    const label = search.label(setter ?? method ?? first, index);
    const literal = label && literalAt(search, start);
    if (!label || !literal || lookOf(first ?? "") >= LOOK.password) return;
    const value = search.textOf(literal);
    if (lookOf(value) < LOOK.password && search.label(value, 0)) return;
    // Two strings may as well start a list of names.
    const isSetter =
      setter !== undefined || /(?:set|put|add|define|append|fill|type|header)\w*$/i.test(search.before(index, 30));
    const isLast = search.matchAt(CLOSING, literal.after) !== null;
    if (isSetter && isLast) search.offer(label, literal, "quoted");
    else if (label.kind === "secret" && (isRandom(value) || (isChosen(label) && isLast)))
      search.offer(label, literal, "passing");
  });
}

/** `login("app", "…")` and `auth=("app", "…")`. */
function findPositionalSecrets(search: LabelSearch): void {
  eachMatch(BEFORE_SECRET, search.text, (_, start) => {
    const literal = literalAt(search, start);
    const value = literal ? search.textOf(literal) : "";
    if (literal && lookOf(value) >= LOOK.password && !isNameOfCredential(value) && !OTHER_ARGUMENT.test(value))
      search.report("secret", literal);
  });
}

/** Finds the strings that a call's name, or its first argument, gives away. */
export function findInCalls(search: LabelSearch): void {
  findLabelledArguments(search);
  if (search.keys.readsSecrets) findPositionalSecrets(search);
}
