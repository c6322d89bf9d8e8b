import { TEXT_KEY } from "../../formats/xml/sentence.ts";
import { placesIn } from "../../jsonpath/places.ts";
import { coversAll } from "../../text/spans.ts";
import { keepLayoutOf } from "../../value/keep-layout.ts";
import { type Finding, Marked, mark } from "../../value/marked.ts";
import { ExactNumber } from "../../value/number.ts";
import { Sealed, seal } from "../../value/sealed.ts";
import { isContainer, isOwnKey, type JsonObject, keysOf, type Value } from "../../value/value.ts";
import { merged } from "../find/finding.ts";
import { type Key, type KeyReader, memberRole, type Role } from "../find/keys.ts";
import type { Column } from "../find/structure/columns/column.ts";
import { type Blocks, LookAhead } from "../find/structure/columns/look-ahead.ts";
import { ItemRoles } from "../find/structure/items.ts";
import { dependsOnNeighbours, isLeftAlone, type Member, roleAmong } from "../find/structure/members.ts";
import type { Ignored } from "../hide/ignored-paths.ts";
import { WordIndex } from "../known/word-index.ts";
import { type FormRoles, formRolesOf } from "./form-roles.ts";
import { markMixedText } from "./mixed-text.ts";
import { RecentKeys } from "./recent-keys.ts";
import { RecentStrings } from "./recent-strings.ts";
import type { Scope } from "./scope.ts";

/** A shorter number that equals a known value is more likely a coincidence. */
const MIN_KNOWN_NUMBER = 1e6;

/** The text of a marked string, unless all of it is marked. */
function openTextOf(leaf: unknown): string | undefined {
  if (!(leaf instanceof Marked) || typeof leaf.value !== "string") return undefined;
  return coversAll(leaf.spans, leaf.value) ? undefined : leaf.value;
}

/** The members of one object, for those whose roles depend on the others. */
class Neighbours {
  private readonly names: string[];
  private readonly members: Member[];
  private index = 0;

  constructor(
    private readonly keys: KeyReader,
    object: JsonObject,
  ) {
    this.names = keysOf(object);
    this.members = this.names.map((name) => ({ key: keys.read(name), value: object[name] }));
  }

  roleOf(name: string, parent: Role | undefined): Role | undefined {
    // Members are asked for in order, but for keys such as "1", which JavaScript lists first.
    this.index = this.names.indexOf(name, this.index);
    if (this.index < 0) this.index = this.names.indexOf(name);
    return roleAmong(this.keys, parent, this.members, this.index);
  }
}

export interface MarkerOptions {
  /** Takes the spans of each key that has any, since a key can't be marked. */
  keySpans: Map<string, readonly Finding[]>;
  /** Whether a rule may make a key of a string. */
  makesKeys?: boolean;
  /** Whether the strings have been searched before, so that only a role can show something new. */
  isRepeat?: boolean;
  /** Whether its lists are the rows of sheets or of a CSV, where a cell may be the label of another. */
  isTable?: boolean;
  /** How much of a long list is read ahead at a time, for tests to make it small. */
  blockWeight?: number;
}

/** Marks what is sensitive in a value, in place: first `find` on all of a scope, then `spread`. */
export class Marker {
  readonly lookAhead: LookAhead;
  private readonly recentKeys: RecentKeys;
  private readonly recentStrings: RecentStrings | undefined;
  private form: FormRoles | undefined;

  constructor(
    private readonly scope: Scope,
    private readonly options: MarkerOptions,
  ) {
    this.lookAhead = new LookAhead(scope.keys, options.blockWeight);
    this.recentKeys = new RecentKeys(scope.keys);
    const remembers = scope.detectsAlike && !options.isRepeat;
    this.recentStrings = remembers ? new RecentStrings((text, role) => scope.detect(text, role)) : undefined;
  }

  /**
   * Marks what the detectors find, and adds it to the known values. Gives the value, or what takes its place.
   * @param keyName The name of the nearest key above it.
   */
  find(value: Value, role: Role | undefined, ignored: Ignored, keyName: string): Value {
    return this.findInColumn(value, role, this.lookAhead.readDocument(value), ignored, keyName);
  }

  /** `find` for a part of a document, which has been read ahead into its column. */
  findInColumn(
    value: Value,
    role: Role | undefined,
    column: Column | undefined,
    ignored: Ignored,
    keyName: string,
  ): Value {
    if (ignored === true) return value;
    if (typeof value === "string") return this.findInString(value, value, role, column, keyName);
    if (typeof value === "number") return this.findInNumber(value, role, keyName);
    if (typeof value !== "object" || value === null) return value;
    if (Array.isArray(value)) return this.findInItems(value, role, column, ignored, keyName);
    if (isContainer(value)) return this.findInMembers(value, role, column, ignored);
    if (value instanceof ExactNumber) return this.findInNumber(value, role, keyName);
    const leaf: unknown = value;
    if (leaf instanceof Sealed)
      return seal(this.findInColumn(leaf.value, role, column, undefined, keyName), leaf.mode, leaf.kind);
    const text = openTextOf(leaf);
    return text === undefined ? value : this.findInString(value, text, role, column, keyName);
  }

  findInKey(name: string, key: Key): void {
    if (key.isClean) return;
    const spans = this.scope.find(name, undefined, "");
    key.isClean = spans.length === 0 && !this.scope.hasRecognizers;
    this.markKey(name, spans);
  }

  /** Marks the known values wherever they stand. Gives the value, or what takes its place. */
  spread(value: Value, ignored: Ignored): Value {
    if (ignored === true) return value;
    if (typeof value === "string") return this.spreadToString(value, value);
    if (typeof value === "number") return this.spreadToNumber(value);
    if (typeof value !== "object" || value === null) return value;
    if (Array.isArray(value)) return this.spreadToItems(value, ignored);
    if (isContainer(value)) return this.spreadToMembers(value, ignored);
    if (value instanceof ExactNumber) return this.spreadToNumber(value);
    const text = openTextOf(value);
    return text === undefined ? value : this.spreadToString(value, text);
  }

  spreadToKey(name: string): void {
    const recent = this.recentKeys.get(name);
    if (recent.clearAt === WordIndex.additions) return;
    const spans = this.scope.search(name, true);
    if (spans.length === 0) recent.clearAt = WordIndex.additions;
    this.markKey(name, spans);
  }

  private findInString(
    value: Value,
    text: string,
    given: Role | undefined,
    column: Column | undefined,
    keyName: string,
  ): Value {
    const found = this.detect(text, given, column);
    return found ? this.withSpans(value, text, this.scope.addNext(text, found, keyName, column)) : value;
  }

  /** Gives nothing for a string that needs no second look. */
  private detect(text: string, given: Role | undefined, column: Column | undefined): readonly Finding[] | undefined {
    if (column && this.recentStrings) return this.recentStrings.findingsIn(text, given, column);
    const role = column ? column.roleOf(text, given) : given;
    return this.options.isRepeat && role === undefined ? undefined : this.scope.detect(text, role);
  }

  private findInNumber(number: number | ExactNumber, role: Role | undefined, keyName: string): Value {
    const spans = this.scope.findInNumber(number, role, keyName);
    return spans.length === 0 ? number : mark(number, spans);
  }

  private findInItems(
    items: Value[],
    role: Role | undefined,
    outer: Column | undefined,
    ignored: Ignored,
    keyName: string,
  ): Value[] {
    if (this.options.isTable) this.readForm(items);
    const roles = new ItemRoles(this.scope.keys, role, items);
    const blocks = outer && this.lookAhead.blocksOfList(items, role, outer);
    const column = blocks?.column ?? outer;
    for (let index = 0; index < items.length; index++) {
      blocks?.reach(index);
      const item = items[index];
      const roleHere = roles.next(item);
      const columnHere = column?.item(index, item, roleHere);
      const result = this.findInColumn(item, roleHere, columnHere, placesIn(ignored, index), keyName);
      if (result !== item) items[index] = result;
    }
    return items;
  }

  private readForm(records: Value[]): void {
    this.form = formRolesOf(records, this.scope.keys);
    for (const [name, role] of this.form?.ofKeys ?? []) this.markKey(name, this.scope.find(name, role, ""));
  }

  private findInMembers(
    object: JsonObject,
    role: Role | undefined,
    column: Column | undefined,
    ignored: Ignored,
  ): JsonObject {
    const blocks = column && this.lookAhead.blocksOfObject(object, column);
    if (blocks) return this.findInLongObject(object, role, blocks, ignored);
    const { keys } = this.scope;
    let neighbours: Neighbours | undefined;
    let parts: number | undefined;
    const rolesInForm = this.form?.ofMembers.get(object);
    // In `for…in`, V8 reads a member by its position, where a loop over a list of keys looks each one up.
    for (const name in object) {
      const ignoredHere = placesIn(ignored, name);
      if (ignoredHere === true || !isOwnKey(object, name)) continue;
      const field = column?.field(name);
      const key = field?.key ?? this.recentKeys.get(name).key;
      const member = object[name];
      this.findInKey(name, key);
      let roleHere = field && role === field.roleOfRecord ? field.role : memberRole(role, key);
      if (dependsOnNeighbours(key, member)) {
        parts ??= this.partsOf(object);
        if (!isLeftAlone(key, parts)) {
          neighbours ??= new Neighbours(keys, object);
          roleHere = neighbours.roleOf(name, role);
        }
      }
      const roleInForm = rolesInForm?.get(name);
      const columnHere = typeof member === "number" || roleInForm ? undefined : (field ?? column?.member(name, member));
      const result = this.findInColumn(member, roleInForm ?? roleHere, columnHere, ignoredHere, key.name);
      if (result !== member) object[name] = result;
      if (name === TEXT_KEY && Array.isArray(result)) markMixedText(result, ignoredHere, this.scope);
    }
    return object;
  }

  /** Its blocks are cut in the document's order, as they are in a stream, and `for…in` has another. */
  private findInLongObject(object: JsonObject, role: Role | undefined, blocks: Blocks, ignored: Ignored): JsonObject {
    const { keys } = this.scope;
    const names = keysOf(object);
    const members = names.map((name) => ({ key: keys.read(name), value: object[name] }));
    for (const [index, name] of names.entries()) {
      blocks.reach(index);
      const ignoredHere = placesIn(ignored, name);
      if (ignoredHere === true) continue;
      const { key, value } = members[index];
      this.findInKey(name, key);
      const roleHere = roleAmong(keys, role, members, index);
      const result = this.findInColumn(value, roleHere, blocks.column.member(name, value), ignoredHere, key.name);
      if (result !== value) object[name] = result;
    }
    return object;
  }

  private partsOf(object: JsonObject): number {
    let parts = 0;
    for (const name in object) if (isOwnKey(object, name)) parts |= this.recentKeys.get(name).key.parts;
    return parts;
  }

  private spreadToString(value: Value, text: string): Value {
    return this.withSpans(value, text, this.scope.search(text, false));
  }

  private spreadToItems(items: Value[], ignored: Ignored): Value[] {
    for (let index = 0; index < items.length; index++) {
      const item = items[index];
      const result = this.spread(item, placesIn(ignored, index));
      if (result !== item) items[index] = result;
    }
    return items;
  }

  private spreadToMembers(object: JsonObject, ignored: Ignored): JsonObject {
    for (const name in object) {
      const ignoredHere = placesIn(ignored, name);
      if (ignoredHere === true || !isOwnKey(object, name)) continue;
      const member = object[name];
      this.spreadToKey(name);
      const result = this.spread(member, ignoredHere);
      if (result !== member) object[name] = result;
    }
    return object;
  }

  private spreadToNumber(number: number | ExactNumber): Value {
    const isShort = typeof number === "number" && number < MIN_KNOWN_NUMBER && Number.isInteger(number);
    if ((isShort && !this.scope.knowsShortValues) || !this.scope.knowsNumbers) return number;
    const text = String(number);
    const span = this.scope.search(text, false).find(({ start, end }) => end - start >= text.length - 1);
    return span ? mark(number, [{ ...span, start: 0, end: text.length }]) : number;
  }

  private withSpans(value: Value, text: string, spans: readonly Finding[]): Value {
    if (spans.length === 0) return value;
    const all = value instanceof Marked ? merged(value.spans, spans) : spans;
    if (this.options.makesKeys)
      this.markKey(text.trim(), text === text.trim() ? all : [{ ...all[0], start: 0, end: text.trim().length }]);
    return mark(text, all);
  }

  private markKey(name: string, spans: readonly Finding[]): void {
    if (spans.length === 0) return;
    const { keySpans } = this.options;
    keySpans.set(name, merged(keySpans.get(name) ?? [], spans));
  }

  static {
    keepLayoutOf(new Marked("", []));
  }
}
