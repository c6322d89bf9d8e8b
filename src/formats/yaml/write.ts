import { type ScalarTag, stringify } from "yaml";
import { type ExactNumber, numberText } from "../../value/number.ts";
import { batchOf, type ContainerKind, type Sink } from "../../value/sink.ts";
import { type Container, isContainer, isNumber, keysOf, setMember, type Value } from "../../value/value.ts";

/** A scalar that the library would round, or spell so that some reader changes it. */
class Spelled {
  constructor(readonly text: string) {}
}

const SPELLED: ScalarTag = {
  tag: "spelled",
  default: true,
  identify: (value) => value instanceof Spelled,
  resolve: (text) => text,
  stringify: ({ value }) => (value as Spelled).text,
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

/** What the library is given: maps, since they keep the order of any keys. */
function nodeOf(value: Value): unknown {
  if (typeof value === "string") return NEEDS_QUOTES.test(value) ? quoted(value) : value;
  if (isNumber(value)) return spelledNumber(value);
  if (!isContainer(value)) return value;
  if (Array.isArray(value)) return value.map(nodeOf);
  return new Map(keysOf(value).map((key) => [key.includes("\n") ? quoted(key) : nodeOf(key), nodeOf(value[key])]));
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
  /** What stands between the container's key or dash and its first member. */
  lead: string;
}

/** Writes YAML as it comes, with a final line break. Readers of 1.1 and of 1.2 get the same values from it. */
export class YamlWriter implements Sink {
  /** Whether a whole array stands for several documents, as those of a Kubernetes manifest. */
  writesDocuments = false;
  private readonly frames: Frame[] = [];

  constructor(private readonly emit: (text: string) => void) {}

  whole(value: Value): void {
    const documents = this.writesDocuments && Array.isArray(value) && value.length > 0 ? value : [value];
    for (const [index, document] of documents.entries()) {
      if (index > 0) this.emit("---\n");
      if (isContainer(document)) this.inParts(document, undefined);
      else this.emit(stringify(nodeOf(document), { ...OPTIONS, blockQuote: false }));
    }
  }

  open(kind: ContainerKind, key: string | undefined): void {
    const isRoot = this.frames.length === 0;
    // "key:" or "-", as the library writes it before an empty list.
    const label = isRoot ? "" : stringify(nodeOf(batchOf(key, [])), OPTIONS).slice(0, -" []\n".length);
    if (!isRoot) this.members(label);
    const lead = key === undefined || label.startsWith("? ") ? " " : `\n${"  ".repeat(this.frames.length)}`;
    this.frames.push({ kind, isEmpty: true, lead: isRoot ? "" : lead });
  }

  batch(members: Container): void {
    const emptyPart = (): Container => (Array.isArray(members) ? [] : {});
    let part = emptyPart();
    let size = 0;
    const writePart = (): void => {
      if (size > 0) this.members(stringify(nodeOf(part), OPTIONS));
      part = emptyPart();
      size = 0;
    };
    const add = (key: string | undefined, value: Value): void => {
      const own = partSize(value);
      if (size + own > MAX_PART_VALUES) writePart();
      if (own > MAX_PART_VALUES) this.inParts(value as Container, key);
      else {
        if (Array.isArray(part)) part.push(value);
        else setMember(part, key as string, value);
        size += own;
      }
    };
    if (Array.isArray(members)) for (const item of members) add(undefined, item);
    else for (const key of keysOf(members)) add(key, members[key]);
    writePart();
  }

  close(): void {
    const [{ kind, isEmpty }] = this.frames.splice(-1);
    if (isEmpty) this.emit(`${this.frames.length > 0 ? " " : ""}${kind === "array" ? "[]" : "{}"}\n`);
  }

  private inParts(container: Container, key: string | undefined): void {
    this.open(Array.isArray(container) ? "array" : "object", key);
    this.batch(container);
    this.close();
  }

  /** Moves text that was written for the root into the innermost open container. */
  private members(text: string): void {
    const frame = this.frames[this.frames.length - 1];
    const margin = "  ".repeat(this.frames.length - 1);
    this.emit((frame.isEmpty ? frame.lead : margin) + (margin ? text.replace(/\n(?=[^\n])/g, `\n${margin}`) : text));
    frame.isEmpty = false;
  }
}

/** A whole document, with no line break at its end. */
export function writeYaml(value: Value): string {
  const pieces: string[] = [];
  new YamlWriter((text) => pieces.push(text)).whole(value);
  return pieces.join("").slice(0, -1);
}
