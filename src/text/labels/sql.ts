import { eachMatch } from "../patterns.ts";
import type { Label } from "./label.ts";
import { linesBelow } from "./lines.ts";
import { literalAt } from "./literals.ts";
import type { LabelSearch } from "./search.ts";
import { columnLabels } from "./tables.ts";

const INSERT = /\binsert\s{1,40}into\s{1,40}[\w."`[\]]{1,120}\s{0,40}\(([^()]{1,2000})\)\s{0,40}values\s{0,40}/gi;
const COPY = /\bCOPY [\w."]{1,120} \(([^()]{1,2000})\) FROM stdin;/g;
const ROW_START = /[\s,]{0,80}\(\s{0,80}/y;
/** A number, a keyword or a call. */
const UNQUOTED = /(?:[^,()\s]|\([^()]{0,200}\)){0,200}/y;
const VALUE_END = /(?:::\w{1,40})?\s{0,80}([,)])\s{0,80}/y;

function labelsOf(search: LabelSearch, columns: string, start: number): (Label | undefined)[] {
  return columnLabels(search, columns.replace(/[\s"`[\]]/g, "").split(","), start);
}

/** Finds the cells of sensitive columns in the rows that PostgreSQL dumps after a `COPY`. */
export function findInCopies(search: LabelSearch): void {
  eachMatch(COPY, search.text, ({ 1: columns, index }, end) => {
    const labels = labelsOf(search, columns, index);
    for (const line of linesBelow(search.text, end)) {
      const cells = search.text.slice(line.content, line.end).split("\t");
      if (cells[0] === "\\." || cells.length < Math.min(2, labels.length)) return;
      let start = line.content;
      cells.forEach((cell, column) => {
        const label = labels[column];
        if (label && cell !== "\\N") search.offer(label, { start, end: start + cell.length }, "field");
        start += cell.length + 1;
      });
      COPY.lastIndex = line.end;
    }
  });
}

/** Finds the values that an `INSERT` gives to sensitive columns. */
export function findInInserts(search: LabelSearch): void {
  eachMatch(INSERT, search.text, ({ 1: columns, index }, end) => {
    const labels = labelsOf(search, columns, index);
    for (let at = end, column = 0; ; ) {
      if (column === 0 && !search.matchAt(ROW_START, at)) return;
      const start = column === 0 ? ROW_START.lastIndex : at;
      const literal = literalAt(search, start);
      const after = literal?.after ?? search.skip(UNQUOTED, start);
      const label = labels[column];
      const value = literal ?? { start, end: after };
      if (label && (literal || /^\d+$/.test(search.textOf(value)))) search.offer(label, value, "field");
      const ending = search.matchAt(VALUE_END, after);
      if (!ending) return;
      at = after + ending[0].length;
      INSERT.lastIndex = at;
      column = ending[1] === ")" ? 0 : column + 1;
    }
  });
}
