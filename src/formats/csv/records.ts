import { TamisError } from "../../value/errors.ts";
import { pathText, type Step } from "../../value/pointer.ts";
import { type BatchSharer, countSharer } from "../../value/shared-work.ts";
import { type ContainerKind, kindOf, Stage } from "../../value/sink.ts";
import { type Container, isContainer, isObject, type JsonObject, keysOf, type Value } from "../../value/value.ts";

/** A record, or the mark that a budget left in the place of some. */
export type TableItem = JsonObject | string;

interface Frame {
  kind: ContainerKind;
  step: Step | undefined;
  members: number;
  records: number;
  /** Whether it is the table, or may turn out to hold nothing else. */
  leadsToTable: boolean;
}

interface List {
  steps: Step[];
  members: number;
  records: number;
}

function adviceFor({ steps, members, records }: List): string {
  if (steps.length === 0) return "Not all of its items are objects.";
  const path = pathText(steps);
  const found = `Its longest list is ${path}`;
  if (records < members) return `${found}, but not all of its items are objects.`;
  // What --keep leaves of an item around the list would pass for a record.
  const isInRecord = steps.some((step, at) => typeof step === "number" && typeof steps[at + 1] === "string");
  return isInRecord
    ? `${found}: move it to the top with a rule, and keep only that.`
    : `${found}: try --keep '${path}'.`;
}

/** Hands on the records of a table. It reads any other document to its end, and names its longest list in the error. */
export class TableRecords extends Stage {
  private readonly frames: Frame[] = [];
  private table: Frame | undefined;
  private hasStray = false;
  private isRootObject = false;
  private longest: List | undefined;

  /**
   * @param dropsWrappers Whether `{"data":{"items":[…]}}`, with nothing beside the list, is that list.
   * @param sharerOfTaker Lets another thread take a batch of records.
   */
  constructor(
    private readonly take: (item: TableItem) => void,
    private readonly dropsWrappers: boolean,
    private readonly sharerOfTaker?: () => BatchSharer,
  ) {
    super();
  }

  whole(value: Value): void {
    if (!isContainer(value)) throw this.refusal();
    this.visit(value, undefined);
  }

  sharers(): BatchSharer[] | undefined {
    const { table } = this;
    if (!table || !this.sharerOfTaker || !this.isInTable() || this.isAssembling) return undefined;
    const addRecords = (members: number): void => {
      table.records += members - table.members;
      table.members = members;
    };
    return [countSharer("table", () => table.members, addRecords), this.sharerOfTaker()];
  }

  protected needsWhole(kind: ContainerKind): string | undefined {
    return kind === "object" && this.isInTable() ? "A row of a table" : undefined;
  }

  protected onOpen(kind: ContainerKind, key: string | undefined): void {
    const parent = this.frames.at(-1);
    const leadsToTable = !parent || (this.dropsWrappers && parent.leadsToTable && parent.members === 0);
    const frame = { kind, step: key ?? parent?.members, members: 0, records: 0, leadsToTable };
    if (parent) this.count(parent, kind === "object");
    else this.isRootObject = kind === "object";
    if (!leadsToTable) this.hasStray = true;
    else this.table = kind === "array" ? frame : undefined;
    this.frames.push(frame);
  }

  protected onBatch(members: Container): void {
    if (Array.isArray(members)) for (const item of members) this.member(item, undefined);
    else for (const key of keysOf(members)) this.member(members[key], key);
  }

  protected onClose(): void {
    const { kind, members, records } = this.frames[this.frames.length - 1];
    const { longest = { members: 0, records: 0 } } = this;
    // A list of records is the better hint, even beside a longer list of numbers.
    if (kind === "array" && (records - longest.records || members - longest.members) > 0) {
      this.longest = { steps: this.frames.flatMap(({ step }) => step ?? []), members, records };
    }
    this.frames.pop();
    if (this.frames.length === 0 && (this.hasStray || !this.table)) throw this.refusal();
  }

  private member(value: Value, key: string | undefined): void {
    const frame = this.frames[this.frames.length - 1];
    const isItem = isObject(value) || (typeof value === "string" && value.startsWith("…"));
    if (isItem && this.isInTable()) {
      this.count(frame, true);
      this.take(value);
    } else if (isContainer(value)) this.visit(value, key);
    else {
      this.count(frame, false);
      this.hasStray = true;
    }
  }

  private visit(container: Container, key: string | undefined): void {
    this.onOpen(kindOf(container), key);
    this.onBatch(container);
    this.onClose();
  }

  private count(frame: Frame, isRecord: boolean): void {
    frame.members++;
    if (isRecord) frame.records++;
  }

  private isInTable(): boolean {
    return !this.hasStray && this.table !== undefined && this.table === this.frames.at(-1);
  }

  private refusal(): TamisError {
    const { longest, isRootObject } = this;
    const advice = longest ? adviceFor(longest) : "It holds no list with items. Give another --to.";
    // A pipe has no name to tell one line of JSON Lines from JSON.
    const mayBeRecord = isRootObject && !longest?.records;
    const asRecord = mayBeRecord ? " If it is one record in JSON, --from jsonl makes it a row." : "";
    return new TamisError("option", `A table is a list of records, and this document is not. ${advice}${asRecord}`);
  }
}
