import { TamisError } from "../../../value/errors.ts";
import { errorAt } from "../../../value/excerpt.ts";
import { LIMITS, tooDeep } from "../../../value/limits.ts";
import { numberText } from "../../../value/number.ts";
import { isNumber, type JsonObject, setMember, type Value } from "../../../value/value.ts";
import { placed } from "./scanner.ts";
import { MOST_REFERENCES } from "../syntax.ts";
import { ABSENT_TERM, type Definition, isCompound, type RecordTerm, type Term, type Tree } from "./tree.ts";

interface Extent {
  size: number;
  /** The most references on the way to one of its values. */
  references: number;
}

/** Turns a parsed text into its value. It works out the size first, so that refusing a huge one costs nothing. */
export class Expansion {
  /** Undefined while a definition is being measured. */
  private readonly extents = new Map<Definition, Extent | undefined>();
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
    throw placed(new TamisError("limit", "The dense text expands past the limit of 256 MB."), this.text, at);
  }

  private measure(definition: Definition, depth: number): Extent {
    const { at } = definition;
    const known = this.extents.get(definition);
    if (known) return known;
    if (this.extents.has(definition)) throw errorAt("This definition is cyclic: it refers to itself.", this.text, at);
    if (depth > LIMITS.depth + MOST_REFERENCES) throw placed(tooDeep(), this.text, at);
    this.extents.set(definition, undefined);
    const extent = { size: definition.size, references: 0 };
    for (const used of definition.uses) {
      const { size, references } = this.measure(used, depth + 1);
      extent.size += size;
      extent.references = Math.max(extent.references, references + (used.isShape ? 0 : 1));
    }
    if (extent.references > MOST_REFERENCES) {
      throw errorAt("A value here is more than two references away. Write one of them out.", this.text, at);
    }
    this.extents.set(definition, extent);
    return extent;
  }

  /** @param record The one whose shape `written` is a part of. */
  private expand(written: Term, depth: number, record?: RecordTerm): Value {
    const term = resolved(written);
    if (!isCompound(term)) return term;
    if (term.type === "template") return this.fill(term.parts, record as RecordTerm);
    if (term.type === "record") return this.expand(term.shape.term as Term, depth, term);
    if (depth >= LIMITS.depth) throw placed(tooDeep(), this.text, (record ?? this.root).at);
    if (term.type === "array") {
      const items: Value[] = [];
      for (const item of term.items) items.push(this.expand(item, depth + 1, record));
      return items;
    }
    if (term.type !== "object") throw new Error(`A ${term.type} stands outside a record.`);
    const object: JsonObject = {};
    for (let i = 0; i < term.keys.length; i++) {
      const member = filled(term.members[i], record);
      if (member !== ABSENT_TERM) setMember(object, term.keys[i], this.expand(member, depth + 1, record));
    }
    return object;
  }

  private fill(parts: readonly (string | number)[], { cells, at }: RecordTerm): string {
    let text = "";
    for (const part of parts) {
      const cell = typeof part === "string" ? part : resolved(cells[part]);
      if (typeof cell !== "string" && !isNumber(cell)) {
        throw errorAt("A template needs a value of this record, which is neither text nor a number.", this.text, at);
      }
      const piece = typeof cell === "string" ? cell : numberText(cell);
      this.grow(piece.length, at);
      text += piece;
    }
    return text;
  }
}

function resolved(written: Term): Term {
  let term = written;
  while (isCompound(term) && term.type === "reference") term = term.target.term as Term;
  return term;
}

/** What a record gives for a member of its shape. */
function filled(member: Term, record: RecordTerm | undefined): Term {
  if (!record || !isCompound(member) || member.type !== "slot") return member;
  const position = record.shape.positions.get(member.key);
  const cell = position === undefined ? record.named?.get(member.key) : record.cells[position];
  return cell === undefined ? member.usual : cell;
}
