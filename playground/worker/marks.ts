// Finds where the hidden values stand in the text that the Input panel shows.
import { givesText, readFormat } from "../../src/formats/table.ts";
import { stepsBeforeRules } from "../../src/pipeline/places/before-rules.ts";
import { asRead, offsetsOf } from "../../src/pipeline/places/in-source.ts";
import type { Sought } from "../../src/pipeline/places/outline.ts";
import type { Observer } from "../../src/protect/hide/walker.ts";
import { JobValues } from "../../src/protect/known/job-values.ts";
import { unescapedView } from "../../src/text/escapes.ts";
import { View } from "../../src/text/view.ts";
import type { Step } from "../../src/value/pointer.ts";
import { isContainer, keysOf, type Value } from "../../src/value/value.ts";
import { MAX_EDITABLE_BYTES, type Mark } from "../messages.ts";
import type { Reading } from "./read.ts";
import { edited, type Policy, type Source } from "./run.ts";

type Found = Sought & Pick<Mark, "kind" | "isByRule">;

/** More than the part of an input that is shown can hold. */
const MAX_MARKS = 20_000;
/** The most characters that an escape takes for one, as `\ud83d` does. */
const MAX_ESCAPE = 8;

function valueAt(document: Value, steps: readonly Step[]): Value | undefined {
  const member = (value: Value | undefined, step: Step): Value | undefined =>
    (value as Record<Step, Value> | undefined)?.[step];
  return steps.reduce(member, document);
}

/** A rule may hide a whole container, which is then marked value by value. */
function leavesOf(found: Found, value: Value | undefined): Found[] {
  if (value === undefined) return [];
  if (!isContainer(value)) return [{ ...found, text: String(value), start: 0, end: String(value).length }];
  const members: Step[] = Array.isArray(value) ? [...value.keys()] : [...keysOf(value)];
  return members.flatMap((step) => leavesOf({ ...found, steps: [...found.steps, step] }, valueAt(value, [step])));
}

/** What a run would hide, each with the steps that it had before the rules. */
async function findingsIn(source: Source, policy: Policy, document: Value): Promise<Found[]> {
  const findings: Found[] = [];
  const observe: Observer = ({ kind, start, end, mode }, text, steps, isKey) => {
    if (findings.length === MAX_MARKS) return;
    findings.push({ kind, start, end, text, isKey, steps: [...steps], isByRule: mode !== undefined });
  };
  const { patch } = await edited(source, policy, { values: new JobValues(), observe });
  const stepsAsRead = stepsBeforeRules(document, patch);
  // The findings of one string have to share their steps.
  const shared = new Map<string, readonly Step[]>();
  return findings.flatMap((found) => {
    const steps = shared.getOrInsert(JSON.stringify([found.isKey, found.steps]), [...stepsAsRead(found.steps)]);
    return found.text === "" ? leavesOf({ ...found, steps }, valueAt(document, steps)) : { ...found, steps };
  });
}

/** Where a value ends that may be written with escapes, doubled quotes or indentation. */
function endOf(value: string, text: string, start: number): number {
  if (text.startsWith(value, start)) return start + value.length;
  const written = text.slice(start, start + MAX_ESCAPE * value.length);
  const view = unescapedView(written) ?? new View(written);
  const lastWord = value.split(/[\s"'\\]+/).findLast(Boolean) ?? value;
  const at = view.text.indexOf(lastWord, value.lastIndexOf(lastWord));
  return start + (at < 0 ? value.length : view.toSource({ start: at, end: at + lastWord.length }).end);
}

async function startsOf(findings: Found[], shown: string, { from }: Reading): Promise<number[]> {
  const isFile = readFormat(from).takes === "bytes";
  if (givesText(from)) {
    const isAsShown = findings.every(({ text }) => text === shown);
    return isAsShown
      ? findings.map(({ start }) => start)
      : offsetsOf(findings, shown, { from: isFile ? "text" : from });
  }
  const text = asRead(shown);
  const body = text.trimStart();
  // A reader doesn't see a byte-order mark or an opening fence.
  const shift = shown.indexOf(body) - (text.length - body.length);
  const offsets = await offsetsOf(findings, text, { from: isFile ? "json" : from });
  return offsets.map((offset) => offset + shift);
}

/**
 * The marks in order, without overlaps.
 * @param shown With line feeds alone, as a text area holds it.
 */
export async function marksIn(shown: string, reading: Reading, source: Source, policy: Policy): Promise<Mark[]> {
  const findings = await findingsIn(
    reading.from === "text" ? { ...source, content: shown } : source,
    policy,
    reading.value,
  );
  const starts = await startsOf(findings, shown, reading);
  const all = findings.map(({ kind, isByRule, text, start, end }, index): Mark => {
    const value = text.slice(start, end);
    return { kind, isByRule, value, start: starts[index], end: endOf(value, shown, starts[index]) };
  });
  const marks: Mark[] = [];
  for (const mark of all.sort((a, b) => a.start - b.start)) {
    const isFree = mark.start >= (marks.at(-1)?.end ?? 0);
    if (isFree && mark.start < mark.end && mark.start < MAX_EDITABLE_BYTES) marks.push(mark);
  }
  return marks;
}
