/** Shows a row with only some of its fields. */
import type { Step } from "../../value/pointer.ts";
import { isObject, type JsonObject, keysOf, type Value } from "../../value/value.ts";
import { estimateKey } from "../estimate.ts";
import { MAX_INNER_ITEMS } from "../fields/places.ts";
import { CELL_TOKENS } from "../fields/profile.ts";
import { type Pins, WHOLE } from "../pins.ts";
import { EACH, nameOf } from "../survey/column.ts";
import { groupsOf } from "./members.ts";
import { type Chooser, type Shown, tokensIn } from "./shown.ts";

/** A tree of paths. Each ends in a cell, given by the tokens that it may take. */
export type Projection = number | Map<Step, Projection>;

export interface Cell {
  path: Step[];
  cellTokens: number;
}

/** A copy of `projection` with one more path. It ends where it leads into a tuple, which is shown as a whole. */
export function withCell(projection: Projection | undefined, cell: Cell, depth = 0): Projection {
  const step = cell.path[depth];
  const isEnd = step === undefined || (typeof step === "number" && step !== EACH);
  if (isEnd || typeof projection === "number")
    return Math.max(cell.cellTokens, typeof projection === "number" ? projection : 0);
  return new Map(projection).set(step, withCell(projection?.get(step), cell, depth + 1));
}

export function projectionOf(cells: Cell[]): Projection {
  return cells.reduce<Projection>((projection, cell) => withCell(projection, cell), new Map());
}

const NO_FIELDS: Projection = new Map();

export class Projector {
  /** @param countsKeys Whether each row pays for its keys. */
  constructor(
    private readonly chooser: Chooser,
    private readonly countsKeys: boolean,
  ) {}

  row(row: Value, projection: Projection, pins: Pins | undefined): Shown {
    // A row that has none of the fields shows what it has instead.
    return this.project(row, projection, pins) ?? this.chooser.choose(row, CELL_TOKENS.excerpt, pins);
  }

  /** `undefined` where the value has none of the fields. */
  private project(value: Value, projection: Projection, pins: Pins | undefined): Shown | undefined {
    const { chooser } = this;
    if (typeof projection === "number" || pins === WHOLE) return chooser.choose(value, Number(projection) || 0, pins);
    if (isObject(value) && (pins || Object.keys(value).length > 0)) return this.members(value, projection, pins);
    const each = projection.get(EACH);
    if (!Array.isArray(value) || each === undefined || value.length > MAX_INNER_ITEMS) {
      return chooser.choose(value, projection.size > 0 ? CELL_TOKENS.excerpt : 0, pins);
    }
    const items = value.map((item, index) => this.project(item, each, pins?.get(index)));
    if (value.length > 0 && items.every((item) => !item)) return undefined;
    const filled = items.map(
      (item, at): Shown =>
        item ?? { kind: "members", tokens: 1, object: value[at] as JsonObject, members: new Map(), isRow: true },
    );
    return { kind: "items", tokens: 1 + tokensIn(filled), items: filled };
  }

  private members(
    object: JsonObject,
    projection: Map<Step, Projection>,
    pins: Map<Step, Pins> | undefined,
  ): Shown | undefined {
    const members = new Map<string, Shown>();
    const cells: string[] = [];
    for (const step of pins ? new Set([...projection.keys(), ...pins.keys()]) : projection.keys()) {
      if (typeof step !== "string" || !Object.hasOwn(object, step)) continue;
      const inner = projection.get(step) ?? NO_FIELDS;
      if (typeof inner === "number" && Array.isArray(object[step]) && pins?.get(step) !== WHOLE) cells.push(step);
      else {
        const member = this.project(object[step], inner, pins?.get(step));
        if (member) members.set(step, member);
      }
    }
    for (const keys of groupsOf(object, cells, this.chooser.survey)) {
      const room = keys.reduce((sum, key) => sum + (projection.get(key) as number), 0);
      for (const [at, shown] of this.chooser.chooseGroup(object, keys, room, pins).entries())
        members.set(keys[at], shown);
    }
    if (members.size === 0) return undefined;
    let tokens = 1 + tokensIn(members.values());
    if (this.countsKeys) for (const key of members.keys()) tokens += estimateKey(key);
    return { kind: "members", tokens, object, members, isRow: true };
  }
}

/** The names of the fields that some row lacks, the outermost first. A field that goes as a whole has one name. */
export function droppedFields(rows: Iterable<Shown>): string[] {
  interface Place {
    dropped: Set<string>;
    inner: Map<Step, Place>;
  }
  const emptyPlace = (): Place => ({ dropped: new Set(), inner: new Map() });
  const visit = (shown: Shown, parent: Place, step: Step): void => {
    if (shown.kind !== "items" && !(shown.kind === "members" && shown.isRow)) return;
    const place = parent.inner.getOrInsertComputed(step, emptyPlace);
    if (shown.kind === "items") for (const item of shown.items) visit(item, place, EACH);
    else {
      for (const key of keysOf(shown.object)) {
        const member = shown.members.get(key);
        if (member) visit(member, place, key);
        else place.dropped.add(key);
      }
    }
  };
  const list = emptyPlace();
  for (const row of rows) visit(row, list, EACH);
  const names: string[] = [];
  const queue = [...list.inner.values()].map((place): [Step[], Place] => [[], place]);
  for (const [path, { dropped, inner }] of queue) {
    for (const key of dropped) names.push(nameOf([...path, key]));
    for (const [step, place] of inner) queue.push([[...path, step], place]);
  }
  return names;
}

/** Pins that keep what is whole in a projected row, so that a fuller form of it loses nothing. */
export function pinsFor(shown: Shown): Pins | undefined {
  if (shown.kind === "whole") return WHOLE;
  let members: Iterable<[Step, Shown]> = [];
  if (shown.kind === "members") members = shown.members;
  else if (shown.kind === "items") members = shown.items.entries();
  else if (shown.kind === "rows")
    members = Array.from(shown.rows, ([index, row]) => [shown.map?.keys[index] ?? index, row]);
  const pins = new Map<Step, Pins>();
  for (const [step, member] of members) pins.set(step, pinsFor(member) ?? new Map());
  return pins;
}
