import { parseJson } from "../formats/json/parser.ts";
import { labelOf, partsOf, spellingOf } from "../protect/vault/pseudonym-syntax.ts";
import { LITERAL_KIND, type Pseudonyms } from "../protect/vault/pseudonyms.ts";
import { mapLeaves } from "../value/leaves.ts";
import { isNumber, type Value } from "../value/value.ts";
import { Recent } from "./recent.ts";

const MOST_VALUES = 256;
/** Shorter values, and shorter numbers, turn up by chance. */
const DISTINCTIVE = /^(?![\d.-]{0,4}$).{3,1000}$/su;
const WORD = String.raw`[\p{L}\p{N}_]`;

/**
 * The real values that were lately sent to the server. A server repeats them where no detector would know them, as in
 * "No customer named Ann Lee", which would tell the model what its pseudonym stands for.
 */
export class Echoes {
  private readonly sent = new Recent<string>(MOST_VALUES);
  private pattern: RegExp | undefined;

  constructor(private readonly pseudonyms: Pseudonyms) {}

  /** Notes the values of the pseudonyms in a text that is about to be restored. */
  expect(text: string): void {
    const { issuedSyntax: syntax, vault } = this.pseudonyms;
    for (let match = syntax.next(text, 0); match; match = syntax.next(text, match.index + match[0].length)) {
      const pseudonym = spellingOf(match[0]).toUpperCase();
      const value = parseJson(vault.jsonOf(pseudonym) ?? "null");
      const isScalar = typeof value === "string" || isNumber(value);
      if (isScalar && DISTINCTIVE.test(String(value)) && partsOf(pseudonym).label !== labelOf(LITERAL_KIND)) {
        this.sent.set(String(value), pseudonym);
      }
    }
    const values = this.sent.keys().sort((a, b) => b.length - a.length);
    if (values.length === 0) return;
    const either = values.map((value) => value.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")).join("|");
    this.pattern = new RegExp(String.raw`(?:(?<!${WORD})|(?<=\\[nrt]))(?:${either})(?!${WORD})`, "gu");
  }

  /** Puts the pseudonyms back, in a value that is otherwise protected. */
  hide(value: Value): Value {
    const { pattern } = this;
    if (!pattern) return value;
    const inText = (text: string): string => text.replace(pattern, (real) => this.sent.get(real) as string);
    return mapLeaves(
      value,
      (leaf) => (typeof leaf === "string" ? inText(leaf) : (isNumber(leaf) && this.sent.get(String(leaf))) || leaf),
      inText,
    );
  }
}
