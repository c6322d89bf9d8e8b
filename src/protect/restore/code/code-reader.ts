/**
 * Follows a text from its start, and knows the layers of syntax that it has come to stand in. The content of each layer
 * goes, with its escapes undone, to a reader of its own. Nothing looks ahead, so a stream can use it.
 *
 * After `exec({ cmd: "sqlite3 db \"SELECT '`, the layers are JavaScript's quotes, the shell's, and those of SQL.
 */
import { matchAt } from "../../../text/patterns.ts";
import { SHELL } from "./dialects.ts";
import { type Quoting, urlPartAfter } from "./quoting.ts";
import { type Role, roleWithin } from "./roles.ts";

/** One of the texts that lie within each other at a place. */
export interface Level extends Role {
  /** The end of what stands before the place on its line. */
  line: string;
  isFirstLine: boolean;
  /** The layer of this text that holds the place. */
  quoting: Quoting | undefined;
}

interface OpenLayer {
  quoting: Quoting;
  content: CodeReader | undefined;
  /** Makes the reader of its content. */
  start(): CodeReader | undefined;
  /** How many brackets of an interpolation are open. */
  brackets: number;
}

const MAX_DEPTH = 8;
const LEAD_CHARACTERS = 400;
/** How much of a text may tell its language. */
export const START_CHARACTERS = 2000;
const MAX_PENDING_CHARACTERS = 64 * 1024;
/** More than any token has, so that a long line can be cut without a look at it. */
const MAX_LINE_CHARACTERS = 1024 * 1024;

export class CodeReader {
  private role: Role | undefined;
  /** Text waits until a place is asked for, so that no token is split between two chunks. */
  private pending = "";
  private scanAt = MAX_PENDING_CHARACTERS;
  private before = "";
  private isFirstLine = true;
  private readonly open: OpenLayer[] = [];

  /** @param roleOf Gets the start of the text. */
  constructor(
    private readonly roleOf: (start: string) => Role,
    private readonly depth = 0,
  ) {}

  read(text: string): void {
    this.pending += text;
    if (this.pending.length < this.scanAt) return;
    const isLong = this.pending.length > MAX_LINE_CHARACTERS;
    const end = isLong ? this.pending.length : this.pending.lastIndexOf("\n") + 1;
    if (end > START_CHARACTERS) this.scan(end);
    this.scanAt = this.pending.length + MAX_PENDING_CHARACTERS;
  }

  /** The texts that hold the place that has been reached, from the outermost. */
  levels(): Level[] {
    const role = this.scan(this.pending.length);
    const { before, isFirstLine } = this;
    const line = before.slice(before.lastIndexOf("\n") + 1);
    const levelIn = (quoting: Quoting | undefined): Level => ({ ...role, line, isFirstLine, quoting });
    const layer = this.open.at(-1);
    if (layer?.brackets === 0) return [levelIn(layer.quoting), ...(layer.content?.levels() ?? [])];
    const bare = role.dialect.bare?.(before);
    if (role.dialect !== SHELL) return [levelIn(bare ?? urlPartAfter(line))];
    const wordStart = before.search(/\S*$/);
    const word = this.readerWithin(role, before.slice(0, wordStart), "");
    word?.read(before.slice(wordStart));
    return [levelIn(bare), ...(word?.levels() ?? [])];
  }

  private readerWithin(role: Role, lead: string, token: string): CodeReader | undefined {
    if (this.depth === MAX_DEPTH) return undefined;
    return new CodeReader((start) => roleWithin(role, lead, token, start), this.depth + 1);
  }

  private scan(length: number): Role {
    this.role ??= this.roleOf(this.pending.slice(0, START_CHARACTERS));
    const text = this.before + this.pending.slice(0, length);
    for (let at: number | undefined = this.before.length; at !== undefined;) {
      const layer = this.open.at(-1);
      at = layer?.brackets === 0 ? this.stepInLayer(layer, text, at) : this.stepOutside(this.role, text, at);
    }
    this.pending = this.pending.slice(length);
    this.before = text.slice(-LEAD_CHARACTERS);
    this.isFirstLine &&= !text.includes("\n");
    return this.role;
  }

  /** Reads up to the end of the next token, and gives that position. */
  private stepOutside(role: Role, text: string, at: number): number | undefined {
    const { openers, open } = role.dialect;
    const match = openers && matchAt(openers, text, at);
    if (!match) return undefined;
    const [token] = match;
    const lead = text.slice(Math.max(0, match.index - LEAD_CHARACTERS), match.index);
    const quoting = open?.(token, lead);
    const interpolating = this.open.at(-1);
    if (quoting) {
      const start = () => (quoting.isInnermost ? undefined : this.readerWithin(role, lead, token));
      this.open.push({ quoting, content: start(), start, brackets: 0 });
    } else if (interpolating && "({".includes(token)) interpolating.brackets++;
    else if (interpolating && ")}".includes(token)) interpolating.brackets--;
    return match.index + token.length;
  }

  private stepInLayer(layer: OpenLayer, text: string, at: number): number | undefined {
    const { tokens, decode = String } = layer.quoting;
    const match = tokens && matchAt(tokens, text, at);
    layer.content?.read(text.slice(at, match?.index));
    if (!match) return undefined;
    const { end, code, restart } = match.groups ?? {};
    if (end !== undefined) this.open.pop();
    else if (code !== undefined) layer.brackets = 1;
    else if (restart !== undefined) layer.content = layer.start();
    else layer.content?.read(decode(match[0]));
    return match.index + match[0].length;
  }
}
