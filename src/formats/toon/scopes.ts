import { LIMITS, tooDeep, tooLarge } from "../../value/limits.ts";
import { normalize } from "../../value/normalize.ts";
import type { ContainerKind, Sink } from "../../value/sink.ts";
import { type Container, isOddKey, type JsonObject, setMember, type Value } from "../../value/value.ts";
import { counted, MAY_BE_CUT_OFF, ToonDecodeError } from "./errors.ts";
import { expandKeys } from "./expand.ts";
import type { Header } from "./header.ts";
import type { Line } from "./line.ts";
import type { Reading } from "./options.ts";

export type ScopeKind = "object" | "list" | "table" | "keyed" | "inline";

/** A sink that may also want the length that an opened array declares. */
export interface ToonSink extends Sink {
  open(kind: ContainerKind, key: string | undefined, declared?: number): void;
}

/** A container whose lines are still coming. */
export interface Scope {
  kind: ScopeKind;
  /** The members that the sink hasn't had yet. */
  members: Container;
  /** Its key, where its parent is an object. */
  key: string | undefined;
  /** A line less deep than this ends the scope. */
  floor: number;
  /** The depth of its own lines, or -1 before the first. */
  depth: number;
  header: Header | undefined;
  count: number;
  hasOddKey: boolean;
  /** Keys that were quoted, for path expansion. */
  literal: Set<string> | undefined;
  /** Its first line: the number, and where it is in its text, for errors. */
  line: number;
  text: string;
  start: number;
  end: number;
  /** How much input came before it. */
  offset: number;
}

const NOUNS = { list: "item", table: "row", keyed: "entry", inline: "value", object: "" };

const WRONG_COUNT_ADVICE = "Correct the count, or decode without strict mode.";

/** Says that the current line is the first one past a header's count. */
export function tooMany({ kind, count, line }: Scope): string {
  return `The header on line ${line} declares ${counted(count - 1, NOUNS[kind])}, and this is one more. ${WRONG_COUNT_ADVICE}`;
}

/** The stack of scopes. It builds values, and hands them to a sink whole or, when drained, in batches. */
export class Scopes {
  top: Scope | undefined;
  /** Characters of input read so far. */
  offset = 0;
  private readonly stack: Scope[] = [];
  /** How many scopes, from the root, are open in the sink. */
  private opened = 0;
  private sent = 0;

  constructor(
    private readonly line: Line,
    private readonly reading: Reading,
    private readonly sink: ToonSink,
  ) {}

  /** TOON §12: whether a blank line here would be among the items or rows of a header. */
  get inHeaderSpan(): boolean {
    return this.stack.some((scope) => scope.header !== undefined && scope.depth >= 0);
  }

  /** The innermost scope that is open in the sink. */
  get streamed(): Scope | undefined {
    return this.opened > 0 ? this.stack[this.opened - 1] : undefined;
  }

  /** Passes over members of the streamed scope that another thread has read. */
  skip(count: number, characters: number): void {
    (this.streamed as Scope).count += count;
    this.offset += characters;
    this.sent += characters;
  }

  push(kind: ScopeKind, key: string | undefined, floor: number, header?: Header): Scope {
    const { number, text, start, end } = this.line;
    const levels = header?.count === 0 ? 0 : (header?.columns?.levels ?? 0);
    if (this.stack.length + levels >= LIMITS.depth) throw tooDeep({ line: number });
    const members = kind === "object" || kind === "keyed" ? {} : [];
    const { offset } = this;
    this.top = {
      kind,
      members,
      key,
      floor,
      depth: -1,
      header,
      count: 0,
      hasOddKey: false,
      literal: undefined,
      line: number,
      text,
      start,
      end,
      offset,
    };
    this.stack.push(this.top);
    return this.top;
  }

  /** Adds a member to the innermost scope or, where there is none, takes it as the whole document. */
  add(key: string | undefined, value: Value): void {
    const { top } = this;
    // Expansion adds levels that no scope counted, so the limits are checked again.
    if (!top) this.sink.whole(this.reading.expand ? normalize(value) : value);
    else if (key === undefined) (top.members as Value[]).push(value);
    else {
      top.hasOddKey ||= isOddKey(key);
      if (top.hasOddKey) setMember(top.members as JsonObject, key, value);
      else (top.members as JsonObject)[key] = value;
    }
  }

  pop(): void {
    const scope = this.stack.pop() as Scope;
    const { expand } = this.reading;
    this.top = this.stack.length > 0 ? this.stack[this.stack.length - 1] : undefined;
    if (scope.header && scope.count !== scope.header.count) this.wrongCount(scope, scope.header.count);
    if (this.opened > this.stack.length) {
      this.flush(scope);
      this.sink.close();
      this.opened--;
    } else if (expand && !Array.isArray(scope.members)) {
      this.add(scope.key, expandKeys(scope.members, scope.literal, this.reading, scope.line));
    } else this.add(scope.key, scope.members);
  }

  /** Sends what is complete to the sink, opening the root past `rootSize` characters and any other scope past `size`. */
  drain(rootSize: number, size: number): void {
    const { stack } = this;
    if (this.streamed) this.flush(this.streamed);
    while (this.opened < stack.length) {
      const scope = stack[this.opened];
      const taken = this.offset - scope.offset;
      if (taken < (this.opened === 0 ? rootSize : size)) return;
      const isArray = Array.isArray(scope.members);
      if (this.reading.expand && !isArray) {
        if (taken > LIMITS.memory) throw tooLarge("Path expansion");
        return;
      }
      this.sink.open(isArray ? "array" : "object", scope.key, scope.header?.count);
      this.opened++;
      this.flush(scope);
    }
  }

  private wrongCount({ kind, count, line, text, start, end }: Scope, declared: number): void {
    const problem = `The header declares ${counted(declared, NOUNS[kind])}, but has ${count}.`;
    const isShort = count < declared;
    if (this.reading.strict) {
      const advice = isShort ? MAY_BE_CUT_OFF : WRONG_COUNT_ADVICE;
      throw new ToonDecodeError(`${problem} ${advice}`, { line, source: text.slice(start, end) });
    }
    this.reading.warn?.({ message: `${problem} ${isShort ? MAY_BE_CUT_OFF : "All are kept."}`, line });
  }

  private flush(scope: Scope): void {
    const { members } = scope;
    scope.members = Array.isArray(members) ? [] : {};
    this.sink.batch(this.reading.expand ? (normalize(members) as Container) : members, this.offset - this.sent);
    this.sent = this.offset;
  }
}
