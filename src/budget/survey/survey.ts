import { MAX_RECORD_KEYS, Column as PathValues } from "../../tokens/column.ts";
import {
  type Container,
  isContainer,
  isObject,
  isOwnKey,
  type JsonObject,
  keysOf,
  type Value,
} from "../../value/value.ts";
import { estimateKey, estimateText } from "../estimate.ts";
import { Excerpter } from "../excerpt.ts";
import { type List, ListSurvey, type SurveyOptions } from "./list.ts";
import { TextSurvey } from "./text.ts";
import type { WideObject } from "./wide-object.ts";

/** An object with fewer keys is a record, whatever they look like. */
const MIN_MAP_ENTRIES = 8;

/** Gives what `make` gave for this key before, or else calls it. */
export function remembered<Key, Result>(known: Map<Key, Result>, key: Key, make: () => Result): Result {
  if (!known.has(key)) known.set(key, make());
  return known.get(key) as Result;
}

/** What is known of one document. A list or text that is in memory is surveyed when it first has to be cut. */
export class Survey {
  private readonly lists = new Map<Value, List | undefined>();
  private readonly texts = new Map<Value, TextSurvey>();
  private readonly excerpters = new Map<string, Excerpter>();
  private readonly estimates = new Map<Container, number>();
  private readonly mentions = new Map<Value, boolean>();
  private readonly standIns = new Set<Value>();
  private readonly packedMaps = new Map<Value, WideObject>();

  constructor(readonly options: SurveyOptions) {}

  /** Gives the value that stands in the document for a list or text that was surveyed as it went by. */
  standIn(streamed: List | TextSurvey): Value {
    const value = this.addStandIn([]);
    if (streamed instanceof TextSurvey) this.texts.set(value, streamed);
    else this.lists.set(value, streamed);
    return value;
  }

  /** The same for a map within a row of such a list, which is surveyed only if that row is shown. */
  standInForMap(map: WideObject): Value {
    const value = this.addStandIn({});
    this.packedMaps.set(value, map);
    return value;
  }

  /** A rough count. It is infinite for an array of more items than could be shown. */
  tokensOf(value: Value): number {
    if (!isContainer(value)) return 1 + estimateText(String(value));
    let tokens = this.estimates.get(value);
    if (tokens !== undefined) return tokens;
    tokens = 1;
    if (!Array.isArray(value)) {
      for (const key in value) if (isOwnKey(value, key)) tokens += estimateKey(key) + this.tokensOf(value[key]);
    } else if (value.length > this.options.capacity) tokens = Number.POSITIVE_INFINITY;
    else for (const item of value) tokens += this.tokensOf(item);
    this.estimates.set(value, tokens);
    return tokens;
  }

  /** `undefined` for an object that is a record. */
  listOf(container: Container): List | undefined {
    return this.lists.getOrInsertComputed(container, () => {
      const packed = this.packedMaps.get(container);
      if (packed) return this.surveyed(packed.allValues(), packed.keys, packed.valueAt.bind(packed));
      if (Array.isArray(container)) return this.surveyed(container, undefined, (index) => container[index]);
      const keys = keysOf(container);
      if (!this.isMap(container, keys)) return undefined;
      const rows = keys.map((key) => container[key]);
      return this.surveyed(rows, keys, (index) => rows[index]);
    });
  }

  /** `undefined` for all but a text of several lines. */
  textOf(value: Value): TextSurvey | undefined {
    if (typeof value !== "string") return this.texts.get(value);
    const firstBreak = value.indexOf("\n");
    if (firstBreak < 0 || firstBreak === value.length - 1) return undefined;
    return this.texts.getOrInsertComputed(value, () => {
      const survey = new TextSurvey(this.options);
      survey.add(value);
      return survey.end();
    });
  }

  excerpterOf(text: string): Excerpter {
    return this.excerpters.getOrInsertComputed(text, () => new Excerpter(text));
  }

  /** Whether a word of the focus stands anywhere in a value. */
  matchesFocus(value: Value): boolean {
    const { focus } = this.options;
    if (!focus) return false;
    return this.mentions.getOrInsertComputed(value, () => {
      if (!isContainer(value)) return focus.wordsIn(String(value)) !== 0;
      if (this.packedMaps.has(value)) return this.listOf(value)?.survey.matches.isEmpty === false;
      if (Array.isArray(value))
        return this.lists.get(value)?.survey.matches.isEmpty === false || value.some((item) => this.matchesFocus(item));
      return Object.keys(value).some((key) => focus.wordsInKey(key) !== 0 || this.matchesFocus(value[key]));
    });
  }

  private addStandIn(value: Container): Container {
    this.standIns.add(value);
    this.estimates.set(value, Number.POSITIVE_INFINITY);
    return value;
  }

  private surveyed(rows: Value[], keys: string[] | undefined, rowAt: List["rowAt"]): List {
    const survey = new ListSurvey(this.options);
    for (let index = 0; index < rows.length; index++) survey.add(rows[index], keys?.[index]);
    return { survey, rowAt, isStreamed: false, map: keys && { keys } };
  }

  private isMap(object: JsonObject, keys: string[]): boolean {
    // A row is surveyed with all that is in it, which can't be done for a list that has gone by.
    if (keys.length < MIN_MAP_ENTRIES || this.holdsStandIn(object)) return false;
    return keys.length > MAX_RECORD_KEYS || new PathValues([object]).children.holdsMaps;
  }

  holdsStandIn(value: Value): boolean {
    if (this.standIns.size === 0) return false;
    if (this.standIns.has(value)) return true;
    return isObject(value) && Object.values(value).some((member) => this.holdsStandIn(member));
  }
}
