import { positionAt, START, type TextPosition } from "../../value/excerpt.ts";

/** A finding as `tamis check` tells it. It holds nothing of the value. */
export interface CheckFinding {
  kind: string;
  /** In the file's own text. */
  position?: TextPosition;
  /** Where there is no such text: `Orders!B7`, `page 3`. With neither, the finding is in the file's path. */
  place?: string;
  /** Whether a comment on its line accepts it. */
  isAllowed?: boolean;
}

const ALLOW_MARK = "tamis:allow";

export function findingLine(file: string, { kind, position, place }: CheckFinding): string {
  return `${file}:${place ?? `${position?.line ?? 0}:${position?.column ?? 0}`} ${kind}`;
}

/** Places findings in a text, which is read once. Their offsets have to come in order. */
export class LineCounter {
  private offset = 0;
  private readonly allowedLines = new Set<number>();

  constructor(
    private readonly text: string,
    private position = START,
  ) {
    if (!text.includes(ALLOW_MARK)) return;
    for (const [index, line] of text.split(/\r\n?|\n/).entries())
      if (line.includes(ALLOW_MARK)) this.allowedLines.add(position.line + index);
  }

  positionAt(offset: number): TextPosition {
    const passed = this.text.slice(this.offset, offset);
    this.position = positionAt(passed, passed.length, this.position);
    this.offset = offset;
    return this.position;
  }

  findingAt(offset: number, kind: string): CheckFinding {
    const position = this.positionAt(offset);
    return { kind, position, isAllowed: this.allowedLines.has(position.line) };
  }
}
