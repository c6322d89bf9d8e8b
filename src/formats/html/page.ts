import { TamisError } from "../../value/errors.ts";
import { HeapWatch } from "../../value/heap.ts";
import { LIMITS, tooDeep } from "../../value/limits.ts";
import type { LeftOut } from "../left-out.ts";
import { append, type Block, BULLET, type Cell, type Paragraph, paragraphOf } from "../markdown/blocks.ts";
import { plainText } from "../markdown/inline.ts";
import { isEmbedded } from "../markdown/links.ts";
import { type NumberStyle, numberLabel } from "../markdown/numbers.ts";
import { chosenOptions, faceOfInput, isConcealed, nameOfControl, type Option } from "./controls.ts";
import * as elements from "./elements.ts";
import { asLabel, OpenParagraph, type RunStyle } from "./paragraph.ts";

type Attributes = elements.Attributes;

/** Old pages leave thousands of tags unclosed, so only tables are held to the usual limit. */
const MAX_OPEN_ELEMENTS = 100_000;
/** HTML §4.9.11. */
const MAX_COLUMN_SPAN = 1000;
const MAX_LABEL_CHARACTERS = 200;
/** About what stays in memory of an element or a piece of text. */
const BYTES_PER_EVENT = 200;
const LIST_STYLES = new Map<string | undefined, NumberStyle>([
  ["a", "lowerLetter"],
  ["A", "upperLetter"],
  ["i", "lowerRoman"],
  ["I", "upperRoman"],
]);

interface OpenTable {
  rows: Cell[][];
  /** The cells of this group of rows that reach further down, each with its row's index. */
  reaching: [Cell, number][];
  isInHead: boolean;
  hasOpenRow: boolean;
  depth: number;
}

/** What holds within an element. Its children start from a copy. */
interface Scope {
  blocks: Block[];
  form: Pick<Paragraph, "heading" | "depth" | "quotes" | "isCode">;
  style: RunStyle;
  keepsSpaces?: boolean;
  /** Takes the text in the page's place. */
  takeText?: (text: string) => void;
  isSkipped?: boolean;
  list?: { depth: number; next?: number; style?: NumberStyle };
  table?: OpenTable;
  options?: Option[];
  /** Shared by the scopes within a link, so that only its first paragraph names the target. */
  link?: { target?: string };
}

interface OpenElement {
  scope: Scope;
  isBlock: boolean;
  hasClass: boolean;
  onClose?: () => void;
}

const collapsed = (text: string): string => text.replace(/\s+/g, " ").trim();

/** Turns htmlparser2's events into blocks. */
export class PageReader {
  private readonly root: Scope = { blocks: [], form: {}, style: {} };
  private readonly open: OpenElement[] = [];
  private readonly heap = new HeapWatch(1);
  private paragraph = new OpenParagraph();
  private title: string | undefined;
  /** For the next paragraph: its item's marker, or the term that it defines. */
  private marker: string | undefined;
  private term: Paragraph | undefined;
  private readonly labels = new Map<string, string>();
  private followsLabel = false;
  /** The element that has just ended, and whether the one that has just begun may be another word. */
  private ended: { name: string; hasClass: boolean } | undefined;
  private mayStartWord = false;

  constructor(private readonly leftOut: LeftOut) {}

  private get scope(): Scope {
    return this.open.at(-1)?.scope ?? this.root;
  }

  onopentag(name: string, attributes: Attributes): void {
    if (this.open.length >= MAX_OPEN_ELEMENTS) {
      throw new TamisError("limit", "The page's elements nest deeper than the limit of 100,000 levels.");
    }
    this.heap.add(BYTES_PER_EVENT);
    const hasClass = attributes.class !== undefined;
    const element: OpenElement = { scope: this.scope, isBlock: false, hasClass };
    if (!element.scope.isSkipped) {
      element.scope = { ...element.scope };
      if (!this.skips(name, attributes, element)) this.enter(name, attributes, element);
    }
    this.open.push(element);
  }

  ontext(text: string): void {
    const { takeText, isSkipped, keepsSpaces, style, link } = this.scope;
    takeText?.(text);
    if (takeText || isSkipped) return;
    this.heap.add(BYTES_PER_EVENT);
    // Style sheets often set two such elements apart, as a label and its value.
    const isNewWord = this.mayStartWord && /(?:^|\s)\p{Lu}\p{Ll}{2,}$/u.test(this.paragraph.tail);
    if (isNewWord && !keepsSpaces && /^[\p{Lu}\d]/u.test(text)) this.paragraph.add(" ");
    this.ended = undefined;
    this.mayStartWord = false;
    const linked = link?.target === undefined ? style : { ...style, link: link.target };
    if (keepsSpaces) this.paragraph.add(text, linked);
    else this.paragraph.addFlowing(text, linked);
  }

  onclosetag(name: string): void {
    const element = this.open.at(-1);
    if (!element) return;
    if (element.isBlock) this.endParagraph();
    element.onClose?.();
    this.open.pop();
    this.ended = { name, hasClass: element.hasClass };
  }

  finish(): Block[] {
    this.endParagraph();
    const { blocks } = this.root;
    const heading = blocks.find((block): block is Paragraph => block.kind === "paragraph" && block.heading === 1);
    const isRepeated = heading && collapsed(plainText(heading.runs)) === this.title;
    return this.title && !isRepeated ? [paragraphOf(this.title, { heading: 1 }), ...blocks] : blocks;
  }

  /** Says whether the element's content is left out. */
  private skips(name: string, attributes: Attributes, element: OpenElement): boolean {
    const { scope } = element;
    const leftOutAs = elements.leftOutAs(name);
    const isHidden = elements.isHidden(name, attributes);
    if (!leftOutAs && !isHidden && !elements.NO_TEXT.has(name)) return false;
    scope.isSkipped = true;
    scope.takeText = undefined;
    if (leftOutAs) this.leftOut.add(leftOutAs);
    else if (isHidden && !elements.NO_TEXT.has(name)) this.leftOut.add("hidden element");
    const { alt = "" } = attributes;
    if (name === "img" && !isHidden) this.ontext(/\p{L}/u.test(alt) ? ` ${alt} ` : alt);
    return true;
  }

  private enter(name: string, attributes: Attributes, element: OpenElement): void {
    const { scope } = element;
    element.isBlock = elements.isBlock(name, attributes);
    if (element.isBlock) this.endParagraph();
    else if (name === "button" || name === "label" || this.ended?.name === "button") this.paragraph.addFlowing(" ");
    this.mayStartWord ||= this.ended !== undefined && (name === "a" || (element.hasClass && this.ended.hasClass));
    scope.keepsSpaces ||= elements.keepsSpaces(name, attributes);
    if (elements.isStruck(name, attributes)) scope.style = { ...scope.style, isStruck: true };
    if (elements.isBold(name, attributes)) scope.style = { ...scope.style, isBold: true };
    if (name === "sup") scope.style = { ...scope.style, isSuperscript: true };
    element.onClose =
      this.enterText(name, attributes, scope) ??
      this.enterList(name, attributes, scope) ??
      this.enterTable(name, attributes, scope) ??
      this.enterControl(name, attributes, scope);
  }

  /** This and the next three each know some elements, and give what is to be done at their end. */
  private enterText(name: string, { href }: Attributes, scope: Scope): (() => void) | undefined {
    if (/^h[1-6]$/.test(name)) scope.form = { ...scope.form, heading: Number(name[1]) };
    else if (elements.CODE.has(name)) scope.form = { ...scope.form, isCode: true };
    else if (name === "blockquote") scope.form = { ...scope.form, quotes: (scope.form.quotes ?? 0) + 1 };
    else if (name === "br") this.paragraph.add("\n");
    else if (name === "hr") append(scope.blocks, paragraphOf(""));
    else if (name === "a" && href !== undefined) {
      if (isEmbedded(href)) this.leftOut.add("embedded object");
      scope.link = { target: href };
    } else if (name === "title") {
      return this.gather(scope, (text) => {
        this.title ??= collapsed(text);
      });
    }
    return undefined;
  }

  private enterList(name: string, attributes: Attributes, scope: Scope): (() => void) | undefined {
    if (elements.LISTS.has(name)) {
      const next = name === "ol" ? (elements.integerIn(attributes.start) ?? 1) : undefined;
      scope.list = { depth: (scope.list?.depth ?? -1) + 1, next, style: LIST_STYLES.get(attributes.type) };
    } else if (name === "li") {
      const list = scope.list ?? { depth: 0 };
      const number = list.next === undefined ? undefined : (elements.integerIn(attributes.value) ?? list.next);
      if (number !== undefined) list.next = number + 1;
      this.marker = number === undefined ? BULLET : `${numberLabel(number, list.style)}.`;
      scope.form = { ...scope.form, depth: list.depth };
      return () => {
        this.marker = undefined;
      };
    } else if (name === "dt") {
      const before = scope.blocks.at(-1);
      this.term = undefined;
      return () => {
        const last = scope.blocks.at(-1);
        if (last !== before && last?.kind === "paragraph") this.term = last;
      };
    } else if (name === "dl") {
      return () => {
        this.term = undefined;
      };
    }
    return undefined;
  }

  /** Rows and cells go to the innermost table, whichever tags were left open before them. */
  private enterTable(name: string, attributes: Attributes, scope: Scope): (() => void) | undefined {
    if (name === "table") return this.startTable(scope);
    const { table } = scope;
    if (!table) return undefined;
    if (name === "thead" || name === "tbody" || name === "tfoot") {
      // No cell reaches into the next group.
      for (const [cell, row] of table.reaching) cell.rows = Math.min(cell.rows, table.rows.length - row);
      Object.assign(table, { reaching: [], isInHead: name === "thead", hasOpenRow: false });
    } else if (name === "tr") {
      table.rows.push([]);
      table.hasOpenRow = true;
      return () => {
        table.hasOpenRow = false;
      };
    } else if (name === "td" || name === "th") this.startCell(name, attributes, scope, table);
    return undefined;
  }

  private startTable(scope: Scope): () => void {
    const depth = (scope.table?.depth ?? 0) + 1;
    if (depth > LIMITS.depth) throw tooDeep();
    const table: OpenTable = { rows: [], reaching: [], isInHead: false, hasOpenRow: false, depth };
    scope.table = table;
    return () => append(scope.blocks, { kind: "table", rows: table.rows });
  }

  private startCell(name: string, { colspan, rowspan }: Attributes, scope: Scope, table: OpenTable): void {
    const rows = elements.integerIn(rowspan) ?? 1;
    const cell: Cell = {
      blocks: [],
      columns: Math.min(Math.max(elements.integerIn(colspan) ?? 1, 1), MAX_COLUMN_SPAN),
      rows: rows === 0 ? Number.POSITIVE_INFINITY : Math.max(rows, 1),
      isHeading: name === "th" || table.isInHead,
    };
    if (!table.hasOpenRow) table.rows.push([]);
    table.hasOpenRow = true;
    table.rows[table.rows.length - 1].push(cell);
    if (cell.rows > 1) table.reaching.push([cell, table.rows.length - 1]);
    Object.assign(scope, { blocks: cell.blocks, form: {}, list: undefined });
    this.marker = undefined;
  }

  private enterControl(name: string, attributes: Attributes, scope: Scope): (() => void) | undefined {
    const { options } = scope;
    if (name === "input") this.input(attributes);
    else if (name === "textarea") return this.gather(scope, (text) => this.value(text, attributes));
    else if (name === "label") return this.startLabel(attributes);
    else if (name === "option" && options) {
      const isSelected = attributes.selected !== undefined;
      return this.gather(scope, (text) => options.push({ text: collapsed(text), isSelected }));
    } else if (name === "select") {
      const own: Option[] = [];
      scope.options = own;
      return this.gather(scope, () => this.value(chosenOptions(own, attributes), attributes));
    }
    return undefined;
  }

  private startLabel({ for: id }: Attributes): () => void {
    const { paragraph } = this;
    const start = paragraph.runs.length;
    this.followsLabel = true;
    return () => {
      if (id === undefined) return;
      const text = collapsed(plainText(paragraph.runs.slice(start, start + MAX_LABEL_CHARACTERS)));
      if (text.length <= MAX_LABEL_CHARACTERS) this.labels.set(id, text);
    };
  }

  private input(attributes: Attributes): void {
    const face = faceOfInput(attributes);
    if (face !== undefined) this.paragraph.addFlowing(` ${face} `);
    else if (!isConcealed(attributes)) this.value(attributes.value ?? "", attributes);
    else if (attributes.value) this.leftOut.add("hidden field");
    this.followsLabel = false;
  }

  private value(text: string, attributes: Attributes): void {
    const { paragraph } = this;
    const endLine = (): void => paragraph.add(paragraph.hasText && !paragraph.tail.endsWith("\n") ? "\n" : "");
    const value = text.trim();
    if (value !== "") {
      const hasLabel = paragraph.hasText ? this.followsLabel || /[:：]\s*$/.test(paragraph.tail) : this.term;
      if (!hasLabel) {
        endLine();
        paragraph.add(nameOfControl(attributes, this.labels) ?? "");
      }
      if (!paragraph.tail.endsWith("\n")) paragraph.addColon();
      paragraph.add(value);
    }
    endLine();
    this.followsLabel = false;
  }

  /** Keeps an element's text from the page, and gives it to `take` at the element's end. */
  private gather(scope: Scope, take: (text: string) => void): () => void {
    let gathered = "";
    scope.takeText = (text) => {
      gathered += text;
    };
    return () => take(gathered);
  }

  private endParagraph(): void {
    const { paragraph, scope } = this;
    if (paragraph.runs.length === 0) return;
    this.paragraph = new OpenParagraph();
    const { runs, hasText } = paragraph;
    const { term, marker } = this;
    if (hasText && term && term === scope.blocks.at(-1) && !scope.form.isCode) {
      term.runs = [...asLabel(term.runs), ...runs];
    } else append(scope.blocks, { kind: "paragraph", runs, marker, ...scope.form });
    if (!hasText) return;
    if (scope.link && runs.some(({ link }) => link !== undefined)) scope.link.target = undefined;
    this.term = undefined;
    this.marker = undefined;
  }
}
