import { numberText } from "../../value/number.ts";
import { originOf, setOrigin } from "../../value/origin.ts";
import {
  type Container,
  isContainer,
  isNumber,
  type JsonObject,
  keysOf,
  type Primitive,
  type Value,
} from "../../value/value.ts";

/** How one node of the input was typed. */
export interface Typed {
  tag?: string;
  /** A scalar with its quotes. Later lines have no indentation but their own. */
  text?: string;
  /** What a scalar was read as: see `identityOf`. */
  identity?: string;
  items?: Typed[];
  members?: Map<string, TypedMember>;
}

export interface TypedMember {
  key?: Typed;
  value?: Typed;
}

type Spellings = Map<string, Typed | undefined>;

/** Such as `!Sub`, which says nothing of the text that it marks. */
const WORD_TAG = /^![A-Za-z]+(?:::[A-Za-z]+)?$/;

const identityOf = (value: Primitive): string =>
  isNumber(value) ? `number ${numberText(value)}` : `${typeof value} ${value}`;

/** Notes a scalar's spelling by its value. A value that was typed in two ways has none. */
function addSpelling(spellings: Spellings, typed: Typed | undefined): void {
  if (typed?.identity === undefined) return;
  const known = spellings.getOrInsert(typed.identity, typed);
  if (known?.text !== typed.text || known?.tag !== typed.tag) spellings.set(typed.identity, undefined);
}

function spellingsOf(nodes: Iterable<Typed | undefined>): Spellings {
  const spellings: Spellings = new Map();
  for (const typed of nodes) addSpelling(spellings, typed);
  return spellings;
}

/**
 * How a YAML text was typed, so that the writer can give back `0644`, `yes` or `!Ref`. A spelling is only ever given
 * for the very value that was read from it, so nothing that was hidden or changed comes back.
 *
 * Each collection carries its node as its origin. One that a stage copied is found by its place, and a scalar that a
 * rule moved, by its value.
 */
export class TypedYaml {
  private root: Typed | undefined;
  private readonly spellings: Spellings = new Map();

  /** The reader calls it with the document as it passes it on. */
  describe(document: Value, root: Typed): void {
    this.root = root;
    this.attach(document, root);
  }

  ofDocument(document: Value): Typed | undefined {
    return this.match(document, this.root);
  }

  /** How each member of a container was typed, in their order. */
  ofMembers(container: Container, typed: Typed | undefined): TypedMember[] {
    if (Array.isArray(container)) {
      const items = typed?.items ?? [];
      const isShifted = items.length !== container.length;
      const near = spellingsOf(items);
      return container.map((item, index) => ({ value: this.match(item, isShifted ? undefined : items[index], near) }));
    }
    const members = typed?.members ?? new Map<string, TypedMember>();
    // A renamed member had a key that the mapping no longer has.
    const near = spellingsOf(
      [...members].flatMap(([name, { value }]) => (Object.hasOwn(container, name) ? [] : value)),
    );
    return keysOf(container).map((name) => {
      const member = members.get(name);
      return { key: member?.key, value: this.match(container[name], member?.value, member ? undefined : near) };
    });
  }

  /**
   * @param inPlace What stood in the value's place.
   * @param near The scalars of the same collection that may have come to this place.
   */
  private match(value: Value, inPlace: Typed | undefined, near?: Spellings): Typed | undefined {
    if (isContainer(value)) {
      const isAlike = Array.isArray(value) ? inPlace?.items : inPlace?.members;
      return originOf(value as JsonObject) ?? (isAlike && inPlace);
    }
    const identity = identityOf(value);
    if (inPlace?.identity === identity) return inPlace;
    if (near?.has(identity)) return near.get(identity);
    if (inPlace?.identity === undefined) return this.spellings.get(identity);
    return typeof value === "string" && WORD_TAG.test(inPlace.tag ?? "") ? { tag: inPlace.tag } : undefined;
  }

  private attach(value: Value, typed: Typed | undefined): void {
    if (!typed) return;
    if (!isContainer(value)) {
      typed.identity ??= identityOf(value);
      addSpelling(this.spellings, typed);
      return;
    }
    setOrigin(value as JsonObject, typed);
    if (Array.isArray(value)) for (const [index, item] of value.entries()) this.attach(item, typed.items?.[index]);
    else for (const name of keysOf(value)) this.attach(value[name], typed.members?.get(name)?.value);
  }
}
