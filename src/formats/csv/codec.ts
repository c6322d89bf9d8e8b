import type { Sink } from "../../value/sink.ts";
import type { TextCodec, TextCodecReader } from "../format.ts";
import { IN_MEMORY, wholeReader } from "../reader.ts";
import { type SpoolMaker, TextSpool } from "../spool.ts";
import type { CsvFormat } from "./layout.ts";
import { CsvReader, readCsv, SLICE_CHARACTERS } from "./read.ts";

/** A column's type depends on all of its cells, so the text is set aside and read again. */
function tableReader(table: CsvReader, sink: Sink, makeSpool: SpoolMaker): TextCodecReader {
  const spool = new TextSpool(makeSpool(true));
  return {
    push(piece) {
      table.survey(piece);
      spool.append(piece);
    },
    end: () => table.endSurvey(),
    *secondPass() {
      sink.open("array", undefined);
      for (const piece of spool.pieces(SLICE_CHARACTERS)) yield sink.batch(table.read(piece), piece.length);
      sink.batch(table.end(), 0);
      sink.close();
    },
  };
}

export function tableCodec(format: CsvFormat): TextCodec<Sink> {
  return {
    open(sink, { options, sizes, warn, typedTable, makeSpool }) {
      const reading = { ...options, format, warn, typedTable };
      if (sizes === IN_MEMORY) return wholeReader("a table", (text) => readCsv(text, reading), sink);
      return tableReader(new CsvReader(reading), sink, makeSpool);
    },
  };
}
