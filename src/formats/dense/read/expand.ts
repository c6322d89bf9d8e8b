import { TamisError } from "../../../value/errors.ts";
import { errorAt } from "../../../value/excerpt.ts";
import { CONTAINER_BYTES, HeapWatch } from "../../../value/heap.ts";
import { LIMITS, tooDeep } from "../../../value/limits.ts";
import { numberText } from "../../../value/number.ts";
import { isNumber, type JsonObject, type Primitive, setMember, type Value } from "../../../value/value.ts";
import { KEY_PARTS, MAX_REFERENCE_DEPTH, partValue } from "../syntax.ts";
import { withPosition } from "./scanner.ts";
import {
  ABSENT_TERM,
  type Compound,
  type Definition,
  type Insertion,
  isCompound,
  type RecordTerm,
  type Term,
  type Tree,
} from "./tree.ts";

interface Extent {
  size: number;
  /** The most references on the way to one of its values. */
  references: number;
}

/** A record that is being expanded, and the key that it stands under. */
interface Scope {
  record: RecordTerm;
  key: string | undefined;
}

export const expandsTooFar = (): TamisError =>
  new TamisError("limit", "The dense text expands past the limit of 256 MB.");

/** Turns a parsed text into its value. It works out the size first, so that refusing a huge one costs nothing. */
export class Expansion {
  /** Undefined while a definition is being measured. */
  private readonly extents = new Map<Definition, Extent | undefined>();
  private readonly heap = new HeapWatch();
  private size = 0;
  private readonly root: Definition;
  private readonly shared: Definition[];

  constructor(
    private readonly text: string,
    tree: Tree,
  ) {
    this.root = tree.root;
    this.shared = tree.shared;
  }

  value(): Value {
    for (const definition of this.shared) this.measure(definition, 0);
    this.grow(this.measure(this.root, 0).size, this.root.at);
    return this.expand(this.root.term as Term, 0);
  }

  private grow(size: number, at: number): void {
    this.size += size;
    if (this.size <= LIMITS.memory) return;
    throw withPosition(expandsTooFar(), this.text, at);
  }

  private measure(definition: Definition, depth: number): Extent {
    const { at } = definition;
    const known = this.extents.get(definition);
    if (known) return known;
    if (this.extents.has(definition)) throw errorAt("This definition is cyclic: it refers to itself.", this.text, at);
    if (depth > LIMITS.depth + MAX_REFERENCE_DEPTH) throw withPosition(tooDeep(), this.text, at);
    this.extents.set(definition, undefined);
    const extent = { size: definition.size, references: 0 };
    for (const used of definition.uses) {
      const { size, references } = this.measure(used, depth + 1);
      extent.size += size;
      extent.references = Math.max(extent.references, references + (used.isShared ? 1 : 0));
    }
    if (extent.references > MAX_REFERENCE_DEPTH) {
      throw errorAt("A value here is more than two references away. Write one of them out.", this.text, at);
    }
    this.extents.set(definition, extent);
    return extent;
  }

  /**
   * @param key The key that the value stands under.
   * @param scope The record whose shape `written` is a part of.
   */
  private expand(written: Term, depth: number, key?: string, scope?: Scope): Value {
    const term = resolved(written);
    if (!isCompound(term)) return term;
    if (term.type === "template") return this.fill(term.parts, scope as Scope);
    if (term.type === "record") return this.expand(term.shape.term as Term, depth, key, { record: term, key });
    if (term.type === "insertion") return this.expand(this.placed(term, scope as Scope), depth, key, scope);
    const { at } = scope?.record ?? this.root;
    if (term.type === "absent") throw errorAt("An item of an array can't be absent.", this.text, at);
    if (depth >= LIMITS.depth) throw withPosition(tooDeep(), this.text, at);
    if (term.type === "array") {
      this.heap.add(CONTAINER_BYTES + 8 * term.items.length);
      return term.items.map((item) => this.expand(item, depth + 1, undefined, scope));
    }
    if (term.type !== "object") throw new Error(`A ${term.type} stands outside a record.`);
    this.heap.add(CONTAINER_BYTES + 8 * term.keys.length);
    const object: JsonObject = {};
    for (let i = 0; i < term.keys.length; i++) {
      const member = scope ? this.memberOf(term.members[i], scope) : term.members[i];
      if (member !== ABSENT_TERM) setMember(object, term.keys[i], this.expand(member, depth + 1, term.keys[i], scope));
    }
    return object;
  }

  /** What a record gives for a member of its shape. */
  private memberOf(member: Term, scope: Scope): Term {
    if (!isCompound(member)) return member;
    if (member.type === "insertion") return this.placed(member, scope);
    if (member.type !== "slot") return member;
    const { shape, cells, named } = scope.record;
    const position = shape.positions.get(member.key);
    const cell = position === undefined ? named?.get(member.key) : cells[position];
    return cell === undefined ? this.memberOf(member.usual, scope) : cell;
  }

  /** Only small values may be copied. Copies of copies would grow past any size that was measured. */
  private placed(insertion: Insertion, scope: Scope): Term {
    const { shape, at } = scope.record;
    const term = resolved(this.inserted(insertion, scope));
    if (term === ABSENT_TERM || (typeof insertion.source === "number" && shape.places[insertion.source] < 2))
      return term;
    const value = this.primitiveOf(term);
    if (value === undefined)
      throw errorAt("A field that has two places can't be an object or an array.", this.text, at);
    this.grow(String(value).length, at);
    return value;
  }

  private primitiveOf(term: Term): Primitive | undefined {
    if (!isCompound(term)) return term;
    if (term.type !== "record") return undefined;
    const body = term.shape.term as Compound;
    return body.type === "template" ? this.fill(body.parts, { record: term, key: undefined }) : undefined;
  }

  private inserted({ source }: Insertion, { record, key }: Scope): Term {
    if (typeof source === "number") return record.cells[source];
    if (key !== undefined) return partValue(KEY_PARTS[source](key));
    throw errorAt("The shape inserts its record's key, but this record stands under none.", this.text, record.at);
  }

  private fill(parts: readonly (string | Insertion)[], scope: Scope): string {
    const { at } = scope.record;
    let text = "";
    for (const part of parts) {
      const value = typeof part === "string" ? part : this.primitiveOf(resolved(this.inserted(part, scope)));
      if (typeof value !== "string" && !isNumber(value)) {
        throw errorAt("A template needs a value of this record, which is neither text nor a number.", this.text, at);
      }
      const piece = typeof value === "string" ? value : numberText(value);
      this.grow(piece.length, at);
      text += piece;
    }
    this.heap.add(CONTAINER_BYTES * parts.length);
    return text;
  }
}

function resolved(written: Term): Term {
  let term = written;
  while (isCompound(term) && term.type === "reference") term = term.target.term as Term;
  return term;
}
