import type { OfficePackage } from "../office/package.ts";
import { PLAIN_TEXT } from "../office/shortcut.ts";
import type { XmlHandler } from "../office/xml.ts";
import { type Extent, type Spool, textOf } from "../spool.ts";
import { CellText, unescaped } from "./cell-text.ts";

const PLAIN_STRING = new RegExp(`<si><t(?: xml:space="preserve")?>(${PLAIN_TEXT})</t></si>`, "y");

const BLOCK_STRINGS = 64;
const IN_MEMORY_CHARS = 24 * 1024 * 1024;
const CACHED_CHARS = 1024 * 1024;

/**
 * The texts that cells name by number. There may be millions, so they are joined in blocks, which spares the cost of a
 * string for each. Past a size, further blocks wait on a spool. Cells mostly name them in order, so few are read twice.
 */
export class SharedStrings {
  private readonly blocks: (string | Extent)[] = [];
  /** Where each string ends in its block. */
  private ends = new Uint32Array(BLOCK_STRINGS);
  private count = 0;
  private pending: string[] = [];
  private pendingChars = 0;
  private readonly cache = new Map<Extent, string>();
  private cachedChars = 0;

  constructor(
    private readonly spool: Spool,
    private freeChars = IN_MEMORY_CHARS,
  ) {}

  *read(file: OfficePackage, part: string): Generator<void> {
    const text = new CellText();
    const handler: XmlHandler = {
      open: (name) => text.open(name),
      text: (piece) => text.add(piece),
      close: (name) => (name === "x:si" ? this.add(unescaped(text.take())) : text.close(name)),
    };
    yield* file.xmlSteps(part, handler, { element: "x:si", read: (xml, start) => this.readPlain(xml, start) });
    this.endBlock();
  }

  get(index: number): string | undefined {
    if (!(Number.isInteger(index) && index >= 0 && index < this.count)) return undefined;
    const block = this.blocks[Math.floor(index / BLOCK_STRINGS)];
    const start = index % BLOCK_STRINGS === 0 ? 0 : this.ends[index - 1];
    return (typeof block === "string" ? block : this.load(block)).slice(start, this.ends[index]);
  }

  private readPlain(xml: string, start: number): number {
    PLAIN_STRING.lastIndex = start;
    const match = PLAIN_STRING.exec(xml);
    if (!match) return -1;
    this.add(unescaped(match[1]));
    return start + match[0].length;
  }

  private add(text: string): void {
    if (this.count === this.ends.length) {
      const larger = new Uint32Array(this.count * 2);
      larger.set(this.ends);
      this.ends = larger;
    }
    this.pendingChars += text.length;
    this.ends[this.count++] = this.pendingChars;
    if (this.pending.push(text) === BLOCK_STRINGS) this.endBlock();
  }

  private endBlock(): void {
    const block = this.pending.join("");
    this.pending = [];
    this.pendingChars = 0;
    this.freeChars -= block.length;
    this.blocks.push(this.freeChars >= 0 ? block : this.setAside(block));
  }

  /** As JSON, since UTF-8 has no form for half of a surrogate pair. */
  private setAside(block: string): Extent {
    const start = this.spool.size;
    this.spool.append(JSON.stringify(block));
    return { start, end: this.spool.size };
  }

  private load(extent: Extent): string {
    if (this.cachedChars > CACHED_CHARS) {
      this.cache.clear();
      this.cachedChars = 0;
    }
    return this.cache.getOrInsertComputed(extent, ({ start, end }) => {
      this.cachedChars += end - start;
      return JSON.parse(textOf(this.spool.read(start, end)));
    });
  }
}
