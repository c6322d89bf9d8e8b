import type { TypedTable } from "../formats/csv/typed.ts";
import { IN_MEMORY, type Sizes } from "../formats/reader.ts";
import type { SpoolMaker } from "../formats/spool.ts";
import { givesText, writingOf } from "../formats/table.ts";
import { joinedText, textWriter } from "../formats/text.ts";
import { layoutOf } from "../formats/toon/options.ts";
import type { TypedYaml } from "../formats/yaml/typed.ts";
import { TamisError } from "../value/errors.ts";
import { HeapWatch, withRoomToWrite } from "../value/heap.ts";
import { LIMITS } from "../value/limits.ts";
import { Assembly, type ContainerKind, type Sink } from "../value/sink.ts";
import type { Container, Value } from "../value/value.ts";
import type { FitContext } from "./fit.ts";
import { AUTO_FALLBACK, type PrepareOptions, type TextFormat, workInMemory } from "./options.ts";
import type { Rendering } from "./render.ts";
import type { Report } from "./report.ts";
import type { WriteOptions } from "./write.ts";

export interface Written extends Pick<Report, "format" | "cuts">, Pick<Rendering, "formats"> {
  /** The text that could not be emitted on the way. */
  rest: Iterable<Uint8Array | string>;
}

export interface Output {
  sink: Sink;
  finish(): Written;
  /** From a table to a table, the reader notes here how the input was typed. */
  typedTable?: TypedTable;
  /** The same from YAML to YAML. */
  typedYaml?: TypedYaml;
  /** From YAML to YAML, the reader calls it if the input has several documents. */
  onDocuments?: () => void;
  /** Complete once all of the text has been taken. */
  escapedFormulas?(): number;
}

export interface OutputContext extends FitContext {
  /** Takes text as soon as it is written. All output but plain text ends in a line break. */
  emit(text: string): void;
  makeSpool: SpoolMaker;
  sizes: Sizes;
}

/** Gives the function that opens a format's streaming writer. */
async function streamer(format: TextFormat, options: PrepareOptions, context: OutputContext): Promise<() => Output> {
  const { open } = await writingOf(format).load(context.sizes === IN_MEMORY && options.to !== "auto");
  if (!open) throw new Error("This format is only written whole.");
  return () => {
    const { sink, rest, onDocuments } = open(options, context);
    return {
      // Input in memory was judged before it was read.
      sink: context.sizes === IN_MEMORY ? sink : withRoomToWrite(sink),
      onDocuments,
      finish: () => ({ format, cuts: [], rest: rest?.() ?? [] }),
    };
  };
}

/** Holds the whole document. Past the memory limit it goes on with `fallback`, if there is one. */
class DocumentBuffer implements Sink {
  document: Value = null;
  /** Set once the fallback has taken over. */
  instead: Output | undefined;
  private assembly: Assembly;
  /** What is held is written out next. */
  private readonly heap = new HeapWatch(1);

  constructor(
    work: string,
    private readonly fallback: (() => Output) | undefined,
  ) {
    this.assembly = new Assembly(work);
  }

  whole(value: Value): void {
    this.document = value;
  }

  open(kind: ContainerKind, key: string | undefined): void {
    (this.instead?.sink ?? this.assembly).open(kind, key);
  }

  batch(members: Container, size: number): void {
    if (this.fallback && !this.instead && this.assembly.size + size > LIMITS.memory) {
      this.instead = this.fallback();
      this.assembly.replay(this.instead.sink);
      this.assembly = new Assembly("");
    }
    if (!this.instead) this.heap.add(size);
    (this.instead?.sink ?? this.assembly).batch(members, size);
  }

  close(): void {
    if (this.instead) this.instead.sink.close();
    else this.document = this.assembly.close()?.container ?? null;
  }
}

/** Holds the document, and writes it at the end. */
async function inMemory(options: PrepareOptions, context: OutputContext): Promise<Output> {
  const work = workInMemory(options);
  const [{ render }, { lineEndOf, loadWriter }] = await Promise.all([import("./render.ts"), import("./write.ts")]);
  await loadWriter(options.to);
  const fallback = await streamer(AUTO_FALLBACK, options, context);
  const sink = new DocumentBuffer(work ?? "", work === undefined ? fallback : undefined);
  return {
    sink,
    finish() {
      if (sink.instead) return sink.instead.finish();
      const { text, format, formats } = render(sink.document, options, context.count);
      return { format, formats, cuts: [], rest: [text, lineEndOf(text, format)] };
    },
  };
}

async function withBudget(options: WriteOptions, context: OutputContext): Promise<Output> {
  const [{ budgetOutput }, { loadWriter }] = await Promise.all([import("./fit.ts"), import("./write.ts")]);
  await loadWriter(options.to);
  return budgetOutput(options, context);
}

async function withoutBudget(options: PrepareOptions, context: OutputContext): Promise<Output> {
  const { to = "toon" } = options;
  if (to === "auto" || workInMemory(options) !== undefined) return inMemory(options, context);
  return (await streamer(to, options, context))();
}

export async function openOutput(options: PrepareOptions, context: OutputContext): Promise<Output> {
  const { from, to = "toon", budget } = options;
  if (to === "toon" || to === "auto") layoutOf(options);
  if (to === "csv" || to === "tsv") {
    if (givesText(from)) throw new TamisError("option", "Plain text is no table. Give another --from or --to.");
    const { tableOutput } = await import("./table-output.ts");
    return tableOutput(to, options, context, (writeTable) => withBudget({ ...options, writeTable }, context));
  }
  if (from === "yaml" && to === "yaml") {
    const typedYaml = new (await import("../formats/yaml/typed.ts")).TypedYaml();
    const typed = { ...options, typedYaml };
    return { ...(await (budget === undefined ? withoutBudget : withBudget)(typed, context)), typedYaml };
  }
  if (budget !== undefined) return withBudget(options, context);
  if (to === "text" && givesText(from)) {
    return { sink: textWriter(context.emit), finish: () => ({ format: to, cuts: [], rest: [] }) };
  }
  if (to === "dense" && givesText(from)) {
    const { denseTextWriter } = await import("../formats/dense/text-writer.ts");
    const { sink, end } = denseTextWriter(context.emit, { count: context.count, legend: options.legend });
    const finish = (): Written => {
      end();
      return { format: to, cuts: [], rest: [] };
    };
    return { sink, finish };
  }
  const output = await withoutBudget(options, context);
  return givesText(from) ? { ...output, sink: joinedText(`Writing text as ${to}`, output.sink) } : output;
}
