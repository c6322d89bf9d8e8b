import type { Sink } from "../../value/sink.ts";
import { textWriter } from "../text.ts";
import { type DenseOptions, encodeDense } from "./encode.ts";
import { TextAsLines } from "./lines/write.ts";
import { hasManyLines } from "./write/long-texts.ts";

/** Writes a text that comes from `TextReader` as `encodeDense` does, a block at a time, and ends the last line. */
export function denseTextWriter(emit: (text: string) => void, options: DenseOptions): { sink: Sink; end(): void } {
  const lines = new TextAsLines(emit, options.count, options.legend ?? true);
  /** The start of the text, until it is known to have many lines. */
  let start: string | undefined = "";
  const take = (piece: string): void => {
    const text = (start ?? "") + piece;
    start = start === undefined || hasManyLines(text) ? undefined : text;
    if (start === undefined) lines.push(text);
  };
  return {
    sink: textWriter(take),
    end() {
      if (start === undefined) lines.end();
      else emit(encodeDense(start, options));
      emit("\n");
    },
  };
}
