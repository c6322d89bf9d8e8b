/**
 * Tells which cells of a table are written as `^`, the value in the row above. Short values are always written out,
 * since those are what a reader filters and counts by, and so is a row's id.
 */

import { isContainer, isSameLeaf, type Node } from "./node.ts";
import type { Prices } from "./prices.ts";
import type { Shape } from "./shape.ts";

/** What `,^` costs. Alone it takes more than in a run of them. */
export const ABOVE_TOKENS = 1.5;
/** A text goes by its length, so that the rows of a long table need no counting. */
const MIN_REPEATED = { digits: 4, characters: 8, tokens: 3 };
/** A value is written out again after this many rows, so that a reader never looks far for it. */
const MAX_ROWS_UP = 10;

export function mayRepeat(cell: Node, above: Node | undefined, prices: Prices): boolean {
  if (above === undefined || cell.kind === "word" || !(cell === above || isSameLeaf(cell, above))) return false;
  if (isContainer(cell)) return prices.inFull(cell) >= MIN_REPEATED.tokens;
  return cell.text.length >= (cell.kind === "number" ? MIN_REPEATED.digits : MIN_REPEATED.characters);
}

export class RowAbove {
  private cells: Node["cells"] | undefined;
  /** For each position, the rows since its value was written out. */
  private readonly distances: number[];

  constructor(
    private readonly shape: Shape,
    private readonly prices: Prices,
  ) {
    this.distances = shape.byPosition.map(() => 0);
  }

  /** Takes the next row, and gives the positions at which it repeats the one above. */
  next(cells: Node["cells"]): number[] {
    const { shape, distances, cells: above } = this;
    const positions: number[] = [];
    for (let at = 0; at < distances.length; at++) {
      const field = shape.byPosition[at];
      const isNear = field !== shape.id && distances[at] < MAX_ROWS_UP;
      const repeats = isNear && mayRepeat(cells[field.index] as Node, above?.[field.index], this.prices);
      distances[at] = repeats ? distances[at] + 1 : 0;
      if (repeats) positions.push(at);
    }
    this.cells = cells;
    return positions;
  }

  /** The next row has no row right above it. */
  forget(): void {
    this.cells = undefined;
  }
}

/** The cells that would be `^` if these items were the rows of a table of this shape. */
export function repeatedCells(items: readonly Node[], shape: Shape, prices: Prices): Node[] {
  const above = new RowAbove(shape, prices);
  const repeated: Node[] = [];
  for (const { shape: own, cells, isShared } of items) {
    if (own !== shape || isShared || cells.length === 0) above.forget();
    else for (const at of above.next(cells)) repeated.push(cells[shape.byPosition[at].index] as Node);
  }
  return repeated;
}
