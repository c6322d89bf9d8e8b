import type { Span } from "../spans.ts";
import type { Label } from "./label.ts";
import type { LabelSearch } from "./search.ts";
import { isNamingKey } from "./siblings.ts";
import { eachRow, Tables } from "./sql-syntax.ts";
import { columnLabels } from "./tables.ts";

/** What opens a string, also as a function's first argument; and what closes it. */
const OPENING = /^(?:\w{1,30}\(\s*)?(?:[NEX]|_\w+ ?)?(?:['"]|\$\$)/i;
const CLOSING = /(?:['"]|\$\$)(?:::[\w ]+|\s*\))?$/;

/** A cell's value, if that is data and no keyword or expression. */
function dataIn(search: LabelSearch, cell: Span, { meaning }: Label, isCopy: boolean): Span | undefined {
  const written = search.textOf(cell);
  const opening = isCopy && written[0] !== '"' ? undefined : OPENING.exec(written)?.[0];
  if (opening === undefined)
    return (isCopy || meaning.extent === "all" || /^(?:\d+|0x[\da-f]+)$/i.test(written)) && written !== "\\N"
      ? cell
      : undefined;
  const closing =
    CLOSING.exec(search.before(cell.end, Math.min(40, cell.end - cell.start - opening.length)))?.[0] ?? "";
  return { start: cell.start + opening.length, end: cell.end - closing.length };
}

/** Finds the values that SQL's rows give to a label: that of their column or, beside a `value`, that in the row. */
export function findInSql(search: LabelSearch): void {
  const labelsByColumns = new Map<string[], (Label | undefined)[]>();
  eachRow(search.text, new Tables(), (row, cells, { columns: choices, isCopy }) => {
    const columns = choices.find(({ length }) => length === cells.length) ?? choices[0];
    const labels = labelsByColumns.get(columns) ?? columnLabels(search, columns, row.start);
    labelsByColumns.set(columns, labels);
    for (const [column, cell] of cells.entries()) {
      const isNamed = column > 0 && /value$/i.test(columns[column] ?? "") && isNamingKey(columns[column - 1]);
      const label =
        labels[column] ??
        (isNamed ? search.label(search.textOf(cells[column - 1]).replace(/^N?'|'$/g, ""), row.start) : undefined);
      const value = label && dataIn(search, cell, label, isCopy);
      if (label && value) search.offer(label, value, "field");
    }
  });
}
