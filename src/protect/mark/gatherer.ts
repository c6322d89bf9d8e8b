import { Assembly, batchOf, type ContainerKind, type Sink } from "../../value/sink.ts";
import type { Container, Value } from "../../value/value.ts";

type Call = { kind: ContainerKind; key: string | undefined } | { members: Container; size: number } | "close";

function replay(calls: readonly Call[], sink: Pick<Sink, "open" | "batch" | "close">): void {
  for (const call of calls) {
    if (call === "close") sink.close();
    else if ("kind" in call) sink.open(call.kind, call.key);
    else sink.batch(call.members, call.size);
  }
}

/**
 * Passes on in one piece each container up to a size, however it arrives. A container that turns out to be larger is
 * opened after all, and the same then goes for each container in it.
 */
export class Gatherer implements Sink {
  /** All that has come of the container that is being held, from its `open`. */
  private held: Call[] = [];
  private heldSize = 0;
  private heldDepth = 0;
  private openDepth = 0;

  /** @param opensRoot Whether the root is to be passed on as it comes. */
  constructor(
    private readonly next: Sink,
    private readonly maxCharacters: number,
    private readonly opensRoot: (kind: ContainerKind) => boolean,
  ) {}

  get isHolding(): boolean {
    return this.heldDepth > 0;
  }

  whole(value: Value): void {
    this.next.whole(value);
  }

  open(kind: ContainerKind, key: string | undefined): void {
    if (this.openDepth + this.heldDepth === 0 && this.opensRoot(kind)) this.passOpen(kind, key);
    else {
      this.heldDepth++;
      this.held.push({ kind, key });
    }
  }

  batch(members: Container, size: number): void {
    if (!this.isHolding) {
      this.next.batch(members, size);
      return;
    }
    this.held.push({ members, size });
    this.heldSize += size;
    if (this.heldSize <= this.maxCharacters) return;
    const [first, ...rest] = this.takeHeld();
    const { kind, key } = first as Extract<Call, { kind: ContainerKind }>;
    this.passOpen(kind, key);
    replay(rest, this);
  }

  close(): void {
    if (!this.isHolding) {
      this.openDepth--;
      this.next.close();
    } else if (--this.heldDepth > 0) this.held.push("close");
    else this.passWhole(this.heldSize, this.takeHeld());
  }

  private passOpen(kind: ContainerKind, key: string | undefined): void {
    this.openDepth++;
    this.next.open(kind, key);
  }

  private passWhole(size: number, calls: Call[]): void {
    const assembly = new Assembly("Protection");
    replay(calls, assembly);
    const { container, key } = assembly.close() as { container: Container; key: string | undefined };
    if (this.openDepth === 0) this.next.whole(container);
    else this.next.batch(batchOf(key, container), size);
  }

  private takeHeld(): Call[] {
    const { held } = this;
    this.held = [];
    this.heldSize = 0;
    this.heldDepth = 0;
    return held;
  }
}
