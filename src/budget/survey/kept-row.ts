import { MAX_RECORD_KEYS } from "../../tokens/column.ts";
import { detached } from "../../value/detached.ts";
import { originOf, setOrigin } from "../../value/origin.ts";
import { isContainer, isObject, type Value } from "../../value/value.ts";
import type { Column } from "./column.ts";
import { mapMembers, WideObject } from "./wide-object.ts";

/** Gives the value that takes the place of a wide object, which is then shown as a map. */
export type StandInForMap = (map: WideObject) => Value;

/** A row of a streamed list, as a deep copy that keeps none of the input alive. */
export class KeptRow {
  /** About the length of its JSON. */
  size = 0;
  private value: Value;
  private isPacked = false;

  /** @param isPinned Such a row gets no stand-ins, since a part of it has to be shown whole. */
  constructor(
    row: Value,
    private readonly isPinned: boolean,
  ) {
    this.value = this.copyOf(row);
    // The cells as they were typed are slices of a whole piece of the input.
    if (isObject(this.value)) setOrigin(this.value, structuredClone(originOf(this.value)));
  }

  /** Gives the same value each time. */
  unpacked(root: Column, standIn: StandInForMap): Value {
    if (this.isPacked) this.value = unpacked(this.value, root, this.isPinned ? undefined : standIn);
    this.isPacked = false;
    return this.value;
  }

  private copyOf(value: Value): Value {
    if (value instanceof WideObject) {
      value.pack(this.isPinned || value.keys.length <= MAX_RECORD_KEYS);
      this.isPacked = true;
      this.size += value.size;
      return value;
    }
    if (!isContainer(value)) {
      this.size += typeof value === "string" ? value.length + 3 : String(value).length + 1;
      return typeof value === "string" ? detached(value) : value;
    }
    this.size += 3;
    if (Array.isArray(value)) return value.map((item) => this.copyOf(item));
    return mapMembers(value, (member, key) => {
      this.size += key.length + 3;
      return this.copyOf(member);
    });
  }
}

function unpacked(value: Value, column: Column | undefined, standIn: StandInForMap | undefined): Value {
  if (value instanceof WideObject) {
    // Beside a record in another row, its members could be asked for as fields.
    const areAllMaps = column !== undefined && column.fewestKeys > MAX_RECORD_KEYS;
    return standIn && areAllMaps ? standIn(value) : value.toObject();
  }
  if (!isObject(value)) return value;
  return mapMembers(value, (member, key) => unpacked(member, column?.children.get(key), standIn));
}
