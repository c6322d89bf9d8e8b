/**
 * Carries what `Marker.find` did to a batch of records from a worker thread to the main one, which has read the same
 * records. Small objects are slow to copy between threads, so all is in flat lists.
 */
import { type Finding, Marked } from "../../value/marked.ts";
import type { Step } from "../../value/pointer.ts";
import { isContainer, isOwnKey, type Value } from "../../value/value.ts";
import { KnownValues } from "../known/known-values.ts";
import { REACH, type Reach } from "../known/reach.ts";
import type { ScriptTally } from "../recognize/script-count.ts";
import type { Entry } from "./waiting-entries.ts";

export interface SharedFindings {
  /**
   * For each record: a `MARK` for each marked value, a `KNOWN` for each known value, and `END`.
   * - `MARK`, how many steps lead to it, each step, how many spans it has, and each span's label, start and end.
   *   A step is an index, or the complement of its key's label.
   * - `KNOWN`, its kind's label, its reach, and its label.
   */
  codes: Int32Array;
  /** A key, a kind, a known value, or a whole finding that says more than its kind. */
  labels: (string | Finding)[];
  scripts: ScriptTally | undefined;
}

const END = 0;
const MARK = 1;
const KNOWN = 2;

/** In a worker: writes down what is found. It stands for the known values too, which the worker only notes. */
export class FindingsWriter extends KnownValues {
  private codes: number[] = [];
  private labels: SharedFindings["labels"] = [];
  private readonly labelsOfTexts = new Map<string, number>();
  private readonly steps: Step[] = [];

  override add(kind: string, value: string, reach: Reach = REACH.sure): void {
    this.codes.push(KNOWN, this.labelOf(kind), reach, this.labelOf(value));
  }

  /** Call it when a record has been searched. */
  addRecord(record: Value): void {
    this.addMarksIn(record, 0);
    this.codes.push(END);
  }

  /** What has been written since `startBatch`. */
  result(scripts: ScriptTally | undefined): SharedFindings {
    return { codes: new Int32Array(this.codes), labels: this.labels, scripts };
  }

  startBatch(): void {
    this.codes = [];
    this.labels = [];
    this.labelsOfTexts.clear();
  }

  private addMarksIn(value: Value, depth: number): void {
    const { steps } = this;
    if (Array.isArray(value)) {
      for (let index = 0; index < value.length; index++) {
        if (typeof value[index] !== "object") continue;
        steps[depth] = index;
        this.addMarksIn(value[index], depth + 1);
      }
    } else if (isContainer(value)) {
      for (const name in value) {
        if (typeof value[name] !== "object" || !isOwnKey(value, name)) continue;
        steps[depth] = name;
        this.addMarksIn(value[name], depth + 1);
      }
    } else if ((value as unknown) instanceof Marked) this.addMark((value as unknown as Marked).spans, depth);
  }

  private addMark(spans: readonly Finding[], depth: number): void {
    const { codes, steps } = this;
    codes.push(MARK, depth);
    for (let level = 0; level < depth; level++) {
      const step = steps[level];
      codes.push(typeof step === "number" ? step : ~this.labelOf(step));
    }
    codes.push(spans.length);
    for (const span of spans) {
      const label = Object.keys(span).length === 3 ? this.labelOf(span.kind) : this.labels.push(span) - 1;
      codes.push(label, span.start, span.end);
    }
  }

  private labelOf(text: string): number {
    return this.labelsOfTexts.get(text) ?? this.labelsOfTexts.getOrInsert(text, this.labels.push(text) - 1);
  }
}

/**
 * In the main thread: does to a record what searching it would.
 * @param from Where its codes start. The result is where those of the next record do.
 */
export function applyFindings(findings: SharedFindings, from: number, entry: Entry, known: KnownValues): number {
  const { codes, labels } = findings;
  let at = from;
  while (codes[at] !== END) {
    if (codes[at] === MARK) at = putMark(findings, at + 1, entry);
    else {
      known.add(labels[codes[at + 1]] as string, labels[codes[at + 3]] as string, codes[at + 2] as Reach);
      at += 4;
    }
  }
  return at + 1;
}

function putMark({ codes, labels }: SharedFindings, from: number, entry: Entry): number {
  let at = from;
  let holder = entry as unknown as Record<Step, unknown>;
  let step: Step = "value";
  for (let depth = codes[at++]; depth > 0; depth--, at++) {
    holder = holder[step] as Record<Step, unknown>;
    step = codes[at] < 0 ? (labels[~codes[at]] as string) : codes[at];
  }
  const spans: Finding[] = Array(codes[at++]);
  for (let index = 0; index < spans.length; index++, at += 3) {
    const label = labels[codes[at]];
    spans[index] = typeof label === "string" ? { kind: label, start: codes[at + 1], end: codes[at + 2] } : label;
  }
  holder[step] = new Marked(holder[step] as Marked["value"], spans);
  return at;
}
