import { CELL_TOKENS } from "../fields/profile.ts";
import type { FormatTraits } from "../format.ts";
import { type Field, withCompanions } from "./fields.ts";

/** The fields that all shown rows have. */
export interface Layout {
  fields: Field[];
  /** Whether the rows have to stay uniform. */
  isTable: boolean;
  /** Whether each row pays for its keys. */
  countsKeys: boolean;
  /** Of an average row, as it is written and with its keys. */
  tokens: number;
  keyedTokens: number;
  /** Whether most cells of some field are cut. */
  hasExcerpts: boolean;
}

/** A table is much cheaper than a list, and so is taken if its fields are worth this share of the list's. */
const MIN_TABLE_WORTH = 0.8;

const sumOf = (fields: Field[], figure: "tokens" | "keyedTokens" | "worth"): number =>
  fields.reduce((sum, field) => sum + field[figure], 0);

const fitsTable = (field: Field): boolean => withCompanions([field]).every(({ isColumn }) => isColumn);

/**
 * The needed fields, and as many others as fit in a row of `width` tokens, each with its companions.
 * @param isSample Whether rows are cut. A format that saves on keys then gets more rows, not wider ones.
 */
export function layoutFor(
  candidates: Field[],
  needed: Field[],
  width: number,
  format: FormatTraits,
  isSample: boolean,
): Layout {
  const fill = (among: Field[], isTable: boolean): Layout => {
    const countsKeys = format.hasTables ? !isTable : format.repeatsKeys;
    const cost = countsKeys || isSample ? "keyedTokens" : "tokens";
    const chosen = new Set(withCompanions(needed));
    let used = 1 + sumOf([...chosen], cost);
    for (const field of among) {
      const added = withCompanions([field]).filter((each) => !chosen.has(each));
      if (used + sumOf(added, cost) > width) continue;
      for (const each of added) chosen.add(each);
      used += sumOf(added, cost);
    }
    const fields = [...chosen];
    const keyedTokens = 1 + sumOf(fields, "keyedTokens");
    const hasExcerpts = fields.some(({ cellTokens }) => cellTokens === CELL_TOKENS.excerpt);
    return {
      fields,
      isTable,
      countsKeys,
      tokens: countsKeys ? keyedTokens : 1 + sumOf(fields, "tokens"),
      keyedTokens,
      hasExcerpts,
    };
  };
  if (format.isOneTable) return fill(candidates, true);
  const list = fill(candidates, false);
  if (!format.hasTables || !needed.every(fitsTable)) return list;
  const columns = candidates.filter(fitsTable);
  const table = fill(columns, true);
  const hasRoomToSpare = !isSample && !table.hasExcerpts && table.fields.length >= columns.length;
  const minWorth = (hasRoomToSpare ? 1 : MIN_TABLE_WORTH) * sumOf(list.fields, "worth");
  return table.fields.length > 0 && sumOf(table.fields, "worth") >= minWorth ? table : list;
}
