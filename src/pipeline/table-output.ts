import type { CsvFormat } from "../formats/csv/layout.ts";
import { OneSheet } from "../formats/csv/one-sheet.ts";
import { TableRecords } from "../formats/csv/records.ts";
import { TypedTable } from "../formats/csv/typed.ts";
import { type CsvWriteOptions, CsvWriter, writeCsv } from "../formats/csv/write.ts";
import { selectedNames } from "../rules/fields.ts";
import { type Sink, toBoth } from "../value/sink.ts";
import { isObject, sizeOf, type Value } from "../value/value.ts";
import type { PrepareOptions } from "./options.ts";
import type { Output, OutputContext } from "./output.ts";

function csvOptions(format: CsvFormat, options: PrepareOptions): CsvWriteOptions {
  const { from, delimiter, escapeFormulas = true, rules } = options;
  // Nothing else can make a list the root, so what `keep` leaves around one doesn't count.
  const dropsWrappers = from === "xlsx" || (Array.isArray(rules) && rules.some((rule) => rule?.op === "keep"));
  return { format, separator: delimiter, escapeFormulas, dropsWrappers };
}

/** A budget may put its mark in the place of a wrapper's member, and so leave no list. */
function listIn(candidate: Value): Value {
  let inner = candidate;
  while (isObject(inner) && sizeOf(inner) === 1) inner = Object.values(inner)[0];
  return typeof inner === "string" ? [inner.startsWith("…") ? inner : `…${inner}`] : candidate;
}

/** A table without rows keeps its header, unless rules might have changed the columns. */
async function loneHeader({ rules, protector }: PrepareOptions): Promise<CsvWriteOptions["loneHeader"]> {
  if (rules?.length) return undefined;
  return protector ? (await import("./protection.ts")).messageScrubber(protector, []) : (name) => name;
}

async function columnOrder({ rules }: PrepareOptions): Promise<string[]> {
  return rules ? selectedNames((await import("../rules/check.ts")).checkRules(rules)) : [];
}

/**
 * The last stage of a run that writes CSV or TSV.
 * @param openBudget Given the function that writes each candidate, opens the stage that fits the budget.
 */
export async function tableOutput(
  format: CsvFormat,
  options: PrepareOptions,
  { makeSpool }: OutputContext,
  openBudget: (writeTable: (value: Value) => string) => Promise<Output>,
): Promise<Output> {
  const { from, budget } = options;
  const input = from === "csv" || from === "tsv" ? { format: from, table: new TypedTable() } : undefined;
  const typedTable = input?.table;
  const writing = {
    ...csvOptions(format, options),
    input,
    loneHeader: await loneHeader(options),
    columnOrder: await columnOrder(options),
  };
  const fromInput = (sink: Sink): Sink => (from === "xlsx" ? new OneSheet(sink) : sink);
  if (budget === undefined) {
    const writer = new CsvWriter(writing, makeSpool());
    function* rest(): Generator<Uint8Array | string> {
      let needsMark = typedTable?.needsByteOrderMark;
      for (const piece of writer.pieces()) {
        if (needsMark) yield "\ufeff";
        needsMark = false;
        yield piece;
      }
    }
    const escapedFormulas = (): number => writer.escapedFormulas;
    const sink = fromInput(writer.sink);
    return { sink, typedTable, escapedFormulas, finish: () => ({ format, cuts: [], rest: rest() }) };
  }
  // The output is the last candidate to be written.
  let last = { text: "", escapedFormulas: 0 };
  const output = await openBudget((value) => {
    last = writeCsv(listIn(value), writing);
    return last.text;
  });
  // Checked before the cuts, which could take away what makes it no table.
  const sink = fromInput(toBoth(new TableRecords(() => {}, writing.dropsWrappers), output.sink));
  return { ...output, sink, typedTable, escapedFormulas: () => last.escapedFormulas };
}
