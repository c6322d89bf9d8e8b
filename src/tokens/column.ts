import type { Step } from "../value/pointer.ts";
import { isObject, type JsonObject, keysOf, type Value } from "../value/value.ts";

/** With more distinct keys than this, objects are maps unless they all have much the same keys. */
const MAX_VARIED_RECORD_KEYS = 200;
/** With more distinct keys than this, objects are maps. */
export const MAX_RECORD_KEYS = 2000;
/** Fewer look-alike members are more likely roles, such as author and committer, than entries. */
const MIN_MAP_ENTRIES = 4;
const SAMPLE_RECORDS = 100;

/** Ids, dates, addresses and pseudonyms, as against the names of fields. */
const DATA_KEY = /^\d|^\/|\w@\w|\d{3}|^[A-Z]+_\d+$/;

/** Whether most of these values are objects, and most of their keys are shared by half of them. */
function areAlikeRecords(values: Value[]): boolean {
  const records = values.filter(isObject);
  if (records.length < 0.9 * values.length) return false;
  const uses = new Map<string, number>();
  for (const record of records) for (const key of Object.keys(record)) uses.set(key, (uses.get(key) ?? 0) + 1);
  let lead = 0;
  for (const times of uses.values()) lead += times > records.length / 2 ? times : -times;
  return lead > 0;
}

/** The values under each key, or `undefined` where the objects are maps, whose keys are data. */
function fieldsOf(objects: JsonObject[]): Map<string, Value[]> | undefined {
  const fields = new Map<string, Value[]>();
  let members = 0;
  for (const object of objects) {
    for (const key of keysOf(object)) {
      const values = fields.get(key);
      if (values) values.push(object[key]);
      else if (fields.set(key, [object[key]]).size > MAX_RECORD_KEYS) return undefined;
      members++;
    }
  }
  if (fields.size < 2) return fields;
  const keys = [...fields.keys()].slice(0, SAMPLE_RECORDS);
  if (keys.filter((key) => DATA_KEY.test(key)).length >= 0.8 * keys.length) return undefined;
  const keysRecur = objects.length > 1 && members > (fields.size * objects.length) / 2;
  if (keysRecur || fields.size < MIN_MAP_ENTRIES) return fields;
  const firsts = Array.from(fields.values(), (values) => values[0]);
  return fields.size > MAX_VARIED_RECORD_KEYS || areAlikeRecords(firsts.slice(0, SAMPLE_RECORDS)) ? undefined : fields;
}

interface Children {
  /** By key, where the objects here are records. */
  fields: Map<string, Column>;
  /** The items of the arrays here, and the entries of the maps. */
  items: Column | undefined;
  holdsMaps: boolean;
}

/** All the values at one generalized path, such as `$.items[*].user`, in document order. */
export class Column {
  private split: Children | undefined;

  /** @param key The last step of the path, where that is the name of a field. */
  constructor(
    readonly values: Value[],
    readonly key?: string,
  ) {}

  get children(): Children {
    this.split ??= this.divide();
    return this.split;
  }

  /** The column of a member of one of these values. */
  child(step: Step): Column | undefined {
    const { fields, items, holdsMaps } = this.children;
    return typeof step === "number" || holdsMaps ? items : fields.get(step);
  }

  private divide(): Children {
    const byKey = fieldsOf(this.values.filter(isObject));
    const fields = new Map<string, Column>();
    for (const [key, values] of byKey ?? []) fields.set(key, new Column(values, key));
    const items: Value[] = [];
    for (const value of this.values) {
      if (Array.isArray(value)) for (const item of value) items.push(item);
      else if (!byKey && isObject(value)) for (const key of keysOf(value)) items.push(value[key]);
    }
    return { fields, items: items.length > 0 ? new Column(items) : undefined, holdsMaps: !byKey };
  }
}
