import type { Sink } from "../../value/sink.ts";
import type { TextCodec, TextCodecReader } from "../format.ts";
import { IN_MEMORY, wholeReader } from "../reader.ts";
import { pieceDecoder, piecesOf, type SpoolMaker } from "../spool.ts";
import type { CsvFormat } from "./layout.ts";
import { CsvReader, readCsv } from "./read.ts";

/** A column's type depends on all of its cells, so the text is set aside and read again. */
function tableReader(table: CsvReader, sink: Sink, makeSpool: SpoolMaker): TextCodecReader {
  const spool = makeSpool(true);
  // The spool holds UTF-8, so the first half of a surrogate pair waits for the second.
  let half = "";
  return {
    push(piece) {
      table.survey(piece);
      const text = half + piece;
      half = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : "";
      spool.append(text.slice(0, text.length - half.length));
    },
    end() {
      spool.append(half);
      table.endSurvey();
    },
    *secondPass() {
      const decode = pieceDecoder();
      sink.open("array", undefined);
      for (const piece of piecesOf(spool)) yield sink.batch(table.read(decode(piece)), piece.length);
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
