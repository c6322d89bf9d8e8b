import type { LeftOut } from "../left-out.ts";
import type { Block, Cell, Table } from "../markdown/blocks.ts";
import { child, type Element } from "../office/elements.ts";
import { accepted, DELETION } from "./content.ts";
import { numberAt, settingAt, switchAt } from "./properties.ts";

/** A cell that is merged with the one before or above it says so by a mark with no value (ECMA-376 Part 1 §17.4.84). */
const continues = (properties: Element | undefined, mark: string): boolean =>
  child(properties, mark) !== undefined && settingAt(properties, mark) !== "restart";

export function readTable(table: Element, leftOut: LeftOut, read: (elements: Element[]) => Block[]): Table {
  const members = (parent: Element, wanted: string): Element[] =>
    accepted(parent.children, leftOut).filter(({ name }) => name === wanted);
  const rows: Cell[][] = [];
  let above = new Map<number, Cell>();
  for (const row of members(table, "w:tr")) {
    if (child(row, "w:trPr", "w:del")) {
      leftOut.add(DELETION);
      continue;
    }
    const isHeading = switchAt(row, "w:trPr", "w:tblHeader") ?? false;
    let column = Math.max(numberAt(row, "w:trPr", "w:gridBefore") ?? 0, 0);
    const cells: Cell[] = column > 0 ? [{ blocks: [], columns: column, rows: 1, isHeading }] : [];
    const starting = new Map<number, Cell>();
    for (const { children } of members(row, "w:tc")) {
      const properties = children.find(({ name }) => name === "w:tcPr");
      const columns = Math.max(numberAt(properties, "w:gridSpan") ?? 1, 1);
      const cell: Cell = { blocks: read(children), columns, rows: 1, isHeading };
      const isEmpty = cell.blocks.length === 0;
      const upper = isEmpty && continues(properties, "w:vMerge") ? above.get(column) : undefined;
      const left = isEmpty && continues(properties, "w:hMerge") ? cells.at(-1) : undefined;
      if (upper?.columns === columns) {
        upper.rows++;
        starting.set(column, upper);
      } else if (left?.rows === 1 && starting.get(column - left.columns) === left) left.columns += columns;
      else {
        cells.push(cell);
        starting.set(column, cell);
      }
      column += columns;
    }
    rows.push(cells);
    above = starting;
  }
  return { kind: "table", rows };
}
