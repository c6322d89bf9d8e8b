/**
 * Finds the groups of lines that share a template. Lines that differ only in numbers start as one group. Two groups are
 * then joined wherever one template less saves more than their rows grow, the best pair first. So
 * "user ann logged in" and "user bo logged in" become "user {} logged in", and rare lines end up sharing only a start.
 * Only neighbours are compared: first within each form, and then in the order of the patterns' starts and of their ends.
 */
import { DATE_PIECE, type Line, OPEN, type Pieces, TIME_PIECE } from "./pieces.ts";

export interface Group {
  lines: Line[];
  /** Pieces, with `OPEN` for each stretch that differs. */
  pattern: number[];
  /** The tokens of the pattern's fixed pieces, and how many open stretches it has. */
  fixed: number;
  open: number;
}

/** A template's name and line, besides its pattern. */
const DEFINITION_TOKENS = 6;
const NAME_TOKENS = 1;
const SEPARATOR_TOKENS = 0.4;
/** What a row writes of a piece that leaves its template. The rest is as in the row above. */
const WRITTEN_SHARE = 0.8;
/** Between two open stretches, less than this is a chance likeness. */
const MIN_ANCHOR_TOKENS = 2;
const MAX_ALIGNED_CELLS = 40_000;

export class Grouping {
  private table = new Float32Array(0);

  constructor(private readonly pieces: Pieces) {}

  /** @param forms The lines, by their form. */
  groupsOf(forms: Iterable<Line[]>): Group[] {
    let groups = [...forms].flatMap((lines) => this.joinNeighbours(this.alike(lines), "start"));
    for (const order of ["start", "end", "start"] as const) groups = this.joinNeighbours(groups, order);
    return groups;
  }

  /** The groups of lines that differ only in pieces with digits. */
  private alike(lines: Line[]): Group[] {
    const { pieces } = this;
    const bySkeleton = Map.groupBy(lines, (line) =>
      line.pieces.map((piece) => (pieces.isNumeric[piece] ? OPEN : piece)).join(),
    );
    return Array.from(bySkeleton.values(), (same) => {
      const isFixed = (piece: number, at: number): boolean =>
        pieces.canStay(piece) && same.every((line) => line.pieces[at] === piece);
      const pattern = same[0].pieces.map((piece, at) => (isFixed(piece, at) ? piece : OPEN));
      return this.groupOf(
        same,
        pattern.filter((piece, at) => piece !== OPEN || pattern[at - 1] !== OPEN),
      );
    });
  }

  private groupOf(lines: Line[], pattern: number[]): Group {
    const open = pattern.reduce((count, piece) => count + Number(piece === OPEN), 0);
    return { lines, pattern, fixed: this.pieces.priceOf(pattern), open };
  }

  private joinNeighbours(given: Group[], order: "start" | "end"): Group[] {
    if (given.length < 2) return given;
    const { isNumeric } = this.pieces;
    const keyOf = ({ pattern }: Group): string => {
      const words = pattern.filter((piece) => piece !== OPEN && !isNumeric[piece]);
      return String.fromCharCode(...(order === "end" ? words.reverse() : words).slice(0, 100));
    };
    const keys = new Map(given.map((group) => [group, keyOf(group)]));
    const groups = given.toSorted((a, b) => ((keys.get(a) as string) < (keys.get(b) as string) ? -1 : 1));
    const joinAt = (at: number): Join => this.join(groups[at], groups[at + 1]);
    const joins = groups.slice(1).map((_, at) => joinAt(at));
    for (;;) {
      let best = -1;
      for (let at = 0; at < joins.length; at++)
        if (joins[at].gain > 0 && (best < 0 || joins[at].gain > joins[best].gain)) best = at;
      if (best < 0) return groups;
      groups.splice(best, 2, this.groupOf(groups[best].lines.concat(groups[best + 1].lines), joins[best].pattern));
      joins.splice(best, 1);
      if (best > 0) joins[best - 1] = joinAt(best - 1);
      if (best < joins.length) joins[best] = joinAt(best);
    }
  }

  private join(a: Group, b: Group): Join {
    const joined = this.groupOf([], this.common(a.pattern, b.pattern));
    const growth = (group: Group): number => {
      const count = group.lines.length;
      const lost = (group.fixed - joined.fixed) * (1 + (count - 1) * WRITTEN_SHARE);
      return lost + count * (joined.open - group.open) * SEPARATOR_TOKENS;
    };
    const gain = definitionOf(a) + definitionOf(b) - definitionOf(joined) - growth(a) - growth(b);
    return { pattern: joined.pattern, gain };
  }

  /** The dearest pieces that two patterns have in the same order, with the rest open. */
  private common(a: number[], b: number[]): number[] {
    let head = 0;
    while (head < a.length && a[head] === b[head]) head++;
    let tail = 0;
    while (head + tail < Math.min(a.length, b.length) && a[a.length - 1 - tail] === b[b.length - 1 - tail]) tail++;
    if (head === a.length && head === b.length) return a;
    const middle = this.aligned(a.slice(head, a.length - tail), b.slice(head, b.length - tail));
    const pattern = [...a.slice(0, head), ...middle, ...a.slice(a.length - tail)];
    return pattern.filter((piece, at) => piece !== OPEN || pattern[at - 1] !== OPEN);
  }

  /** A longest common subsequence by price. It starts and ends open. */
  private aligned(a: number[], b: number[]): number[] {
    const { prices } = this.pieces;
    const width = b.length + 1;
    const cells = (a.length + 1) * width;
    if (cells > MAX_ALIGNED_CELLS) return [OPEN];
    if (this.table.length < cells) this.table = new Float32Array(MAX_ALIGNED_CELLS);
    const table = this.table.fill(0, 0, cells);
    for (let i = a.length - 1; i >= 0; i--) {
      for (let j = b.length - 1, at = i * width + j; j >= 0; j--, at--) {
        table[at] = a[i] === b[j] ? table[at + width + 1] + prices[a[i]] : Math.max(table[at + width], table[at + 1]);
      }
    }
    const pattern = [OPEN];
    let run: number[] = [];
    const endRun = (): void => {
      const isAnchor =
        this.pieces.priceOf(run) >= MIN_ANCHOR_TOKENS || run.includes(TIME_PIECE) || run.includes(DATE_PIECE);
      if (isAnchor) pattern.push(...run, OPEN);
      run = [];
    };
    for (let [i, j] = [0, 0]; i < a.length && j < b.length;) {
      if (a[i] === b[j]) {
        run.push(a[i++]);
        j++;
        continue;
      }
      endRun();
      if (table[(i + 1) * width + j] >= table[i * width + j + 1]) i++;
      else j++;
    }
    endRun();
    return pattern;
  }
}

interface Join {
  pattern: number[];
  /** The tokens that it saves. */
  gain: number;
}

/** A lone line needs no template. */
function definitionOf({ lines, fixed, open }: Group): number {
  return fixed + (lines.length === 1 ? -NAME_TOKENS : DEFINITION_TOKENS + open);
}
