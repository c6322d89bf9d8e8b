import { JsonLinesWriter, JsonWriter } from "../formats/json/writer.ts";
import type { SpoolMaker } from "../formats/spool.ts";
import { layoutOf } from "../formats/toon/options.ts";
import { ToonWriter } from "../formats/toon/writer.ts";
import { LIMITS } from "../value/limits.ts";
import { Assembly, type ContainerKind, type Sink } from "../value/sink.ts";
import type { Container, Value } from "../value/value.ts";
import { type PrepareOptions, type TextFormat, workInMemory } from "./options.ts";
import type { RenderContext, Rendering } from "./render.ts";
import type { Report } from "./report.ts";

export interface Written extends Pick<Report, "format" | "cuts">, Pick<Rendering, "formats"> {
  /** The text that could not be emitted on the way. */
  rest: Iterable<Uint8Array | string>;
}

export interface Output {
  sink: Sink;
  finish(): Written;
}

export interface OutputContext extends RenderContext {
  /** Takes text as soon as it is written. All output ends in a line break. */
  emit(text: string): void;
  makeSpool: SpoolMaker;
}

function streamed(format: TextFormat, options: PrepareOptions, { emit, makeSpool }: OutputContext): Output {
  if (format === "toon") {
    const sink = new ToonWriter(layoutOf(options), makeSpool());
    return { sink, finish: () => ({ format, cuts: [], rest: sink.pieces() }) };
  }
  const indent = format === "json" ? (options.indent ?? 2) : 0;
  const sink = format === "jsonl" ? new JsonLinesWriter(emit) : new JsonWriter(emit, indent);
  return { sink, finish: () => ({ format, cuts: [], rest: [] }) };
}

/** Holds the whole document. Past the memory limit it goes on with `fallback`, if there is one. */
class Gathering implements Sink {
  document: Value = null;
  /** Set once the fallback has taken over. */
  instead: Output | undefined;
  private assembly: Assembly;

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
    (this.instead?.sink ?? this.assembly).batch(members, size);
  }

  close(): void {
    if (this.instead) this.instead.sink.close();
    else this.document = this.assembly.close()?.container ?? null;
  }
}

export async function openOutput(options: PrepareOptions, context: OutputContext): Promise<Output> {
  const { to = "toon" } = options;
  const work = workInMemory(options);
  if (work === undefined && to !== "auto") return streamed(to, options, context);
  if (to === "toon" || to === "auto") layoutOf(options);
  const render = (await import("./render.ts")).renderer(options, context);
  const sink = new Gathering(work ?? "", work === undefined ? () => streamed("toon", options, context) : undefined);
  return {
    sink,
    finish() {
      if (sink.instead) return sink.instead.finish();
      const { text, format, formats, cuts } = render(sink.document);
      return { format, formats, cuts, rest: text === "" && format === "jsonl" ? [] : [text, "\n"] };
    },
  };
}
