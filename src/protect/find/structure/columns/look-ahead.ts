/**
 * Adds a document's strings to their columns before any of them is marked. A stream can't be read to its end first, so
 * a long list or map is read a block of records at a time, whether it is in memory or not. A block ends where the
 * records' own weight says, and so verdicts don't depend on how the input was cut.
 */

import { Marked } from "../../../../value/marked.ts";
import { Sealed } from "../../../../value/sealed.ts";
import {
  type Container,
  isContainer,
  isOwnKey,
  type JsonObject,
  keysOf,
  startsWithDigit,
  type Value,
} from "../../../../value/value.ts";
import type { KeyReader, Role } from "../../keys.ts";
import { isTableRole } from "../header.ts";
import { ItemRoles, isCell } from "../items.ts";
import { Column } from "./column.ts";

/** A string weighs its characters, and every value a little more. This is about a thousand small records. */
const BLOCK_WEIGHT = 128 * 1024;
const VALUE_WEIGHT = 8;
/** An object or a row with fewer members is a record, which a long text in it must not cut in two. */
const MIN_MEMBERS_OF_BLOCK = 256;

/** The block that is being read of one container. */
export class Block {
  private weight = 0;
  private count = 0;

  constructor(
    private readonly maxWeight: number,
    private readonly isOfObject: boolean,
  ) {}

  get isEmpty(): boolean {
    return this.count === 0;
  }

  /** Counts a member, and says whether it is the block's last. The next block is then empty. */
  endsWith(weight: number): boolean {
    this.weight += weight;
    this.count++;
    if (this.weight < this.maxWeight || (this.isOfObject && this.count < MIN_MEMBERS_OF_BLOCK)) return false;
    this.clear();
    return true;
  }

  clear(): void {
    this.weight = 0;
    this.count = 0;
  }
}

/** Reads ahead in a container that is in memory and has columns of its own. */
export class Blocks {
  private readCount = 0;

  /** @param readMember Reads the member at an index, and gives its weight. */
  constructor(
    readonly column: Column,
    private readonly block: Block,
    private readonly length: number,
    private readonly readMember: (index: number) => number,
  ) {}

  /** Call it before each member is marked. */
  reach(index: number): void {
    if (index < this.readCount) return;
    this.column.expectCells(true);
    while (this.readCount < this.length) if (this.block.endsWith(this.readMember(this.readCount++))) return;
  }
}

export class LookAhead {
  /** The containers that went on past a block, and so have been read only in part. */
  private readonly long = new Set<Container>();

  constructor(
    private readonly keys: KeyReader,
    private readonly blockWeight = BLOCK_WEIGHT,
  ) {}

  /** Reads a value that is judged by itself, and gives its column. */
  readDocument(value: Value): Column {
    const column = Column.root(this.keys);
    this.read(value, column);
    return column;
  }

  /** Adds a value's strings to their columns, and gives its weight. */
  read(value: Value, column: Column): number {
    if (typeof value === "string") {
      column.add(value);
      return VALUE_WEIGHT + value.length;
    }
    if (typeof value !== "object" || value === null) return VALUE_WEIGHT;
    if (Array.isArray(value)) return this.readItems(value, column);
    if (isContainer(value)) return this.readMembers(value, column);
    return value instanceof Marked || value instanceof Sealed ? this.read(value.value, column) : VALUE_WEIGHT;
  }

  /** Call it when all that has been read has been marked, since an ignored container is never asked for. */
  forgetContainers(): void {
    if (this.long.size > 0) this.long.clear();
  }

  newBlock(isOfObject: boolean): Block {
    return new Block(this.blockWeight, isOfObject);
  }

  /** Gives nothing for a list whose items are in its column already. A long one and a table have their own columns. */
  blocksOfList(items: Value[], role: Role | undefined, outer: Column): Blocks | undefined {
    const isTable = !outer.isRow && (isTableRole(role) || items.some(Array.isArray));
    if (!this.takeLong(items) && !isTable) return undefined;
    const { keys } = this;
    const isOneRow = isTableRole(role) && items.some((item) => isCell(keys, item));
    const column = isOneRow ? outer.apart().rowsUnder(role) : outer.apart();
    const roles = isTable ? new ItemRoles(keys, role, items) : undefined;
    return new Blocks(column, this.newBlock(false), items.length, (index) => {
      const item = items[index];
      return this.read(item, column.item(index, item, roles?.next(item)));
    });
  }

  /** Gives nothing for an object whose members are in their columns already. */
  blocksOfObject(object: JsonObject, outer: Column): Blocks | undefined {
    if (!this.takeLong(object)) return undefined;
    const column = outer.apart();
    const names = keysOf(object);
    return new Blocks(column, this.newBlock(true), names.length, (index) => {
      const member = object[names[index]];
      return this.read(member, column.member(names[index], member));
    });
  }

  private takeLong(container: Container): boolean {
    return this.long.size > 0 && this.long.delete(container);
  }

  private readItems(items: Value[], column: Column): number {
    let weight = 0;
    for (let index = 0; index < items.length; index++) {
      if (weight >= this.blockWeight && (!column.isRow || index >= MIN_MEMBERS_OF_BLOCK))
        return this.leave(items, weight);
      weight += this.read(items[index], column.item(index, items[index], undefined));
    }
    return VALUE_WEIGHT + weight;
  }

  private readMembers(object: JsonObject, column: Column): number {
    let weight = 0;
    let count = 0;
    for (const name in object) {
      if (!isOwnKey(object, name)) continue;
      // `for…in` is the quicker, but lists keys such as "1" first, where a stream has the document's order.
      if (count === 0 && startsWithDigit(name)) return this.readInOrder(object, column);
      if (this.isPastBlock(count++, weight)) return this.leave(object, weight);
      const member = object[name];
      weight += this.read(member, column.member(name, member));
    }
    return VALUE_WEIGHT + weight;
  }

  private readInOrder(object: JsonObject, column: Column): number {
    let weight = 0;
    for (const [count, name] of keysOf(object).entries()) {
      if (this.isPastBlock(count, weight)) return this.leave(object, weight);
      weight += this.read(object[name], column.member(name, object[name]));
    }
    return VALUE_WEIGHT + weight;
  }

  private isPastBlock(members: number, weight: number): boolean {
    return members >= MIN_MEMBERS_OF_BLOCK && weight >= this.blockWeight;
  }

  private leave(container: Container, weight: number): number {
    this.long.add(container);
    return weight;
  }
}
