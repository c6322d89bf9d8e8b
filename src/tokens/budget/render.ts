import { type Step, stepText } from "../../value/pointer.ts";
import { type JsonObject, setMember, type Value } from "../../value/value.ts";
import { charactersMark, isTable, itemsMark, keysMark, markKey, markRow } from "./marks.ts";
import type { Part } from "./part.ts";

/** Something that a budget left out. */
export interface Cut {
  /** A JSONPath into the uncut document: a slice for items, else the object or string that was cut. */
  path: string;
  kind: "items" | "keys" | "characters";
  missing: number;
}

/** How a cut among uniform records is marked: by a string, or by a record like the others. */
export type MarkStyle = "string" | "row";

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
    return this.renderArray((part.value as Value[]).length, shown, path);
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

  private renderArray(length: number, shown: Map<Step, Part>, path: string): Value[] {
    const items: Value[] = [];
    const rows: Value[] = [];
    const marks: number[] = [];
    let next = 0;
    const skipTo = (index: number): void => {
      if (index === next) return;
      this.cuts.push({ path: `${path}[${next}:${index}]`, kind: "items", missing: index - next });
      marks.push(items.push(itemsMark(index - next, marks.length === 0 ? length : undefined)) - 1);
    };
    for (const index of ([...shown.keys()] as number[]).sort((a, b) => a - b)) {
      skipTo(index);
      const row = this.render(shown.get(index) as Part, path + stepText(index));
      items.push(row);
      rows.push(row);
      next = index + 1;
    }
    skipTo(length);
    const marker = this.markerAmong(marks.length > 0 ? rows : []);
    for (const at of marks) items[at] = marker(items[at] as string);
    return items;
  }

  private markerAmong(rows: Value[]): (mark: string) => Value {
    const isAmongRows = isTable(rows);
    this.hasCutTable ||= isAmongRows;
    return (mark) => (isAmongRows && this.style === "row" ? markRow(rows[0], mark) : mark);
  }
}
