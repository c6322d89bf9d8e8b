import { TamisError } from "./errors.ts";
import { LIMITS, tooLarge } from "./limits.ts";
import type { BatchSharer } from "./shared-work.ts";
import { type Container, type JsonObject, keysOf, setMember, type Value } from "./value.ts";

export type ContainerKind = "array" | "object";

export const kindOf = (container: Container): ContainerKind => (Array.isArray(container) ? "array" : "object");

/**
 * Takes a document, whole or in batches. Every stage is a sink that feeds the next one, and owns (may change) what it
 * is given. A document is either one call of `whole`, or `open`, then any batches and nested `open`…`close` pairs,
 * then `close`. Any container may be opened, and cut between any two members.
 */
export interface Sink {
  whole(value: Value): void;
  /** Starts a container that comes in pieces. `key` is its key where its parent is an object. */
  open(kind: ContainerKind, key: string | undefined): void;
  /**
   * The next members of the innermost open container, in a container of the same kind; possibly none.
   * @param size How many characters of input they stand for.
   */
  batch(members: Container, size: number): void;
  close(): void;
  /**
   * Those of this stage and of all after it, if another thread may do the next batch of the open array. Without
   * them, the stage has to see that batch itself.
   */
  sharers?(): BatchSharer[] | undefined;
}

/** A batch that holds one member: of an object where there is a key, else of an array. */
export function batchOf(key: string | undefined, value: Value): Container {
  if (key === undefined) return [value];
  const members: JsonObject = {};
  setMember(members, key, value);
  return members;
}

/** Puts an opened container together again, for work that has to see all of it. */
export class Assembly {
  private readonly stack: { container: Container; key: string | undefined }[] = [];
  private total = 0;

  /** @param work Named in the error past the memory limit. */
  constructor(private readonly work: string) {}

  /** Characters of input taken so far. */
  get size(): number {
    return this.total;
  }

  open(kind: ContainerKind, key: string | undefined): void {
    this.stack.push({ container: kind === "array" ? [] : {}, key });
  }

  batch(members: Container, size: number): void {
    this.total += size;
    if (this.total > LIMITS.memory) throw tooLarge(this.work);
    const { container } = this.stack[this.stack.length - 1];
    if (Array.isArray(container)) for (const item of members as Value[]) container.push(item);
    else for (const key of keysOf(members)) setMember(container, key, (members as JsonObject)[key]);
  }

  /** Gives the container and its key once the outermost one closes. */
  close(): { container: Container; key: string | undefined } | undefined {
    const closed = this.stack.pop();
    if (!closed || this.stack.length === 0) return closed;
    this.batch(batchOf(closed.key, closed.container), 0);
    return undefined;
  }

  /** Gives up: hands what has been taken to a sink, which is left at the same place in the document. */
  replay(sink: Sink): void {
    for (const { container, key } of this.stack) {
      sink.open(Array.isArray(container) ? "array" : "object", key);
      sink.batch(container, 0);
    }
  }
}

/**
 * A stage that may refuse to have a container opened. It then gets that container complete: as a batch of one member
 * or, for the root, through `whole`.
 */
export abstract class Stage implements Sink {
  private assembly: Assembly | undefined;
  private depth = 0;

  protected get isAssembling(): boolean {
    return this.assembly !== undefined;
  }

  abstract whole(value: Value): void;
  /** Names the work that needs this container in one piece, or gives `undefined` to have it opened. */
  protected abstract needsWhole(kind: ContainerKind, key: string | undefined): string | undefined;
  protected abstract onOpen(kind: ContainerKind, key: string | undefined): void;
  protected abstract onBatch(members: Container, size: number): void;
  protected abstract onClose(): void;

  open(kind: ContainerKind, key: string | undefined): void {
    const work = this.assembly ? undefined : this.needsWhole(kind, key);
    if (work !== undefined) this.assembly = new Assembly(work);
    if (this.assembly) this.assembly.open(kind, key);
    else {
      this.depth++;
      this.onOpen(kind, key);
    }
  }

  batch(members: Container, size: number): void {
    if (this.assembly) this.assembly.batch(members, size);
    else this.onBatch(members, size);
  }

  close(): void {
    if (!this.assembly) {
      this.depth--;
      this.onClose();
      return;
    }
    const closed = this.assembly.close();
    if (!closed) return;
    const { size } = this.assembly;
    this.assembly = undefined;
    if (this.depth === 0) this.whole(closed.container);
    else this.onBatch(batchOf(closed.key, closed.container), size);
  }
}

/** A sink that hands the whole document to `take`, however it arrives. */
export function gather(work: string, take: (value: Value) => void): Sink {
  const assembly = new Assembly(work);
  return {
    whole: take,
    open: (kind, key) => assembly.open(kind, key),
    batch: (members, size) => assembly.batch(members, size),
    close() {
      const closed = assembly.close();
      if (closed) take(closed.container);
    },
  };
}

/** The document that `write` sends to the sink that it is given, before it returns. */
export function collect(work: string, write: (sink: Sink) => void): Value {
  let document: Value = null;
  write(
    gather(work, (value) => {
      document = value;
    }),
  );
  return document;
}

/** A sink that feeds two. The first has to leave the document as it is. */
export function toBoth(first: Sink, second: Sink): Sink {
  const both = (call: (sink: Sink) => void): void => [first, second].forEach(call);
  return {
    whole: (value) => both((sink) => sink.whole(value)),
    open: (kind, key) => both((sink) => sink.open(kind, key)),
    batch: (members, size) => both((sink) => sink.batch(members, size)),
    close: () => both((sink) => sink.close()),
  };
}

const UNSTREAMABLE = Symbol("unstreamable");

/**
 * For the rare input where something late changes what was already passed on, such as a key that repeats a million
 * members later. The caller starts again in memory where it can, and else shows this error.
 */
export function unstreamable(cause: string): TamisError {
  const advice = "That can only be settled in memory: pass the input as a file of at most 256 MB.";
  return Object.assign(new TamisError("limit", `${cause} ${advice}`), { [UNSTREAMABLE]: true });
}

export function isUnstreamable(error: unknown): boolean {
  return error instanceof TamisError && UNSTREAMABLE in error;
}
