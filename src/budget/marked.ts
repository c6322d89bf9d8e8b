/** Turns what was chosen into a document, with a mark at each cut. */

import { countsOf } from "../value/counts.ts";
import { originOf, setOrigin } from "../value/origin.ts";
import { stepText } from "../value/pointer.ts";
import { getMember, isContainer, isObject, type JsonObject, keysOf, setMember, type Value } from "../value/value.ts";
import type { Lines, Members, Rows, Shown } from "./choose/shown.ts";
import type { FormatTraits } from "./format.ts";
import {
  charactersMark,
  fieldsMark,
  firstItemsMark,
  firstLinesMark,
  isTable,
  itemsMark,
  keysMark,
  labelOf,
  linesMark,
  markKey,
  markRow,
  quotedLineMark,
  withTotals,
} from "./marks.ts";
import { pairsOf } from "./pairs.ts";
import { roleOf } from "./vocabulary.ts";

/** Something that a budget left out. */
export interface Cut {
  /**
   * A JSONPath into the uncut document: a slice for items, else the object or string that was cut. For the fields that
   * a list's rows lack, it is all the rows: `$.items[*]`.
   */
  path: string;
  kind: "items" | "keys" | "characters" | "lines";
  missing: number;
  /** For lines: the number of the first that is missing, from 1. */
  firstLine?: number;
}

export interface Fitted {
  /** Shares its uncut parts with the input. */
  value: Value;
  /** In document order. */
  cuts: Cut[];
}

/** A UUID is too long to name a row by. */
const MAX_ID_CHARACTERS = 24;

const ascending = (indices: Iterable<number>): number[] => [...indices].sort((a, b) => a - b);

/** The key of a short id that tells all the rows apart. */
function idKeyOf(rows: Value[]): string | undefined {
  if (!rows.every(isObject)) return undefined;
  return keysOf(rows[0]).find((key) => {
    if (roleOf(key) !== "id") return false;
    const ids = rows.map((row) => getMember(row, key));
    const isShort = (id: Value | undefined): boolean =>
      id !== undefined && !isContainer(id) && String(id).length <= MAX_ID_CHARACTERS;
    return ids.every(isShort) && new Set(ids.map(String)).size === rows.length;
  });
}

/** Gives the function that names a row: by its id, by its shortest cell that no other row has, or by all its cells. */
function identifierAmong(rows: Value[]): (row: Value) => string {
  const key = rows.length > 0 ? idKeyOf(rows) : undefined;
  if (key !== undefined) return (row) => pairsOf((row as JsonObject)[key], undefined, [key])[0];
  const counts = countsOf(rows.flatMap((row) => pairsOf(row, undefined)));
  return (row) => {
    const pairs = pairsOf(row, undefined);
    return pairs.filter((pair) => counts.get(pair) === 1).sort((a, b) => a.length - b.length)[0] ?? pairs.join(", ");
  };
}

class Marker {
  readonly cuts: Cut[] = [];

  constructor(private readonly format: FormatTraits) {}

  mark(shown: Shown, path: string): Value {
    switch (shown.kind) {
      case "whole":
        return shown.value;
      case "items":
        return shown.items.map((item, index) => this.mark(item, path + stepText(index)));
      case "members":
        return this.members(shown, path);
      case "rows":
        return shown.map ? this.entries(shown, path) : this.items(shown, path);
      case "lines":
        return this.lines(shown, path);
      case "characters":
        for (const missing of shown.missing) this.cuts.push({ path, kind: "characters", missing });
        return shown.missing.reduce(
          (head, missing, at) => charactersMark(head, missing, shown.pieces[at + 1]),
          shown.pieces[0],
        );
    }
  }

  private members({ object, members, isRow }: Members, path: string): JsonObject {
    const keys = keysOf(object);
    const missing = isRow ? 0 : keys.length - members.size;
    if (missing > 0) this.cuts.push({ path, kind: "keys", missing });
    const marked: JsonObject = {};
    for (const key of keys) {
      const member = members.get(key);
      if (member)
        setMember(marked, key, member.kind === "whole" ? member.value : this.mark(member, path + stepText(key)));
    }
    if (missing > 0) setMember(marked, markKey(keys), keysMark(missing));
    setOrigin(marked, originOf(object));
    return marked;
  }

  private items(shown: Rows, path: string): Value[] {
    const { length } = shown;
    const rows = new Map<number, Value>();
    /** The number of items missing before each index. */
    const gaps = new Map<number, number>();
    const indices = [...ascending(shown.rows.keys()), length];
    let next = 0;
    for (const index of indices) {
      if (index > next) {
        this.cuts.push({ path: `${path}[${next}:${index}]`, kind: "items", missing: index - next });
        gaps.set(index, index - next);
      }
      if (index < length) rows.set(index, this.mark(shown.rows.get(index) as Shown, path + stepText(index)));
      next = index + 1;
    }
    const asRow = this.markerAmong([...rows.values()]);
    const items: Value[] = [];
    for (const index of indices) {
      const missing = gaps.get(index);
      if (missing !== undefined) {
        const isFirst = index === gaps.keys().next().value;
        const first = withTotals(firstItemsMark(missing, length, gaps.size === 1), length, shown.totals);
        items.push(asRow(isFirst ? first : itemsMark(missing)));
      }
      if (index < length) items.push(rows.get(index) as Value);
    }
    const last = this.lastMark(shown, rows, path, gaps.size > 0 ? [] : shown.totals);
    return last === undefined ? items : [...items, asRow(`…${last}`)];
  }

  private entries(shown: Rows, path: string): JsonObject {
    const { keys } = shown.map as NonNullable<Rows["map"]>;
    const missing = keys.length - shown.rows.size;
    if (missing > 0) this.cuts.push({ path, kind: "keys", missing });
    const rows = new Map<number, Value>();
    const marked: JsonObject = {};
    for (const index of ascending(shown.rows.keys())) {
      rows.set(index, this.mark(shown.rows.get(index) as Shown, path + stepText(keys[index])));
      setMember(marked, keys[index], rows.get(index) as Value);
    }
    const marks = [
      missing > 0 ? withTotals(keysMark(missing), keys.length, shown.totals) : undefined,
      this.lastMark(shown, rows, path, missing > 0 ? [] : shown.totals),
    ].filter((mark) => mark !== undefined);
    // One record under a key is nesting, not a table.
    const asRow = this.markerAmong(rows.size > 1 ? [...rows.values()] : []);
    if (marks.length > 0) setMember(marked, markKey(keys), asRow(marks.join("; ")));
    return marked;
  }

  /** Names the fields that the rows lack, and gives those of them that a table has no column for. */
  private lastMark(
    { dropped, constants, details, map, length }: Rows,
    rows: Map<number, Value>,
    path: string,
    totals: string[],
  ): string | undefined {
    if (dropped.count === 0) return undefined;
    this.cuts.push({ path: `${path}[*]`, kind: "keys", missing: dropped.count });
    const identify = identifierAmong(details.size > 0 && !map ? [...rows.values()] : []);
    const notes = ascending(details.keys()).flatMap((index) => {
      const row = rows.get(index) as Value;
      const pairs = pairsOf(new Marker(this.format).mark(details.get(index) as Shown, path), row);
      const name = map ? labelOf(map.keys[index]) : `the item with ${identify(row)}`;
      return pairs.length > 0 ? `${name} also has ${pairs.join(", ")}` : [];
    });
    const shared = constants.length > 0 ? `; all ${length} items have ${constants.join(", ")}` : "";
    return [withTotals(fieldsMark(dropped.count, dropped.names) + shared, length, totals), ...notes].join("; ");
  }

  private markerAmong(rows: Value[]): (mark: string) => Value {
    const isAmongRecords = this.format.hasTables && !this.format.isOneTable && isTable(rows);
    return (mark) => (isAmongRecords ? markRow(rows[0], mark) : mark);
  }

  private lines({ lines, quotes, length, totals, endsInBreak }: Lines, path: string): string {
    const marked: string[] = [];
    const indices = [...ascending([...lines.keys(), ...quotes.keys()]), length];
    let next = 0;
    let isFirst = true;
    for (const index of indices) {
      const missing = index - next;
      if (missing > 0) {
        this.cuts.push({ path, kind: "lines", missing, firstLine: next + 1 });
        marked.push(isFirst ? firstLinesMark(missing, length, totals) : linesMark(missing));
        isFirst = false;
      }
      if (quotes.has(index)) {
        this.cuts.push({ path, kind: "lines", missing: 1, firstLine: index + 1 });
        marked.push(quotedLineMark(quotes.get(index) as string));
      } else if (index < length) marked.push(lines.get(index) as string);
      next = index + 1;
    }
    return marked.join("\n") + (endsInBreak ? "\n" : "");
  }
}

export function marked(shown: Shown, format: FormatTraits): Fitted {
  const marker = new Marker(format);
  return { value: marker.mark(shown, "$"), cuts: marker.cuts };
}
