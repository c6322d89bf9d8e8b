import type { Column } from "../tokens/column.ts";
import type { Step } from "../value/pointer.ts";
import type { Value } from "../value/value.ts";
import { type FieldOrder, orderFields } from "./fields.ts";
import { CHARACTERS_PER_TOKEN, type Sizer } from "./size.ts";
import { roleOf } from "./vocabulary.ts";

/** Where the prices of a value's pieces start, and how fast they rise with each token that is shown of it. */
export interface Pricing {
  column: Column;
  base: number;
  rate: number;
}

interface Priced extends Pricing {
  value: Value;
}

/** Outside any list, fields are the document's outline and totals, and cost less than a row's. */
const OUTLINE_RATE = 0.25;
const HIGHEST_RATE = 16;
/** Items and characters, which there may be no end of, cost this many times as much as fields. */
const ITEM_RATE = 4;
const TEXT_RATE = 8;
/** No row costs more than this, so a list of wide records gains a row for each so many tokens that its rows gain. */
const DEAREST_ROW = 100;
/** So many tokens of a row's fields come at a lower rate, so that a small row is whole before there is another. */
const SMALL_ROW = 120;
const SMALL_ROW_RATE = 0.2;
/** Notable rows come this many times as fast as ordinary ones. */
const NOTABLE_DISCOUNT = 5;
/** So much of any string comes with its key. */
const FREE_CHARACTERS = 48;
const FREE_ERROR_CHARACTERS = 120;
const LONGEST_RUN = 12;

/**
 * The price of a piece is about the tokens already spent on its record, list or string, so that showing the cheapest
 * first shares the budget among them. It never depends on which row a piece is in, so all rows show the same fields.
 */
export class Prices {
  /** After the outline and the start of the first and last items. */
  readonly firstNotable: number;
  private readonly orders = new Map<Column, FieldOrder>();

  constructor(
    private readonly sizeOf: Sizer,
    budget: number,
    private readonly isFineGrained: boolean,
  ) {
    this.firstNotable = Math.min(SMALL_ROW * SMALL_ROW_RATE, budget / 20);
  }

  ofRoot(column: Column): Pricing {
    return { column, base: 0, rate: OUTLINE_RATE };
  }

  ofMember(parent: Pricing, step: Step): Pricing {
    const column = parent.column.child(step) as Column;
    if (column.key !== undefined) {
      const rate = parent.rate * Math.sqrt(Math.max(1, this.orderOf(parent.column).branches));
      return { column, base: this.ofField(parent, column.key) + parent.rate, rate: Math.min(rate, HIGHEST_RATE) };
    }
    const isOnlyItem = column.values.length <= parent.column.values.length;
    const rate = isOnlyItem ? parent.rate : Math.max(1, 2 * parent.rate);
    return { column, base: parent.base + parent.rate, rate: Math.min(rate, HIGHEST_RATE) };
  }

  ofField({ column, base, rate }: Pricing, key: string): number {
    const offset = this.orderOf(column).offsets.get(key) as number;
    const discount = column.key === undefined ? Math.min(offset, SMALL_ROW) * (1 - SMALL_ROW_RATE) : 0;
    return base + rate * (offset - discount);
  }

  /** What each further item adds to the price, and how many neighbours to show together so that marks stay few. */
  ofItems({ value, column, rate }: Priced, length: number): { stride: number; run: number } {
    const tokens = this.tokensOf(value) / length;
    // In a table a mark takes a whole row.
    const fields = column.children.items?.children.fields.size ?? 0;
    const run = Array.isArray(value) ? Math.min(LONGEST_RUN, Math.ceil((30 + 6 * fields) / tokens)) : 1;
    return { stride: Math.min(tokens, DEAREST_ROW) * rate * ITEM_RATE, run };
  }

  ofExcerpt({ column, base, rate }: Pricing, length: number): number {
    if (this.isFineGrained) return base + length * rate;
    const free = roleOf(column.key) === "error" ? FREE_ERROR_CHARACTERS : FREE_CHARACTERS;
    return length <= free ? 0 : base + ((length - free) / CHARACTERS_PER_TOKEN) * rate * TEXT_RATE;
  }

  /** What showing this value for being notable, or for holding something that is, adds to the price of the next. */
  ofNotable(value: Value): number {
    return Math.min(this.tokensOf(value), DEAREST_ROW) / NOTABLE_DISCOUNT;
  }

  private tokensOf(value: Value): number {
    return this.sizeOf(value) / CHARACTERS_PER_TOKEN;
  }

  private orderOf(column: Column): FieldOrder {
    const order = this.orders.get(column) ?? orderFields(column, this.sizeOf);
    this.orders.set(column, order);
    return order;
  }
}
