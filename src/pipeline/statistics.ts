import { JsonWriter } from "../formats/json/writer.ts";
import { pieceDecoder } from "../formats/spool.ts";
import type { Counter } from "../tokens/count.ts";
import { Tally } from "../tokens/tally.ts";

import { labelOf, type Tokenizer } from "../tokens/tokenizer.ts";
import { type Sink, toBoth } from "../value/sink.ts";
import type { TokenCounts } from "./report.ts";

/** Counts a text that comes in pieces, less its final line break. */
class TextTally {
  private readonly tally: Tally;
  private readonly decode = pieceDecoder();
  private held = "";

  constructor(count: Counter) {
    this.tally = new Tally(count);
  }

  push(piece: string | Uint8Array): void {
    const text = this.held + this.decode(piece);
    this.held = text.endsWith("\n") ? "\n" : "";
    this.tally.push(this.held ? text.slice(0, -1) : text);
  }

  total(): number {
    return this.tally.total();
  }
}

/** Counts the tokens of a document of any size on its way through. */
export class Statistics {
  readonly input: TextTally;
  readonly output: TextTally;
  private readonly json: TextTally;

  constructor(
    private readonly tokenizer: Tokenizer,
    count: Counter,
  ) {
    this.input = new TextTally(count);
    this.json = new TextTally(count);
    this.output = new TextTally(count);
  }

  /** A sink that counts the document as minified JSON, before `next` can change it. */
  before(next: Sink): Sink {
    return toBoth(new JsonWriter((text) => this.json.push(text), 0), next);
  }

  counts(formats: TokenCounts["formats"]): TokenCounts {
    const input = this.input.total();
    return {
      tokenizer: labelOf(this.tokenizer),
      ...(input > 0 && { input }),
      json: this.json.total(),
      output: this.output.total(),
      ...(formats && { formats }),
    };
  }
}
