import type { Finding } from "../../value/marked.ts";
import { type ContainerKind, type Sink, Stage } from "../../value/sink.ts";
import type { Container, Value } from "../../value/value.ts";
import type { Engine } from "../engine.ts";
import { IgnoredPaths } from "./ignored-paths.ts";
import type { Style } from "./in-strings.ts";
import { MaskedKeys } from "./masked-keys.ts";
import { type Listeners, type ObjectState, Walker } from "./walker.ts";

/** An open container. */
interface Frame extends ObjectState {
  /** Of an array: how many items have passed. */
  count: number;
}

/** Hides marked and sealed values, in document order. The output and the patch are the same whole as in batches. */
export class HideStage extends Stage {
  /** How many it has hidden. */
  batches = 0;
  private readonly walker: Walker;
  private readonly ignoredPaths: IgnoredPaths;
  private readonly frames: Frame[] = [];

  constructor(
    engine: Engine,
    private readonly next: Sink,
    listeners: Listeners,
    style: Style,
    keySpans: ReadonlyMap<string, readonly Finding[]>,
    private readonly onHidden?: () => void,
  ) {
    super();
    this.walker = new Walker(engine, listeners, style, keySpans);
    this.ignoredPaths = new IgnoredPaths(style.isText ? [] : engine.ignoredPaths);
  }

  whole(value: Value): void {
    this.next.whole(this.walker.value(value, this.ignoredPaths.inWhole(value)));
  }

  protected needsWhole(kind: ContainerKind, key: string | undefined): string | undefined {
    return this.ignoredPaths.needsWhole(kind, key ?? this.frames.at(-1)?.count);
  }

  protected onOpen(kind: ContainerKind, key: string | undefined): void {
    const parent = this.frames.at(-1);
    const ignored = this.ignoredPaths.open(key ?? parent?.count);
    const hiddenKey = parent && key !== undefined ? this.walker.openingKey(key, ignored, parent) : undefined;
    if (parent) this.walker.steps.push(hiddenKey ?? parent.count++);
    this.frames.push({ count: 0, maskedKeys: new MaskedKeys() });
    this.next.open(kind, hiddenKey);
  }

  protected onBatch(members: Container, size: number): void {
    const frame = this.frames[this.frames.length - 1];
    const { count } = frame;
    const ignored = this.ignoredPaths.inBatch(members, count);
    const isArray = Array.isArray(members);
    if (isArray) frame.count += members.length;
    this.batches++;
    this.onHidden?.();
    this.next.batch(
      isArray ? this.walker.items(members, ignored, count) : this.walker.members(members, ignored, frame),
      size,
    );
  }

  protected onClose(): void {
    this.frames.pop();
    this.ignoredPaths.close();
    this.walker.steps.pop();
    this.next.close();
  }
}
