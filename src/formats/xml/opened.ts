/** The elements that are too large to hold. Each gives the value that `HeldElement` would, in batches. */
import { type Container, type JsonObject, setMember, type Value } from "../../value/value.ts";
import type { Steps } from "../format.ts";
import type { Spool } from "../spool.ts";
import { type PartSink, Recording } from "./recording.ts";
import { Sentence, TEXT_KEY } from "./sentence.ts";
import type { ElementPath } from "./survey.ts";

/** Where a large child opens its object. */
export interface Slot {
  sink: PartSink;
  key: string | undefined;
}

/** Takes the inside of an element whose object is open. */
export interface OpenedElement {
  text(text: string): void;
  child(path: ElementPath, value: Value, size: number): void;
  startLargeChild(path: ElementPath): Slot;
  endLargeChild(): void;
  /** Passes on what has been gathered. */
  flush(): void;
  end(): Steps;
}

type Member = Pick<ElementPath, "name" | "repeats">;

/** Children whose names each come in one run, and so can be passed on as they come. */
export class GroupedElement implements OpenedElement {
  /** The member whose list is open. */
  private list: Member | undefined;
  private gathered: Container | undefined;
  private size = 0;

  constructor(private readonly sink: PartSink) {}

  text(): void {}

  child(member: Member, value: Value, size: number): void {
    this.turnTo(member.repeats ? member : undefined);
    this.gathered ??= member.repeats ? [] : {};
    if (Array.isArray(this.gathered)) this.gathered.push(value);
    else setMember(this.gathered as JsonObject, member.name, value);
    this.size += size;
  }

  startLargeChild(member: Member): Slot {
    this.turnTo(member.repeats ? member : undefined);
    this.flush();
    return { sink: this.sink, key: member.repeats ? undefined : member.name };
  }

  endLargeChild(): void {}

  flush(): void {
    if (this.gathered) this.sink.batch(this.gathered, this.size);
    this.gathered = undefined;
    this.size = 0;
  }

  *end(): Steps {
    this.turnTo(undefined);
    yield this.flush();
  }

  private turnTo(list: Member | undefined): void {
    if (list === this.list) return;
    this.flush();
    if (this.list) this.sink.close();
    if (list) this.sink.open("array", list.name);
    this.list = list;
  }
}

/** Children whose names take turns. They wait on a spool, and are passed on name by name at the end. */
export class InterleavedElement implements OpenedElement {
  private readonly groups = new Map<ElementPath, { recording: Recording; element: GroupedElement }>();
  private readonly unflushed = new Set<GroupedElement>();

  constructor(
    private readonly sink: PartSink,
    private readonly spool: Spool,
  ) {}

  text(): void {}

  child(path: ElementPath, value: Value, size: number): void {
    const element = this.groupOf(path);
    element.child(path, value, size);
    this.unflushed.add(element);
  }

  startLargeChild(path: ElementPath): Slot {
    this.flush();
    return this.groupOf(path).startLargeChild(path);
  }

  endLargeChild(): void {}

  flush(): void {
    for (const element of this.unflushed) element.flush();
    this.unflushed.clear();
  }

  *end(): Steps {
    for (const { recording, element } of this.groups.values()) {
      yield* element.end();
      yield* recording.replay(this.sink);
    }
    this.spool.dispose();
  }

  private groupOf(path: ElementPath): GroupedElement {
    let group = this.groups.get(path);
    if (!group) {
      const recording = new Recording(this.spool);
      group = { recording, element: new GroupedElement(recording) };
      this.groups.set(path, group);
    }
    return group.element;
  }
}

const MIXED_CONTENT: Member = { name: TEXT_KEY, repeats: true };

/** Text and children, as one list in their order. */
export class MixedElement implements OpenedElement {
  private readonly content: GroupedElement;
  private readonly sentence = new Sentence((item, size) => this.content.child(MIXED_CONTENT, item, size));

  constructor(private readonly sink: PartSink) {
    this.content = new GroupedElement(sink);
  }

  text(text: string): void {
    this.sentence.text(text);
  }

  child({ name }: ElementPath, value: Value, size: number): void {
    this.sentence.child(name, value, size);
  }

  startLargeChild({ name }: ElementPath): Slot {
    this.sentence.endWords();
    this.content.startLargeChild(MIXED_CONTENT);
    this.sink.open("object", undefined);
    return { sink: this.sink, key: name };
  }

  endLargeChild(): void {
    this.sink.close();
  }

  flush(): void {
    this.content.flush();
  }

  end(): Steps {
    this.sentence.endWords();
    return this.content.end();
  }
}
