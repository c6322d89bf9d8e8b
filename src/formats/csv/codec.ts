import type { Sink } from "../../value/sink.ts";
import type { ReadContext, TextCodec, TextCodecReader } from "../format.ts";
import { IN_MEMORY, wholeReader } from "../reader.ts";
import { TextSpool } from "../spool.ts";
import type { CsvFormat } from "./layout.ts";
import { CsvSurvey, readCsv, SLICE_CHARACTERS } from "./read.ts";
import { RecordReader, type SurveyedTable } from "./record-reader.ts";

/** A column's type depends on all of its cells, so the text is set aside and read again. */
function tableReader(survey: CsvSurvey, sink: Sink, context: ReadContext): TextCodecReader {
  const spool = new TextSpool(context.makeSpool(true));
  let table: SurveyedTable;
  return {
    push(piece) {
      survey.push(piece);
      spool.append(piece);
    },
    end() {
      table = survey.end();
    },
    *secondPass() {
      const reader = new RecordReader(table, sink, context);
      const pieces = spool.pieces(SLICE_CHARACTERS);
      for (const piece of context.shared?.secondPass?.(table, pieces) ?? pieces) {
        yield typeof piece === "string" ? reader.push(piece) : piece;
      }
      reader.end();
    },
  };
}

export function tableCodec(format: CsvFormat): TextCodec<Sink> {
  return {
    open(sink, context) {
      const { options, sizes, warn, typedTable, shared } = context;
      const reading = { ...options, format, warn, typedTable };
      if (sizes === IN_MEMORY) return wholeReader("a table", (text) => readCsv(text, reading), sink);
      if (shared?.firstPass) return new RecordReader(shared.firstPass as SurveyedTable, sink, context);
      return tableReader(new CsvSurvey(reading, shared), sink, context);
    },
  };
}
