import { type Step, stepText } from "../value/pointer.ts";
import { isContainer, type JsonObject, setMember, type Value } from "../value/value.ts";
import { charactersMark, firstItemsMark, isTable, itemsMark, keysMark, markKey, markRow } from "./marks.ts";
import type { Part } from "./part.ts";

/** Something that a budget left out. */
export interface Cut {
  /** A JSONPath into the uncut document: a slice for items, else the object or string that was cut. */
  path: string;
  kind: "items" | "keys" | "characters" | "lines";
  missing: number;
  /** For lines: the number of the first that is missing, from 1. */
  firstLine?: number;
}

/** How a cut among uniform records is marked: by a string, or by a record like the others. */
export type MarkStyle = "string" | "row";

/** True of no items at all, and of one or two short scalars. */
function isSmallerThanMark(items: Value[], start: number, end: number): boolean {
  return end - start <= 2 && items.slice(start, end).every((item) => !isContainer(item) && String(item).length <= 6);
}

/** The document as it stands after one turn of a plan, with its marks. */
export class Rendering {
  readonly value: Value;
  /** In document order. */
  readonly cuts: Cut[] = [];
  /** Whether the style of marks made any difference. */
  hasCutTable = false;

  constructor(
    root: Part,
    readonly turn: number,
    private readonly style: MarkStyle,
  ) {
    this.value = this.render(root, "$");
  }

  private render(part: Part, path: string): Value {
    if (part.excerpts) return this.renderString(part.excerpts, path);
    if (!part.members) return part.value;
    const shown = new Map<Step, Part>();
    for (const [step, member] of part.members) {
      if (member.turn > this.turn) break;
      shown.set(step, member);
    }
    if (part.keys) return this.renderObject(part.value as JsonObject, part.keys, shown, path);
    return this.renderArray(part.value as Value[], shown, path);
  }

  private renderString({ excerpter, stages }: NonNullable<Part["excerpts"]>, path: string): string {
    const ends = stages.findLast(({ turn }) => turn <= this.turn) ?? stages[0];
    const { text } = excerpter;
    if (ends.head >= ends.tail) return text;
    const missing = excerpter.missing(ends);
    this.cuts.push({ path, kind: "characters", missing });
    return charactersMark(text.slice(0, ends.head), missing, text.slice(ends.tail));
  }

  private renderObject(original: JsonObject, keys: string[], shown: Map<Step, Part>, path: string): JsonObject {
    const missing = keys.length - shown.size;
    if (missing > 0) this.cuts.push({ path, kind: "keys", missing });
    const object: JsonObject = {};
    for (const key of keys) {
      const member = shown.get(key);
      if (member) setMember(object, key, this.render(member, path + stepText(key)));
    }
    if (missing === 0) return object;
    // One record under a key is nesting, not a table.
    const marker = this.markerAmong(shown.size > 1 ? Object.values(object) : []);
    setMember(object, markKey(original), marker(keysMark(missing)));
    return object;
  }

  private renderArray(original: Value[], shown: Map<Step, Part>, path: string): Value[] {
    const rows: Value[] = [];
    /** For each gap, how many items it has and how many rows come before it. */
    const gaps: { missing: number; after: number }[] = [];
    let next = 0;
    for (const index of [...(shown.keys() as Iterable<number>), original.length].sort((a, b) => a - b)) {
      if (isSmallerThanMark(original, next, index)) rows.push(...original.slice(next, index));
      else {
        this.cuts.push({ path: `${path}[${next}:${index}]`, kind: "items", missing: index - next });
        gaps.push({ missing: index - next, after: rows.length });
      }
      const member = shown.get(index);
      if (member) rows.push(this.render(member, path + stepText(index)));
      next = index + 1;
    }
    if (gaps.length === 0) return rows;
    const marker = this.markerAmong(rows);
    const items = rows.slice(0, gaps[0].after);
    for (const [order, { missing, after }] of gaps.entries()) {
      items.push(marker(order > 0 ? itemsMark(missing) : firstItemsMark(missing, original.length, gaps.length === 1)));
      for (const row of rows.slice(after, gaps[order + 1]?.after)) items.push(row);
    }
    return items;
  }

  private markerAmong(rows: Value[]): (mark: string) => Value {
    const isAmongRows = isTable(rows);
    this.hasCutTable ||= isAmongRows;
    return (mark) => (isAmongRows && this.style === "row" ? markRow(rows[0], mark) : mark);
  }
}
