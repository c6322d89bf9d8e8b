import { batchOf, type Sink } from "../../value/sink.ts";
import type { Steps } from "../format.ts";
import type { SpoolMaker } from "../spool.ts";
import { attributeMembers, HeldElement } from "./element.ts";
import { GroupedElement, InterleavedElement, MixedElement, type OpenedElement } from "./opened.ts";
import type { XmlEvents } from "./parser.ts";
import type { PartSink } from "./recording.ts";
import type { Arrangement, ElementPath, XmlSurvey } from "./survey.ts";

interface Held {
  path: ElementPath;
  element: HeldElement;
  start: number;
}

interface Opened {
  element: OpenedElement;
  sink: PartSink;
}

/**
 * The second pass. Small elements become values at once. What happens in a large one is put on a list of work, which
 * `passOn` does in steps, since the parser can't be paused and the end of a large element may take long.
 */
export class XmlBuilder implements XmlEvents {
  private readonly held: Held[] = [];
  /** The paths of the large elements that the parser is in. */
  private readonly largePaths: ElementPath[] = [];
  /** The large elements that the work so far is in. */
  private readonly opened: Opened[] = [];
  private work: (() => Steps | undefined)[] = [];
  private elements = 0;

  constructor(
    private readonly survey: XmlSurvey,
    private readonly sink: Sink,
    private readonly makeSpool: SpoolMaker,
  ) {}

  open(name: string, attributes: Record<string, string>, start: number): void {
    const parent = this.held.at(-1)?.path ?? this.largePaths.at(-1) ?? this.survey.document;
    const path = parent.children?.get(name) as ElementPath;
    const arrangement = this.survey.large.get(++this.elements);
    if (arrangement === undefined) this.held.push({ path, element: new HeldElement(attributes), start });
    else {
      this.largePaths.push(path);
      this.work.push(() => void this.openLarge(path, attributes, arrangement));
    }
  }

  text(text: string): void {
    if (this.held.length > 0) this.held[this.held.length - 1].element.text(text);
    else this.work.push(() => void this.opened.at(-1)?.element.text(text));
  }

  close(end: number): void {
    const closed = this.held.pop();
    if (!closed) {
      this.largePaths.pop();
      this.work.push(() => this.closeLarge());
      return;
    }
    const { path, element, start } = closed;
    const isDictionary = this.survey.isPropertyList && path.name === "dict";
    const value = (isDictionary && element.entries()) || element.value();
    const size = end - start + path.name.length;
    if (this.held.length > 0) this.held[this.held.length - 1].element.child(path, value);
    else if (this.largePaths.length > 0)
      this.work.push(() => void this.opened.at(-1)?.element.child(path, value, size));
    else this.work.push(() => void this.sink.whole(batchOf(path.name, value)));
  }

  /** Passes on what the parser has found since the last call. */
  *passOn(): Steps {
    const { work } = this;
    this.work = [];
    for (const task of work) {
      const steps = task();
      if (steps) yield* steps;
    }
    yield this.opened.at(-1)?.element.flush();
  }

  private openLarge(path: ElementPath, attributes: Record<string, string>, arrangement: Arrangement): void {
    const parent = this.opened.at(-1);
    if (!parent) this.sink.open("object", undefined);
    const { sink, key } = parent?.element.startLargeChild(path) ?? { sink: this.sink, key: path.name };
    sink.open("object", key);
    const members = attributeMembers(attributes);
    if (members) sink.batch(members, 0);
    this.opened.push({ sink, element: this.elementFor(arrangement, sink) });
  }

  private elementFor(arrangement: Arrangement, sink: PartSink): OpenedElement {
    if (arrangement === "interleaved") return new InterleavedElement(sink, this.makeSpool(true));
    return arrangement === "mixed" ? new MixedElement(sink) : new GroupedElement(sink);
  }

  private *closeLarge(): Steps {
    const { element, sink } = this.opened.pop() as Opened;
    yield* element.end();
    sink.close();
    const parent = this.opened.at(-1);
    if (parent) parent.element.endLargeChild();
    else this.sink.close();
  }
}
