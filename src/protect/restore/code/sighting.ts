import { detached } from "../../../value/detached.ts";
import type { Level } from "./code-reader.ts";
import { mayDeclare } from "./identifiers.ts";
import { JSON_STRING, meaningIn } from "./quoting.ts";

const MAX_LINES = 2000;
const COMPARED_CHARACTERS = 80;
const KEPT_CHARACTERS = 120;
/** The end of a line's number or of a diff's sign, and an indent. */
const MARGIN_END = /(?:^|\d[\t→:|│ -])[\s+-]*$/;
const OUTPUT_KEY = /"(?:output|stdout|stderr|content|text|result)":\s*"/;

/** Whether a JSON string only carries a file or a program's output. */
function isEnvelope({ quoting, line }: Level, content: Level | undefined): boolean {
  if (quoting !== JSON_STRING || !content) return false;
  return !content.isFirstLine || OUTPUT_KEY.test(line.slice(-content.line.length - KEPT_CHARACTERS / 4));
}

/** Where a model has seen one pseudonym or stand-in, and how its value was spelled there. */
export class Sighting {
  /** As the first text that held it spells it. */
  spelled: string | undefined;
  /** The value itself. It is absent if every text had escapes on whose meaning languages differ. */
  meaning: string | undefined;
  /** Whether a text had it where a name is declared, as in `ann@example.com = admin`. */
  wasLikeName = false;
  /** By the quote that stood directly round it. */
  readonly inQuotes = new Map<string, string>();
  /** By what stood before it on its line. */
  private readonly inLines = new Map<string, string>();

  /** @param source What the word stood for. */
  constructor(readonly source: string) {}

  get characters(): number {
    return (this.inLines.size + 1) * KEPT_CHARACTERS + 2 * this.source.length;
  }

  /** @param spelled The value as the outermost text has it. */
  add(levels: Level[], spelled: string, after: string): void {
    this.wasLikeName ||= mayDeclare(after);
    let value: string | undefined = spelled;
    const envelopes: [Level, string][] = [];
    for (const [depth, level] of levels.entries()) {
      if (value === undefined) break;
      if (isEnvelope(level, levels[depth + 1])) envelopes.push([level, value]);
      else {
        this.spelled ??= value;
        this.addLine(level, value);
      }
      const { quoting } = level;
      if (quoting && !levels[depth + 1]?.quoting) this.inQuotes.set(quoting.quote, value);
      if (quoting) value = meaningIn(quoting, value);
    }
    for (const [level, inEnvelope] of envelopes) this.addLine(level, inEnvelope);
    this.meaning ??= value;
  }

  /** Adds what another thread has seen since. That comes as plain data, with no methods. */
  join(later: Sighting): void {
    this.spelled ??= later.spelled;
    this.meaning ??= later.meaning;
    this.wasLikeName ||= later.wasLikeName;
    for (const [quote, value] of later.inQuotes) this.inQuotes.set(quote, value);
    for (const [line, value] of later.inLines) this.addLine({ line }, value);
  }

  /** The spelling that was read, if a line that is being written starts as one that was read. */
  spellingAfter({ line, use, isFirstLine }: Level): string | undefined {
    const written = line.trimStart().slice(-COMPARED_CHARACTERS);
    if (use === "run" || (use === "text" && written === "")) return undefined;
    const mayStartWithin = isFirstLine && (use === "fragment" || written.length > 1);
    let within: string | undefined;
    for (const [read, value] of this.inLines) {
      if (!read.endsWith(written)) continue;
      if (written === "" && mayStartWithin) return value;
      if (written.length === COMPARED_CHARACTERS) return value;
      if (MARGIN_END.test(read.slice(0, read.length - written.length))) return value;
      if (mayStartWithin) within ??= value;
    }
    return within;
  }

  private addLine({ line }: Pick<Level, "line">, value: string): void {
    const read = line.slice(-KEPT_CHARACTERS);
    if (this.inLines.size < MAX_LINES && !this.inLines.has(read)) this.inLines.set(detached(read), value);
  }
}
