import { templateText } from "../templates/template.ts";
import type { Table } from "./fields.ts";
import { type Container, isContainer } from "./node.ts";
import { type Prices, sampleOf } from "./prices.ts";
import { type Field, isFlat, leavesOf, positional, sourcesOf } from "./shape.ts";

/** Up to this many values by position, a record needs no nested names for a reader to keep count. */
const MAX_PLAIN_WIDTH = 10;
/** A record with just this many values besides a nested one is a mere wrapper. */
const MAX_WRAPPER_WIDTH = 3;
const MIN_LINKED_TOKENS = 3;
/** What a nested record's name and parentheses cost. */
const RECORD_TOKENS = 2;

/** The tokens of what the shape gives for a field. */
export function givenTokens({ constant, copyOf, template }: Field, prices: Prices): number {
  if (constant) return prices.inFull(constant);
  if (copyOf) return prices.ofKey(copyOf.key) + 1;
  return template ? prices.ofText(templateText(template)) : 0;
}

/** The tokens that fields take in their shape's declaration. */
export function declaredTokens(fields: readonly Field[], prices: Prices): number {
  let tokens = 0;
  for (const field of fields) {
    tokens +=
      prices.ofKey(field.key) + (field.inner ? declaredTokens(field.inner, prices) : givenTokens(field, prices));
  }
  return tokens;
}

class Nesting {
  hasChanged = false;
  private width: number;
  private readonly isFlat: boolean;
  /** The fields that are made from each field. */
  private readonly users = new Map<Field, Field[]>();

  constructor(
    fields: readonly Field[],
    private readonly table: Table,
  ) {
    this.isFlat = isFlat(fields);
    this.width = fields.filter(({ role }) => role === "position" || role === "nested").length;
    for (const field of leavesOf(fields)) {
      for (const source of sourcesOf(field))
        this.users.set(source, [...(this.users.get(source) ?? []).slice(-8), field]);
    }
  }

  /** Decides for the innermost fields first. */
  review(fields: readonly Field[]): void {
    for (const field of fields) {
      if (!field.inner) continue;
      const before = this.width;
      this.width += field.inner.filter(({ role }) => role === "position" || role === "nested").length - 1;
      this.review(field.inner);
      const added = positional(field.inner).length - 1;
      if (this.isWorthNesting(field, field.inner, before + added)) {
        this.width = before + added;
        continue;
      }
      this.width = before;
      this.hasChanged = true;
      field.inner = undefined;
      field.role = "position";
    }
  }

  /** The tokens a record saves since these fields are made from others outside them, or others from them. */
  private linkedTokens(inner: readonly Field[], isArray: boolean): number {
    const own = new Set(leavesOf(inner).flatMap((field) => [field, ...(field.parts ?? [])]));
    const linked = new Set<Field>();
    for (const field of own) {
      // The items of an array have no shape of their own, so what links two of them counts too.
      const isOutside = (other: Field): boolean =>
        !own.has(other) || (isArray && field.isItem === true && !field.parts?.includes(other));
      for (const source of sourcesOf(field)) if (isOutside(source)) linked.add(source);
      if (this.users.get(field)?.some((user) => !own.has(user))) linked.add(field);
    }
    return [...linked].reduce((sum, { cells }) => sum + this.table.prices.ofCell(cells), 0);
  }

  private isWorthNesting({ cells, isArray = false }: Field, inner: readonly Field[], width: number): boolean {
    const { prices, total } = this.table;
    const columns = positional(inner);
    const linked = this.linkedTokens(inner, isArray);
    const isLinked = linked >= MIN_LINKED_TOKENS;
    const holdsRecord = inner.some((field) => field.inner && !field.isArray);
    if (isArray && !isLinked && !(inner.length === 1 && holdsRecord)) return false;
    const isTooWide = columns.length > 1 && width > MAX_PLAIN_WIDTH && width - columns.length > MAX_WRAPPER_WIDTH;
    if (isTooWide && !isLinked && !this.isFlat) return false;
    const records = isArray ? cells.map((cell) => (cell as Container).children[0]) : cells;
    const sample = sampleOf(cells.length);
    if (sample.some((row) => cells[row].isShared || records[row].isShared)) {
      const apart = columns.reduce((sum, column) => sum + this.tokensApart(column, cells), 0);
      const together = Math.min(
        prices.ofCell(cells),
        isArray && inner.length > 1 ? Number.POSITIVE_INFINITY : prices.ofCell(records) + 1,
      );
      if (apart > together + 1) return false;
    }
    // Records that stand elsewhere too have a shape anyway, and all that it gives would be said twice.
    const standsElsewhere =
      isContainer(records[0]) && (records[0].family?.members.length ?? 0) > new Set(records).size + 1;
    return !standsElsewhere || total * (RECORD_TOKENS + linked) >= declaredTokens(inner, prices);
  }

  /** A long string can be shared just as well as the object around it. */
  private tokensApart({ cells }: Field, outer: readonly { isShared: boolean; uses: number }[]): number {
    const { prices } = this.table;
    const sample = sampleOf(cells.length);
    const tokensAt = (row: number): number => {
      const tokens = prices.ofUse(cells[row]);
      return outer[row].isShared && tokens > 8 ? 2 + tokens / Math.max(outer[row].uses, 1) : tokens;
    };
    return sample.reduce((sum, row) => sum + tokensAt(row), 0) / sample.length;
  }
}

/** Makes a nested field one value again where taking it apart costs tokens or makes the record wide. Tells if it did. */
export function undoUselessNesting(fields: readonly Field[], table: Table): boolean {
  const nesting = new Nesting(fields, table);
  nesting.review(fields);
  return nesting.hasChanged;
}
