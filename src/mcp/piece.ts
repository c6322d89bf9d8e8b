import { writeJson } from "../formats/json/write.ts";
import type { PrepareOptions } from "../pipeline/options.ts";
import { render } from "../pipeline/render.ts";
import type { Counter } from "../tokens/count.ts";
import { type Container, isContainer, type Value } from "../value/value.ts";

/** One text of a tool's result, after rules and protection. */
export interface Piece {
  value: Value;
  /** Plain text, a document for the format that was asked for, or one that has to stay JSON. */
  form: "text" | "document" | "json";
  /** Of the embedded resource that it is the text of. */
  uri?: Value;
}

/** A text, whose tokens are counted only once and only if asked for. */
export interface Written {
  text: string;
  tokens(): number;
}

export type WriteOptions = Pick<PrepareOptions, "to" | "delimiter" | "keyFolding" | "flattenDepth" | "legend">;

export class PieceWriter {
  private readonly recent = new WeakMap<Container, Written>();

  constructor(
    private readonly options: WriteOptions,
    readonly count: Counter,
  ) {}

  text(text: string, known?: number): Written {
    let tokens = known;
    return { text, tokens: () => (tokens ??= this.count(text)) };
  }

  /** A budget asks for the same container again and again, and never changes it. */
  write(piece: Piece): Written {
    const { value, form } = piece;
    if (!isContainer(value) || form !== "document") return this.writeAnew(piece);
    const written = this.recent.get(value) ?? this.writeAnew(piece);
    this.recent.set(value, written);
    return written;
  }

  private writeAnew({ value, form }: Piece): Written {
    if (form === "text") return this.text(value as string);
    if (form === "json") return this.text(writeJson(value));
    const { text, format, formats } = render(value, this.options, this.count);
    // TOON writes `{}` as nothing, which reads as no answer, and which some model APIs refuse.
    return text === "" ? this.text(writeJson(value)) : this.text(text, formats?.[format]);
  }
}
