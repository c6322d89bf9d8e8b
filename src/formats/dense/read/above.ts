import type { Definition, Term } from "./tree.ts";

/** A cell of a table, and what it added to the definition that the table is in. */
export interface Cell {
  term: Term;
  size: number;
  /** The range of that definition's `uses`. */
  firstUse: number;
  endOfUses: number;
  /** All those uses as one, once the cell has been repeated. */
  uses?: Definition;
}

/** Counts a cell once more towards the size of `owner`, in a time that doesn't depend on how much it holds. */
export function repeatCell(cell: Cell, owner: Definition, at: number): Term {
  owner.size += cell.size;
  if (cell.endOfUses > cell.firstUse) {
    const { firstUse, endOfUses } = cell;
    cell.uses ??= { term: cell.term, at, size: 0, uses: owner.uses.slice(firstUse, endOfUses), isShared: false };
    owner.uses.push(cell.uses);
  }
  return cell.term;
}
