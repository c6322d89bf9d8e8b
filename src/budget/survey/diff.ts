/** Follows the hunks of unified diffs through a text, and notes their lines in the order in which a reader wants them. */

const HUNK = /^@@ -\d+(?:,(\d+))? \+\d+(?:,(\d+))? @@/;
/** In a turn, a file shows this many removed lines of one run of changes, and as many added ones. */
const LINES_PER_TURN = 3;
const CONTEXT_LINES = 3;
/** Once as many changes are noted as could be shown, only a file's first turn is, up to this many times as many. */
const FIRST_TURNS_FACTOR = 2;

export class Diff {
  added = 0;
  removed = 0;
  lastLine = -1;
  private readonly noted: { line: number; run: number; turn: number }[] = [];
  private readonly notedContext = new Set<number>();
  /** The lines that the open hunk still has of the old file and of the new one. */
  private due = { old: 0, new: 0 };
  /** The open run of changed lines. */
  private run: { line: number; firstTurn: number; added: number; removed: number } | undefined;
  private turnsInFile = 0;

  /** @param capacity How many lines could be shown. */
  constructor(private readonly capacity: number) {}

  /** Whether this line, if it came next, would belong to a hunk. Some tools trim the space of an empty context line. */
  isInHunk(text: string): boolean {
    return (this.due.old > 0 || this.due.new > 0) && /^(?:[-+ \\]|\r?$)/.test(text);
  }

  /** Gives whether the line is noted. */
  add(text: string, line: number): boolean {
    if (!this.isInHunk(text)) {
      const hunk = text.startsWith("@@") ? HUNK.exec(text) : null;
      this.due.old = hunk ? Number(hunk[1] ?? 1) : 0;
      this.due.new = hunk ? Number(hunk[2] ?? 1) : 0;
      if (text.startsWith("+++ ")) this.turnsInFile = 0;
      this.run = undefined;
      return false;
    }
    const [sign] = text;
    this.lastLine = line;
    if (sign === "\\") return false;
    if (sign !== "+") this.due.old--;
    if (sign !== "-") this.due.new--;
    if (sign === "+" || sign === "-") return this.addChange(sign === "+" ? "added" : "removed", line);
    this.run = undefined;
    if (this.notedContext.size < this.capacity) this.notedContext.add(line);
    return this.notedContext.has(line);
  }

  /** The changed lines of each turn. Every file has its first turn before any has its second. */
  changes(): number[][] {
    const inOrder = this.noted.toSorted((a, b) => a.turn - b.turn);
    const turns = Map.groupBy(inOrder, ({ run, turn }) => `${run} ${turn}`);
    return Array.from(turns.values(), (changes) => changes.map(({ line }) => line));
  }

  /** The unchanged lines near a change, the nearest first. */
  context(): number[] {
    const near = (distance: number): number[] => this.noted.flatMap(({ line }) => [line - distance, line + distance]);
    const lines = Array.from({ length: CONTEXT_LINES }, (_, at) => near(at + 1)).flat();
    return [...new Set(lines)].filter((line) => this.notedContext.has(line));
  }

  private addChange(kind: "added" | "removed", line: number): boolean {
    this[kind]++;
    this.run ??= { line, firstTurn: this.turnsInFile, added: 0, removed: 0 };
    const turn = this.run.firstTurn + Math.floor(this.run[kind]++ / LINES_PER_TURN);
    this.turnsInFile = Math.max(this.turnsInFile, turn + 1);
    if (this.noted.length >= (turn === 0 ? FIRST_TURNS_FACTOR : 1) * this.capacity) return false;
    this.noted.push({ line, run: this.run.line, turn });
    return true;
  }
}
