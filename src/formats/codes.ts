/**
 * Tells codes that look like numbers from numbers, for CSV and YAML alike. As a number, `3.10` becomes 3.1: harmless
 * for a price, wrong for a version. A column's name settles that where it can, and otherwise its other values:
 *
 *   1.10, 1.1    code: two spellings would become one number
 *   1.9, 1.10    code: it counts on past nine
 *   1.10, 2.25   number: all have as many decimals
 *   1.10, 2.5    number, with a warning
 */
export type Meaning = "code" | "quantity";

const words = (list: string): Set<string> => new Set(list.split(" "));

const CODE = words(
  "version ver release revision rev firmware sdk api openapi swagger " +
    "id code sku ref reference no nr hash sha commit checksum digest tag serial build zip postcode phone color colour " +
    "section subsection chapter clause paragraph outline wbs icd isbn " +
    "python node nodejs js go golang ruby php perl java jdk dotnet rust scala kotlin swift elixir otp julia lua " +
    "kubernetes ubuntu debian alpine macos ios android",
);
const QUANTITY = words(
  "price cost amount total subtotal sum fee tax vat discount balance salary wage pay payment revenue income expense " +
    "profit sale budget charge debit credit usd eur gbp rate ratio percent percentage pct score rating weight height " +
    "width length size area volume distance duration count quantity qty population temperature lat latitude lon lng " +
    "longitude view visitor impression download vote byte " +
    "preis betrag prix montant precio importe prezzo prijs bedrag",
);

const isIn = (set: Set<string>, word: string): boolean => set.has(word) || set.has(word.replace(/s$/, ""));

/** What a column's name says of its values. Its last word counts most: `tax_code`, `section_total`, `build_time`. */
export function meaningOf(name: string): Meaning | undefined {
  const found = name.slice(0, 200).match(/\p{Lu}{2,}s?(?!\p{Ll})|\p{Lu}?\p{Ll}+/gu) ?? [];
  const all = found.map((word) => word.toLowerCase());
  const last = all.findLast((word) => !/^(?:number|num|list)$/.test(word)) ?? "";
  if (isIn(CODE, last)) return "code";
  if (all.some((word) => isIn(QUANTITY, word))) return "quantity";
  return /version/i.test(name) ? "code" : undefined;
}

/** A name for a message, in the quotes by which protection knows it. One that looks like data is left out. */
export function quotedName(name: string): string | undefined {
  return /^[\p{L}_][\p{L}\p{N}_ .()/#%-]{0,39}$/u.test(name) ? `"${name}"` : undefined;
}

/** `2 "price"`, for the second column or sheet. */
export function numberAndName(index: number, name: string): string {
  return [index + 1, quotedName(name) ?? []].flat().join(" ");
}

/** The first few of many names. */
export function listOf(names: string[]): string {
  return names.slice(0, 5).join(", ") + (names.length > 5 ? ` and ${names.length - 5} more` : "");
}

export const keptAsCodes = (where: string): string =>
  `Values such as 1.10 are kept as text in ${where}, where they look like codes and would lose their last zero.`;

const DECIMAL = /^(\d{1,4})[.,](\d{1,3})$/;
const MAX_REMEMBERED_SPELLINGS = 2000;

/** Sees the decimals of one column as they were typed, in bounded memory. */
export class DecimalSpellings {
  /** Whether some value, such as `1.10`, would lose a zero that may count. */
  private losesZero = false;
  private showsCode = false;
  /** Whether some value is negative, long or grouped. */
  private provesNumber = false;
  /** Whether some value is like `2.05`, which only a few kinds of code are. */
  private suggestsNumber = false;
  /** A bit for each length of a fraction. */
  private lengths = 0;
  private previous = "";
  private readonly fractions = new Map<number, string>();

  add(typed: string): void {
    if (this.losesZero && (this.provesNumber || (this.suggestsNumber && this.isFull))) return;
    if (!this.losesZero && this.suggestsNumber && this.isFull && !typed.endsWith("0")) {
      this.provesNumber ||= !DECIMAL.test(typed);
      this.previous = typed;
      return;
    }
    const match = DECIMAL.exec(typed);
    if (!match) {
      this.provesNumber = true;
      this.losesZero ||= /^\d+[.,]0*[1-9]\d*0$/.test(typed);
      return;
    }
    const [, whole, fraction] = match;
    this.lengths |= 1 << fraction.length;
    this.suggestsNumber ||= fraction.length > 1 && fraction[0] === "0";
    this.showsCode ||= fraction === "10" && this.previous === `${typed.slice(0, -2)}9`;
    this.previous = typed;
    if (Number(fraction) === 0) return;
    this.losesZero ||= fraction.endsWith("0");
    const thousandths = Number(whole) * 1000 + Number(fraction) * 10 ** (3 - fraction.length);
    const other = this.fractions.get(thousandths);
    if (other !== undefined) this.showsCode ||= other !== fraction;
    else if (!this.isFull) this.fractions.set(thousandths, fraction);
  }

  private get isFull(): boolean {
    return this.fractions.size === MAX_REMEMBERED_SPELLINGS;
  }

  /** @param showsFormat Whether even one value shows a fixed number of decimals, as in what a spreadsheet saves. */
  verdict(meaning: Meaning | undefined, showsFormat: boolean): "code" | "number" | "unsure" {
    if (!this.losesZero || meaning === "quantity") return "number";
    if (meaning === "code") return "code";
    if (this.provesNumber) return "number";
    if (this.showsCode) return "code";
    const hasOneLength = (this.lengths & (this.lengths - 1)) === 0 && (showsFormat || this.fractions.size > 1);
    return hasOneLength || this.suggestsNumber ? "number" : "unsure";
  }
}
