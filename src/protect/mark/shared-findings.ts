/**
 * Carries what `Marker.find` did to some records from a worker thread to the main one, which has read the same records.
 * A mark is known by the number of its value in a walk of its record. Small objects are slow to copy between threads,
 * so all is in flat lists.
 */
import { placesIn } from "../../jsonpath/places.ts";
import { type Finding, Marked } from "../../value/marked.ts";
import type { Step } from "../../value/pointer.ts";
import { isContainer, isOwnKey, type Value } from "../../value/value.ts";
import type { Ignored } from "../hide/ignored-paths.ts";
import { KnownValues } from "../known/known-values.ts";
import { REACH, type Reach } from "../known/reach.ts";
import type { Scope } from "./scope.ts";
import type { Entry } from "./waiting-entries.ts";

export interface SharedFindings {
  /** For each record: where its `marks` and its `known` end, or -1 twice if the main thread has to search it. */
  ends: number[];
  /** For each mark: its value's number, how many spans it has, and each span's label, start and end. */
  marks: number[];
  /** A kind, or a whole finding that says more than that. */
  labels: (string | Finding)[];
  /** For each known value: its kind's label, its reach, and the value. */
  known: (number | string)[];
}

const NOT_SHARED = -1;

/** Stands for the known values in a worker, which only notes them. */
export class NotedValues extends KnownValues {
  readonly noted: [kind: string, value: string, reach: Reach][] = [];

  override add(kind: string, value: string, reach: Reach = REACH.sure): void {
    this.noted.push([kind, value, reach]);
  }
}

/** The values of one record that are no containers and aren't ignored, and where each stands. */
class Leaves {
  count = 0;
  readonly values: unknown[] = [];
  private readonly holders: object[] = [];
  private readonly steps: Step[] = [];

  of(entry: Entry): this {
    this.count = 0;
    this.add(entry, "value", entry.value, entry.ignored);
    return this;
  }

  replace(number: number, value: unknown): void {
    (this.holders[number] as Record<Step, unknown>)[this.steps[number]] = value;
  }

  private add(holder: object, step: Step, value: Value, ignored: Ignored): void {
    if (ignored === true) return;
    if (!isContainer(value)) {
      this.holders[this.count] = holder;
      this.steps[this.count] = step;
      this.values[this.count++] = value;
    } else if (Array.isArray(value)) {
      for (let index = 0; index < value.length; index++) this.add(value, index, value[index], placesIn(ignored, index));
    } else {
      for (const name in value) if (isOwnKey(value, name)) this.add(value, name, value[name], placesIn(ignored, name));
    }
  }
}

/** In a worker: writes down what has been found in each record. */
export class FindingsWriter {
  readonly findings: SharedFindings = { ends: [], marks: [], labels: [], known: [] };
  private readonly leaves = new Leaves();
  private readonly kinds = new Map<string, number>();

  constructor(private readonly values: NotedValues) {
    values.noted.length = 0;
  }

  /** Call it when the record has been searched. */
  add(entry: Entry): void {
    const { ends, marks, known } = this.findings;
    const { values, count } = this.leaves.of(entry);
    for (let number = 0; number < count; number++) {
      const value = values[number];
      if (!(value instanceof Marked)) continue;
      marks.push(number, value.spans.length);
      for (const span of value.spans) marks.push(this.labelOf(span), span.start, span.end);
    }
    for (const [kind, value, reach] of this.values.noted) known.push(this.labelOfKind(kind), reach, value);
    this.values.noted.length = 0;
    ends.push(marks.length, known.length);
  }

  /** Leaves a record that has been searched to the main thread all the same. */
  omit(): void {
    this.values.noted.length = 0;
    this.findings.ends.push(NOT_SHARED, NOT_SHARED);
  }

  private labelOf(span: Finding): number {
    return Object.keys(span).length === 3 ? this.labelOfKind(span.kind) : this.findings.labels.push(span) - 1;
  }

  private labelOfKind(kind: string): number {
    return this.kinds.get(kind) ?? this.kinds.getOrInsert(kind, this.findings.labels.push(kind) - 1);
  }
}

/** In the main thread: does to each record what searching it would. */
export class FindingsReader {
  private readonly leaves = new Leaves();
  private records = 0;
  private marksAt = 0;
  private knownAt = 0;

  constructor(
    private readonly findings: SharedFindings,
    private readonly scope: Scope,
  ) {}

  /** Takes the records in their order. After `false`, this one is untouched and has to be searched. */
  apply(entry: Entry): boolean {
    const { ends } = this.findings;
    const marksEnd = ends[this.records * 2];
    const knownEnd = ends[this.records++ * 2 + 1];
    if (marksEnd === NOT_SHARED) return false;
    const { values, count } = this.leaves.of(entry);
    const isTaken = this.scope.passOver(values, count);
    if (isTaken) {
      this.putMarks(marksEnd);
      this.addKnown(knownEnd);
    }
    this.marksAt = marksEnd;
    this.knownAt = knownEnd;
    return isTaken;
  }

  private putMarks(end: number): void {
    const { leaves } = this;
    const { marks, labels } = this.findings;
    for (let at = this.marksAt; at < end;) {
      const number = marks[at++];
      const spans: Finding[] = Array(marks[at++]);
      for (let index = 0; index < spans.length; index++, at += 3) {
        const label = labels[marks[at]];
        spans[index] = typeof label === "string" ? { kind: label, start: marks[at + 1], end: marks[at + 2] } : label;
      }
      leaves.replace(number, new Marked(leaves.values[number] as Marked["value"], spans));
    }
  }

  private addKnown(end: number): void {
    const { known, labels } = this.findings;
    for (let at = this.knownAt; at < end; at += 3) {
      this.scope.known.add(labels[known[at] as number] as string, known[at + 2] as string, known[at + 1] as Reach);
    }
  }
}
