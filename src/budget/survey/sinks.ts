/** Takes a document as it is read. What is small is held, and a long list or text is surveyed as it goes by. */
import { type Cursor, type Selector, stepsOf } from "../../jsonpath/select.ts";
import { LIMITS, tooLarge } from "../../value/limits.ts";
import type { Step } from "../../value/pointer.ts";
import { batchOf, type ContainerKind, type Sink, Stage } from "../../value/sink.ts";
import { type Container, type JsonObject, keysOf, setMember, type Value } from "../../value/value.ts";
import { StreamedList } from "./streamed-list.ts";
import type { Survey } from "./survey.ts";
import { TextSurvey } from "./text.ts";
import { wideMembersIn } from "./wide-object.ts";

const WORK = "A budget, on anything but a long list or text,";

/** A list or text is held up to this size. Tests lower it. */
export const HELD = {
  characters: 4 * 1024 * 1024,
  /** For each token of a large budget. */
  charactersPerToken: 64,
  /** A list of so few rows that all might be shown is held up to this many times the size. */
  fewRowsFactor: 8,
  /** Wide objects take many times their text, so a list with more of their members is packed. */
  wideMembers: 256 * 1024,
};

const maxHeld = ({ options }: Survey, least = HELD.characters): number =>
  Math.max(least, HELD.charactersPerToken * options.capacity);

export interface SurveyingSink extends Sink {
  /** With stand-ins for the parts that were not held. */
  readonly document: Value;
  readonly isStreamed: boolean;
  /** The places in those parts that each pin matches. */
  readonly pins: Map<Selector, Step[][]>;
}

interface Frame {
  key: string | undefined;
  cursors: Cursor[];
  members: Container;
  characters: number;
  /** Of a list, as the first row of each batch shows. */
  wideMembers: number;
  streamed?: StreamedList;
}

export class DataSink extends Stage implements SurveyingSink {
  document: Value = null;
  isStreamed = false;
  readonly pins = new Map<Selector, Step[][]>();
  private readonly frames: Frame[] = [];
  private heldCharacters = 0;

  /** @param onTooManyPins Throws, since more rows are pinned than could be shown. */
  constructor(
    private readonly survey: Survey,
    private readonly selectors: Selector[],
    private readonly onTooManyPins: (rows: number) => never,
  ) {
    super();
    for (const selector of selectors) this.pins.set(selector, []);
  }

  whole(value: Value): void {
    this.document = value;
  }

  protected needsWhole(kind: ContainerKind, key: string | undefined): string | undefined {
    if (Array.isArray(this.frames.at(-1)?.members)) return WORK;
    const isNeeded = this.cursorsAt(key).some((cursor) => cursor.needsWhole(kind) || cursor.matches);
    return isNeeded ? "A budget with this pin" : undefined;
  }

  protected onOpen(kind: ContainerKind, key: string | undefined): void {
    this.frames.push({
      key,
      cursors: this.cursorsAt(key),
      members: kind === "array" ? [] : {},
      characters: 0,
      wideMembers: 0,
    });
  }

  protected onBatch(batch: Container, size: number): void {
    const frame = this.frames[this.frames.length - 1];
    const { members } = frame;
    if (frame.streamed) {
      this.pass(frame, frame.streamed, batch as Value[], size);
      return;
    }
    if (Array.isArray(members)) for (const item of batch as Value[]) members.push(item);
    else for (const key of keysOf(batch)) setMember(members, key, (batch as JsonObject)[key]);
    frame.characters += size;
    this.heldCharacters += size;
    if (Array.isArray(batch)) frame.wideMembers += batch.length * wideMembersIn(batch[0]);
    if (Array.isArray(members) && this.isTooLong(members.length, frame)) {
      this.isStreamed = true;
      this.heldCharacters -= frame.characters;
      frame.streamed = new StreamedList(
        this.survey.options,
        (rows, characters) => this.isShort(rows, characters),
        (map) => this.survey.standInForMap(map),
      );
      frame.members = [];
      this.pass(frame, frame.streamed, members, frame.characters);
    }
    if (this.heldCharacters > LIMITS.memory) throw tooLarge(WORK);
  }

  protected onClose(): void {
    const { key, members, streamed } = this.frames.pop() as Frame;
    streamed?.sortOut();
    const value = streamed ? this.survey.standIn(streamed) : members;
    if (this.frames.length === 0) this.document = value;
    else this.onBatch(batchOf(key, value), 0);
  }

  private cursorsAt(key: string | undefined): Cursor[] {
    const parent = this.frames.at(-1);
    return parent
      ? parent.cursors.map((cursor) => cursor.child(key as string))
      : this.selectors.map((selector) => selector.cursor());
  }

  private isTooLong(rows: number, { characters, wideMembers }: Frame): boolean {
    // One large row is cut from within, as a document of its own.
    if (rows <= HELD.fewRowsFactor) return false;
    if (wideMembers > maxHeld(this.survey, HELD.wideMembers)) return true;
    return characters > maxHeld(this.survey) && !this.isShort(rows, characters);
  }

  /** Whether every row of a list might be shown, and can be kept. */
  private isShort(rows: number, characters: number): boolean {
    return rows <= this.survey.options.capacity && characters <= HELD.fewRowsFactor * maxHeld(this.survey);
  }

  private pass({ cursors }: Frame, list: StreamedList, rows: Value[], size: number): void {
    for (const [at, cursor] of cursors.entries()) {
      for (const node of cursor.selectIn(rows, list.survey.length)) {
        const steps = stepsOf(node);
        this.pins.get(this.selectors[at])?.push(steps);
        list.pinned.add(steps[this.frames.length - 1] as number);
      }
    }
    if (list.pinned.size > this.survey.options.capacity) this.onTooManyPins(list.pinned.size);
    list.add(rows, size);
  }
}

/** Takes what `TextReader` gives. */
export class TextSink implements SurveyingSink {
  document: Value = "";
  isStreamed = false;
  readonly pins = new Map<Selector, Step[][]>();
  private held = "";
  private streamed: TextSurvey | undefined;

  constructor(private readonly survey: Survey) {}

  whole(value: Value): void {
    this.document = value;
  }

  open(): void {}

  batch(pieces: Container): void {
    for (const piece of pieces as string[]) {
      if (this.streamed) this.streamed.add(piece);
      else this.held += piece;
    }
    if (this.held.length <= maxHeld(this.survey)) return;
    this.streamed = new TextSurvey(this.survey.options);
    this.streamed.add(this.held);
    this.held = "";
  }

  close(): void {
    const text = this.streamed?.end();
    this.isStreamed = text !== undefined && text.length > 1;
    if (!text) this.document = this.held;
    else if (this.isStreamed) this.document = this.survey.standIn(text);
    else this.document = `${text.lines.get(0)}${text.endsInBreak ? "\n" : ""}`;
  }
}
