/**
 * V8 holds an object with many keys as a hash table, at about 60 bytes a member, and sorts it whenever its keys are
 * listed. So the rows of a wide table are listed once, share their keys, and keep their values as JSON text.
 */
import { parseJson } from "../../formats/json/parser.ts";
import { writeJson } from "../../formats/json/write.ts";
import { Leaf } from "../../value/number.ts";
import { originOf, setOrigin } from "../../value/origin.ts";
import { isObject, isPlain, type JsonObject, keysOf, setMember, type Value } from "../../value/value.ts";

const MIN_WIDE_KEYS = 128;
/** So many values are one text, so that one of them can be read without all the others. */
const VALUES_PER_TEXT = 256;
const MAX_KEY_LISTS = 16;

/** The members of a row that is a wide object, or of the wide objects among its members and theirs. */
export function wideMembersIn(row: Value | undefined): number {
  if (!isObject(row)) return 0;
  const keys = Object.keys(row);
  return keys.length >= MIN_WIDE_KEYS ? keys.length : keys.reduce((sum, key) => sum + wideMembersIn(row[key]), 0);
}

/** Takes the place of a wide object within a row. Only the survey and the list that keeps the row meet one. */
export class WideObject extends Leaf {
  private readonly texts: string[] = [];
  private isPlain = false;
  private readonly asked = new Map<number, Value>();

  /**
   * @param values They are let go once they are packed.
   * @param size The characters that it holds besides its values.
   */
  constructor(
    readonly keys: string[],
    private values: Value[] | undefined,
    private origin: object | undefined,
    public size: number,
  ) {
    super();
  }

  allValues(): Value[] {
    return this.values ?? ([] as Value[]).concat(...this.texts.map((text) => this.parse(text)));
  }

  /** Gives the same object each time. */
  valueAt(index: number): Value {
    const text = this.texts[Math.floor(index / VALUES_PER_TEXT)];
    return this.asked.getOrInsertComputed(index, () => this.parse(text)[index % VALUES_PER_TEXT]);
  }

  /** @param keepsOrigin Whether it may be written as it was typed. That takes many times its text. */
  pack(keepsOrigin: boolean): void {
    this.origin = keepsOrigin ? structuredClone(this.origin) : undefined;
    const values = this.allValues();
    this.isPlain = isPlain(values);
    for (let start = 0; start < values.length; start += VALUES_PER_TEXT) {
      const text = writeJson(values.slice(start, start + VALUES_PER_TEXT));
      this.texts.push(text);
      this.size += text.length;
    }
    this.values = undefined;
  }

  toObject(): JsonObject {
    const object: JsonObject = {};
    for (const [index, value] of this.allValues().entries()) setMember(object, this.keys[index], value);
    setOrigin(object, this.origin);
    return object;
  }

  private parse(text: string): Value[] {
    return this.isPlain ? JSON.parse(text) : (parseJson(text) as Value[]);
  }
}

/** Puts a `WideObject` in the place of each wide object of a list's rows. */
export class WideRows {
  /** The latest list of keys of each length. */
  private readonly keyLists = new Map<number, string[]>();

  listed(row: Value): Value {
    if (!isObject(row)) return row;
    const keys = keysOf(row);
    if (keys.length >= MIN_WIDE_KEYS) return this.wideObjectOf(row, keys) as unknown as Value;
    return mapMembers(row, (member) => this.listed(member));
  }

  private wideObjectOf(object: JsonObject, keys: string[]): WideObject {
    const values = keys.map((key) => object[key]);
    const known = this.keyLists.get(keys.length);
    if (known?.every((key, at) => key === keys[at])) return new WideObject(known, values, originOf(object), 0);
    if (this.keyLists.size === MAX_KEY_LISTS) this.keyLists.clear();
    this.keyLists.set(keys.length, keys);
    const size = keys.reduce((sum, key) => sum + key.length + 4, 0);
    return new WideObject(keys, values, originOf(object), size);
  }
}

/** A copy of an object, with what `change` makes of each member. */
export function mapMembers(object: JsonObject, change: (member: Value, key: string) => Value): JsonObject {
  const copy: JsonObject = {};
  for (const key of keysOf(object)) setMember(copy, key, change(object[key], key));
  setOrigin(copy, originOf(object));
  return copy;
}
