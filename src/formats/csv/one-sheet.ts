import { TamisError } from "../../value/errors.ts";
import { pathText } from "../../value/pointer.ts";
import { batchOf, type ContainerKind, type Sink } from "../../value/sink.ts";
import { type Container, isObject, keysOf, type Value } from "../../value/value.ts";
import { listOf, quotedName } from "../codes.ts";

function severalSheets(names: string[]): TamisError {
  const listed = listOf(names.map((name) => JSON.stringify(name)));
  const path = pathText([names.find(quotedName) ?? "Name"]);
  const message = `A table holds one sheet, and ${names.length} have rows: ${listed}. Choose one, as in --keep '${path}'.`;
  return new TamisError("option", message);
}

/** Passes on a workbook with only the one sheet that has rows, so that it can be written as a table. */
export class OneSheet implements Sink {
  private depth = 0;
  private isWorkbook = false;
  /** A list that has been opened, and not passed on since it may be empty. */
  private unopened: string | undefined;
  private readonly filled: string[] = [];

  constructor(private readonly next: Sink) {}

  whole(value: Value): void {
    if (isObject(value)) {
      this.open("object", undefined);
      this.batch(value, 0);
      this.close();
    } else this.next.whole(value);
  }

  open(kind: ContainerKind, key: string | undefined): void {
    if (this.depth === 0) this.isWorkbook = kind === "object";
    if (this.isWorkbook && this.depth === 1 && kind === "array") this.unopened = key;
    else this.target()?.open(kind, key);
    this.depth++;
  }

  batch(members: Container, size: number): void {
    if (Array.isArray(members) || !this.isWorkbook || this.depth > 1) {
      if (!Array.isArray(members) || members.length > 0) this.target()?.batch(members, size);
      return;
    }
    for (const key of keysOf(members)) {
      const member = members[key];
      if (Array.isArray(member)) {
        this.open("array", key);
        this.batch(member, size);
        this.close();
      } else this.target()?.batch(batchOf(key, member), 0);
    }
  }

  close(): void {
    if (--this.depth === 0 && this.isWorkbook) {
      if (this.filled.length > 1) throw severalSheets(this.filled);
      if (this.filled.length === 0) this.next.batch({ sheet: [] }, 0);
    }
    if (this.unopened === undefined) this.target()?.close();
    this.unopened = undefined;
  }

  /** Where what comes next goes. After a second sheet, the rest is only read for the error's names. */
  private target(): Sink | undefined {
    if (this.unopened !== undefined && this.filled.push(this.unopened) === 1) this.next.open("array", this.unopened);
    this.unopened = undefined;
    return this.filled.length > 1 ? undefined : this.next;
  }
}
