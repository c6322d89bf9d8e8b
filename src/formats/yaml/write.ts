import { Pair, Scalar, type ScalarTag, stringify, YAMLMap, YAMLSeq } from "yaml";
import { type ExactNumber, numberText } from "../../value/number.ts";
import { type ContainerKind, kindOf, type Sink } from "../../value/sink.ts";
import { type Container, isContainer, isNumber, keysOf, type Primitive, type Value } from "../../value/value.ts";
import { indented } from "./spelling.ts";
import type { Typed, TypedMember, TypedYaml } from "./typed.ts";

/** A scalar that the library would round, or spell so that some reader changes it. */
class Spelled {
  constructor(readonly text: string) {}
}

const SPELLED: ScalarTag = {
  tag: "spelled",
  default: true,
  identify: (value) => value instanceof Spelled,
  resolve: (text) => text,
  stringify: ({ value }, { indent }) => indented((value as Spelled).text, indent),
};

const OPTIONS = {
  compat: "yaml-1.1",
  customTags: [SPELLED],
  aliasDuplicateObjects: false,
  lineWidth: 0,
  singleQuote: false,
  doubleQuotedAsJSON: true,
};

/** Line breaks in YAML 1.1, or not printable (YAML 1.2.2 §5.1), and left as they are by `JSON.stringify`. */
const UNPRINTABLE = /[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g;

const NEEDS_QUOTES = new RegExp(
  [
    UNPRINTABLE.source,
    // PyYAML refuses a tab in plain text.
    "\\t",
    // Types of YAML 1.1 that the library lacks, Ruby's symbols and numbers, and a document's markers.
    "^(?:=|<<|[-+.,:\\d_]+)$|^(?:[-+]?0o|:|---|\\.\\.\\.)",
    // A block that starts or ends with blank space reads differently by what stands around it.
    "^\\s|\\s\\n$|^(?=[^]*\\n)[^]*[^\\S\\n]$",
  ].join("|"),
);

/**
 * What some reader takes for a boolean, null, a number or a time. Ruby ignores the case of words, Go ignores
 * underscores in numbers, and PyYAML takes a point with no digits after it.
 */
const OTHER_TYPE = new RegExp(
  `^(?:${[
    "yes|no|on|off|true|false|null|[-+]?\\.(?:inf|nan)",
    "[-+]?_*0_*[box][\\da-f_,]+",
    "[-+.,_]*\\d[.,\\d_]*e[-+\\d_]+",
    "-?\\d{4}-\\d\\d?-\\d\\d?(?:t| +)\\d\\d?:[\\d:.,]+ *(?:z|[-+][\\d:]+)?",
  ].join("|")})$`,
  "i",
);

function quoted(text: string): Spelled {
  const escaped = (char: string): string => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return new Spelled(JSON.stringify(text).replace(UNPRINTABLE, escaped));
}

/** YAML 1.1 takes an exponent only after a point and with a sign, and reads `-0` as the integer 0. */
function spelledNumber(value: number | ExactNumber): Spelled {
  const [digits, exponent] = numberText(value).split(/e/i);
  if (exponent === undefined) return new Spelled(digits === "-0" ? "-0.0" : digits);
  return new Spelled(`${digits}${digits.includes(".") ? "" : ".0"}e${/^\d/.test(exponent) ? "+" : ""}${exponent}`);
}

function spelled(value: Primitive, { tag, text }: Typed = {}): Spelled | Primitive {
  if (text !== undefined) return new Spelled([tag, text].filter(Boolean).join(" "));
  if (tag !== undefined && typeof value === "string") return new Spelled(`${tag} ${quoted(value).text}`);
  if (typeof value === "string") return NEEDS_QUOTES.test(value) || OTHER_TYPE.test(value) ? quoted(value) : value;
  return isNumber(value) ? spelledNumber(value) : value;
}

const scalarNode = (value: Primitive, typed: Typed | undefined): Scalar => new Scalar(spelled(value, typed));

/** A key, or a whole document, has no margin for further lines, and can't be left empty. */
const onOneLine = (typed: Typed | undefined): Typed | undefined =>
  typed?.text === undefined || /^[^|>\n][^\n]*$/.test(typed.text) ? typed : { tag: typed.tag };

interface Member extends TypedMember {
  /** An item of a list has none. */
  name: string | undefined;
  content: Value;
}

function membersOf(container: Container, typed: Typed | undefined, input: TypedYaml | undefined): Member[] {
  const spellings = input?.ofMembers(container, typed) ?? [];
  if (Array.isArray(container)) return container.map((content, at) => ({ name: undefined, content, ...spellings[at] }));
  return keysOf(container).map((name, at) => ({ name, content: container[name], ...spellings[at] }));
}

/** What the library is given. */
function collectionNode(kind: ContainerKind, members: Member[], input?: TypedYaml, tag?: string): YAMLMap | YAMLSeq {
  const items = members.map(({ name, content, key, value: typed }) => {
    const node = isContainer(content)
      ? collectionNode(kindOf(content), membersOf(content, typed, input), input, typed?.tag)
      : scalarNode(content, typed);
    if (name === undefined) return node;
    return new Pair(name.includes("\n") ? new Scalar(quoted(name)) : scalarNode(name, onOneLine(key)), node);
  });
  return Object.assign(kind === "array" ? new YAMLSeq() : new YAMLMap(), { items, tag });
}

/** The library holds a node for each value and works by recursion, so it gets a large or deep document in parts. */
const MAX_PART_VALUES = 5000;
const MAX_PART_LEVELS = 50;

/** How many values there are, or `Infinity` if that is too much for one part. */
function partSize(value: Value, level = 0): number {
  if (!isContainer(value)) return 1;
  if (level === MAX_PART_LEVELS) return Number.POSITIVE_INFINITY;
  let size = 1;
  for (const member of Array.isArray(value) ? value : Object.values(value)) {
    size += partSize(member, level + 1);
    if (size > MAX_PART_VALUES) return Number.POSITIVE_INFINITY;
  }
  return size;
}

interface Frame {
  kind: ContainerKind;
  isEmpty: boolean;
  /** What stands between the container's key or dash and its first member, or its `[]`. */
  lead: string;
  gap: string;
}

/** Writes YAML as it comes, with a final line break. Readers of 1.1 and of 1.2 get the same values from it. */
export class YamlWriter implements Sink {
  /** Whether a whole array stands for several documents, as those of a Kubernetes manifest. */
  writesDocuments = false;
  private readonly frames: Frame[] = [];

  constructor(
    private readonly emit: (text: string) => void,
    private readonly input?: TypedYaml,
  ) {}

  whole(value: Value): void {
    const typed = this.input?.ofDocument(value);
    const areSeveral = this.writesDocuments && Array.isArray(value) && value.length > 0;
    const documents = areSeveral
      ? membersOf(value, typed, this.input)
      : [{ name: undefined, content: value, value: typed }];
    for (const [index, document] of documents.entries()) {
      const { content } = document;
      if (index > 0) this.emit("---\n");
      if (isContainer(content)) this.inParts(content, document);
      else this.emit(stringify(scalarNode(content, onOneLine(document.value)), { ...OPTIONS, blockQuote: false }));
    }
  }

  open(kind: ContainerKind, name: string | undefined, { key, value }: TypedMember = {}): void {
    const isRoot = this.frames.length === 0;
    // "key:" or "-", as the library writes it before an empty list.
    const holder = collectionNode(name === undefined ? "array" : "object", [{ name, key, content: [] }]);
    const label = isRoot ? "" : stringify(holder, OPTIONS).slice(0, -" []\n".length);
    const tag = value?.tag;
    if (!isRoot) this.members(label);
    if (tag) this.emit(isRoot ? tag : ` ${tag}`);
    const isOnSameLine = !tag && (name === undefined || label.startsWith("? "));
    const gap = isRoot && !tag ? "" : " ";
    this.frames.push({ kind, isEmpty: true, gap, lead: isOnSameLine ? gap : `\n${"  ".repeat(this.frames.length)}` });
  }

  batch(members: Container): void {
    this.addMembers(members, undefined);
  }

  close(): void {
    const [{ kind, isEmpty, gap }] = this.frames.splice(-1);
    if (isEmpty) this.emit(`${gap}${kind === "array" ? "[]" : "{}"}\n`);
  }

  private addMembers(container: Container, typed: Typed | undefined): void {
    let part: Member[] = [];
    let size = 0;
    const writePart = (): void => {
      if (size > 0) this.members(stringify(collectionNode(kindOf(container), part, this.input), OPTIONS));
      part = [];
      size = 0;
    };
    for (const member of membersOf(container, typed, this.input)) {
      const own = partSize(member.content);
      if (size + own > MAX_PART_VALUES) writePart();
      if (own > MAX_PART_VALUES) this.inParts(member.content as Container, member);
      else {
        part.push(member);
        size += own;
      }
    }
    writePart();
  }

  private inParts(container: Container, member: Member): void {
    this.open(kindOf(container), member.name, member);
    this.addMembers(container, member.value);
    this.close();
  }

  /** Moves text that was written for the root into the innermost open container. */
  private members(text: string): void {
    const frame = this.frames[this.frames.length - 1];
    const margin = "  ".repeat(this.frames.length - 1);
    this.emit((frame.isEmpty ? frame.lead : margin) + (margin ? indented(text, margin) : text));
    frame.isEmpty = false;
  }
}

/** A whole document, with no line break at its end. */
export function writeYaml(value: Value, input?: TypedYaml): string {
  const pieces: string[] = [];
  new YamlWriter((text) => pieces.push(text), input).whole(value);
  return pieces.join("").slice(0, -1);
}
