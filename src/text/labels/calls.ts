import { eachMatch } from "../patterns.ts";
import { LIKELIHOOD, secretLikelihood } from "../value-forms.ts";
import { literalAt } from "./literals.ts";
import type { LabelSearch } from "./search.ts";

const CALL =
  /\((?:(?<=\b(?:[sS]et|[wW]ith)_?(\w{2,40})\()|(?<=\.(\w{0,30}(?:[pP]assword|[sS]ecret|[kK]ey|[tT]oken))\()| ?b?(["'])([\w.#-]{2,80})\3 ?, ?)(?=b?["']|-?\d)/g;
const NUMBER = /-?\d[\d_.]*[A-Za-z]?(?= ?\))/y;
const CLOSING = / ?\)/y;

/** Finds `setPassword("…")` and `define("KEY", "…")`. */
export function findInCalls(search: LabelSearch): void {
  eachMatch(CALL, search.text, ({ 1: setter, 2: method, 4: first, index }, start) => {
    const label = search.label(setter ?? method ?? first, index);
    const numberEnd = label?.meaning.extent === "all" ? search.skip(NUMBER, start) : start;
    const literal = numberEnd > start ? { start, end: numberEnd, after: numberEnd } : label && literalAt(search, start);
    if (!label || !literal || secretLikelihood(first ?? "") >= LIKELIHOOD.password) return;
    const value = search.textOf(literal);
    if (secretLikelihood(value) < LIKELIHOOD.password && search.label(value, 0)) return;
    // Two strings may as well start a list of names.
    const isSetter =
      setter !== undefined || /(?:set|put|add|define|append|fill|type|header)\w*$/i.test(search.before(index, 30));
    const isLast = search.matchAt(CLOSING, literal.after) !== null;
    if (isSetter && isLast) search.offer(label, literal, "quoted");
    else if (label.meaning.extent === "opaque")
      search.offer(label, literal, "passing", isLast ? "lastArgument" : "argument");
  });
}
