import { keepLayoutOf } from "../../value/keep-layout.ts";
import type { Finding } from "../../value/marked.ts";
import { Sealed } from "../../value/sealed.ts";
import { batchOf, unstreamable } from "../../value/sink.ts";
import { isContainer, isNumber, type Value } from "../../value/value.ts";
import { merged } from "../find/finding.ts";
import type { Role } from "../find/keys.ts";
import type { Column } from "../find/structure/columns/column.ts";
import type { Block, LookAhead } from "../find/structure/columns/look-ahead.ts";
import type { Ignored } from "../hide/ignored-paths.ts";
import { name as nameKind } from "../kinds/name.ts";

/** A block of an object has a least number of members, however large they are. */
const MAX_WAITING_CHARACTERS = 16 * 1024 * 1024;

/**
 * A member of an open container. It is a class, since V8 would learn that the objects of a literal outlive a young
 * collection, make them old from the start, and so keep every record until a full one.
 */
export class Entry {
  /** Given once it has been read ahead. */
  column: Column | undefined = undefined;

  /** @param index Of an item, its place in its list. */
  constructor(
    readonly name: string | undefined,
    readonly index: number,
    public value: Value,
    readonly role: Role | undefined,
    readonly ignored: Ignored,
  ) {}

  static {
    keepLayoutOf(new Entry(undefined, 0, null, undefined, undefined));
  }
}

type KeySpans = Map<string, readonly Finding[]>;

/** Copies the spans of the keys in a value. */
function copyKeySpans(value: Value, from: KeySpans, to: KeySpans): void {
  if (value instanceof Sealed) copyKeySpans(value.value, from, to);
  if (!isContainer(value)) return;
  for (const [name, member] of Object.entries(value)) {
    const spans = from.get(name);
    if (spans) to.set(name, spans);
    copyKeySpans(member, from, to);
  }
}

/** The column of an entry, given that of its container. */
export function columnOf({ name, index, value, role }: Entry, container: Column): Column {
  return name === undefined ? container.item(index, value, role) : container.member(name, value);
}

/** Holds back the members of an open container until their block has been read, and so their columns can be judged. */
export class WaitingEntries {
  private readonly block: Block;
  private batches: { entries: Entry[]; size: number; keySpans: KeySpans }[] = [];
  private size = 0;
  /** The strings of an object that were passed on in clear, and that a later neighbour could show to be names. */
  private readonly doubtful: Entry[] = [];

  /**
   * @param keySpans Those that a stage before the rules has found. It forgets them whenever a batch has been hidden.
   * @param pass Marks entries, and passes them on as a batch.
   */
  constructor(
    private readonly lookAhead: LookAhead,
    private readonly column: Column,
    isObject: boolean,
    private readonly keySpans: KeySpans,
    private readonly pass: (entries: Entry[], size: number) => void,
  ) {
    this.block = lookAhead.newBlock(isObject);
  }

  /** @throws If one of these entries shows that an earlier one, which has been passed on, is a name. */
  add(entries: Entry[], size: number): void {
    let start = 0;
    this.column.expectCells(this.block.isEmpty);
    for (let end = this.readBlock(entries, 0); end > 0; end = this.readBlock(entries, start)) {
      this.hold(entries.slice(start, end), start === 0 ? size : 0);
      this.release();
      start = end;
      if (start < entries.length) this.column.expectCells(true);
    }
    if (start === 0 || start < entries.length) this.hold(entries.slice(start), start === 0 ? size : 0);
    const hasNoCells = this.batches.length === 1 && entries.every(({ value }) => isNumber(value));
    if (hasNoCells || this.size > MAX_WAITING_CHARACTERS) this.release();
  }

  /** Live input can't wait, so its entries are judged with those that have come so far. */
  addLive(entries: Entry[], size: number): void {
    this.column.expectCells(this.block.isEmpty);
    let hasEnded = false;
    for (const entry of entries) hasEnded = this.endsBlock(entry) || hasEnded;
    if (hasEnded) this.block.clear();
    this.hold(entries, size);
    this.release();
  }

  release(): void {
    if (this.doubtful.some(isName))
      throw unstreamable("A member after a very large one shows that an earlier one is sensitive.");
    const { batches } = this;
    this.batches = [];
    this.size = 0;
    for (const { entries, size, keySpans } of batches) {
      for (const [name, spans] of keySpans) this.keySpans.set(name, merged(spans, this.keySpans.get(name)));
      this.pass(entries, size);
      for (const entry of entries) if (isDoubtful(entry)) this.doubtful.push(entry);
    }
    this.lookAhead.forgetContainers();
  }

  /** Reads ahead up to the block's end, and gives that. It gives 0 if the entries end first. */
  private readBlock(entries: Entry[], start: number): number {
    for (let index = start; index < entries.length; index++) if (this.endsBlock(entries[index])) return index + 1;
    return 0;
  }

  private endsBlock(entry: Entry): boolean {
    entry.column = columnOf(entry, this.column);
    return this.block.endsWith(this.lookAhead.read(entry.value, entry.column));
  }

  private hold(entries: Entry[], size: number): void {
    const keySpans: KeySpans = new Map();
    if (this.keySpans.size > 0)
      for (const { name, value } of entries) copyKeySpans(batchOf(name, value), this.keySpans, keySpans);
    this.batches.push({ entries, size, keySpans });
    this.size += size;
  }
}

function isName({ value, role, column }: Entry): boolean {
  return column?.roleOf(value as string, role)?.kind === nameKind;
}

function isDoubtful(entry: Entry): boolean {
  const { name, value, ignored, column } = entry;
  const isInClear = name !== undefined && typeof value === "string" && ignored !== true;
  return isInClear && column?.dependsOnNeighbours === true && !isName(entry);
}
