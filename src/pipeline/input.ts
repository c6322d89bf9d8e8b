import { GUESSED, TextStream } from "../formats/encoding.ts";
import type { BytesCodec, ReadContext, Steps, TextCodec, TextCodecReader, TextOutput } from "../formats/format.ts";
import { IN_MEMORY } from "../formats/reader.ts";
import { readFormat } from "../formats/table.ts";
import { TextReader } from "../formats/text.ts";
import { UniqueKeys } from "../formats/unique-keys.ts";
import { TamisError } from "../value/errors.ts";
import { ParseEstimate } from "../value/heap.ts";
import { LIMITS, tooLarge } from "../value/limits.ts";
import type { Sink } from "../value/sink.ts";
import type { ReadOptions } from "./options.ts";
import { withInputRecovery } from "./readers.ts";

/** Takes the input as bytes or text, in pieces: `push` them all, await `load` if there is one, and run `end`. */
export interface Input {
  push(piece: Uint8Array | string): void;
  /** A format that takes bytes has it. It does the waiting, and nothing is passed on before `end`. */
  load?(): Promise<void>;
  end(): Steps;
}

export interface InputContext extends Omit<ReadContext, "options"> {
  /** Sees the text as it was written. */
  onText?: (text: string) => void;
  /** Hears where a page or a slide starts, as an offset in the text that its reader gives. */
  onPlace?: (offset: number, name: string) => void;
}

function textInput(
  reader: TextCodecReader,
  { declaredEncoding }: Pick<TextCodec<unknown>, "declaredEncoding">,
  { from, encoding }: ReadOptions,
  context: InputContext,
): Input {
  const bytes = new TextStream({ encoding, declaredEncoding, strict: from === "toon", warn: context.warn });
  const isWhole = context.sizes === IN_MEMORY || readFormat(from).readsWhole;
  const estimate = isWhole ? new ParseEstimate(from) : undefined;
  const read = (text: string, isLast = false): void => {
    estimate?.add(text);
    context.onText?.(text);
    context.typedTable?.noteEncoding(text, bytes.isUtf8);
    try {
      reader.push(text);
      if (isLast) reader.end();
    } catch (error) {
      // In encodings such as Shift JIS, half of a character can be a backslash.
      if (bytes.hasGuessed && error instanceof TamisError && error.code === "input") error.message += ` ${GUESSED}`;
      throw error;
    }
  };
  return {
    push: (piece) => read(typeof piece === "string" ? piece : bytes.decode(piece)),
    *end() {
      read(bytes.decode(), true);
      yield* reader.secondPass?.() ?? [];
    },
  };
}

function bytesInput<Output>(
  codec: BytesCodec<Output>,
  output: Output,
  options: ReadOptions,
  context: InputContext,
): Input {
  const { title, readsWhole } = readFormat(options.from);
  const file = context.makeSpool(true);
  let steps: Steps | undefined;
  return {
    push(piece) {
      file.append(piece);
      if (readsWhole && file.size > LIMITS.memory) throw tooLarge(`Reading ${title}`);
    },
    async load() {
      steps = await codec.read(file, output, { ...context, options });
    },
    end() {
      if (!steps) throw new Error("This input ends only after load().");
      return steps;
    },
  };
}

/** Passes the text that a reader finds on to the sink, just as plain text is. */
function givingText(
  sink: Sink,
  { from }: ReadOptions,
  context: InputContext,
  open: (output: TextOutput) => Input,
): Input {
  // Only plain text is released line by line. A document may turn out to be damaged further on.
  const text = new TextReader(sink, from === "text" ? context : { sizes: context.sizes });
  let offset = 0;
  const input = open({
    write(piece) {
      offset += piece.length;
      text.push(piece);
    },
    startPlace: (name) => context.onPlace?.(offset, name),
  });
  return {
    ...input,
    *end() {
      yield* input.end();
      text.end();
    },
  };
}

export async function openInput(options: ReadOptions, sink: Sink, context: InputContext): Promise<Input> {
  const format = readFormat(options.from);
  if (format.takes === "bytes") {
    if (format.gives === "data") return bytesInput(await format.load(), sink, options, context);
    const codec = await format.load();
    return givingText(sink, options, context, (output) => bytesInput(codec, output, options, context));
  }
  const reading = { ...context, options };
  if (format.gives === "text") {
    const codec = await format.load();
    return givingText(sink, options, context, (output) =>
      textInput(codec.open(output, reading), codec, options, context),
    );
  }
  const codec = await format.load();
  const inner = codec.open(codec.mayRepeatKeys ? new UniqueKeys(sink, context.makeSpool) : sink, reading);
  const recovering = withInputRecovery(inner, options, context.warn);
  const reader: TextCodecReader = {
    push: (text) => recovering.push(text),
    end: () => recovering.end(),
    secondPass: () => inner.secondPass?.() ?? [],
  };
  return textInput(reader, codec, options, context);
}

/** Gives an input all of its text or bytes at once. */
export async function readAll(input: Input, source: Uint8Array | string): Promise<void> {
  input.push(source);
  await input.load?.();
  for (const _step of input.end());
}
