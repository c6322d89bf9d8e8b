/** Runs one input as a real run would, and places what that would hide. */
import type { Locator } from "../../formats/format.ts";
import { givesText, readFormat } from "../../formats/table.ts";
import { textWriter } from "../../formats/text.ts";
import { documentOf } from "../../pipeline/inspect.ts";
import type { PrepareOptions } from "../../pipeline/options.ts";
import { stepsBeforeRules } from "../../pipeline/places/before-rules.ts";
import { asRead, offsetsOf } from "../../pipeline/places/in-source.ts";
import type { Sought } from "../../pipeline/places/outline.ts";
import type { Report } from "../../pipeline/report.ts";
import { into } from "../../pipeline/without-writer.ts";
import type { Observer } from "../../protect/hide/walker.ts";
import { START } from "../../value/excerpt.ts";
import type { Finding } from "../../value/marked.ts";
import { NOWHERE } from "../../value/nowhere.ts";
import type { PatchOperation, Step } from "../../value/pointer.ts";
import { MASK } from "../../value/sealed.ts";
import type { JobInput } from "../job/inputs.ts";
import { type Job, repeating } from "../job/job.ts";
import { readBytes, readText } from "../source.ts";
import { type CheckFinding, LineCounter } from "./finding.ts";

export interface InputFindings {
  findings: CheckFinding[];
  report: Report;
}

type Observed = Sought & { kind: string };

const NO_STEPS: Step[] = [];
const WORK = "Finding the lines of a document's findings";

/** Plain text, and the text of a file that has no lines of its own. It is placed piece by piece, as it passes. */
async function inText(job: Job, input: JobInput, options: PrepareOptions): Promise<InputFindings> {
  const findings: CheckFinding[] = [];
  const parts: { offset: number; name: string }[] = [];
  let pending: Finding[] = [];
  let [passed, position, part] = [0, START, -1];
  const partAt = (offset: number): string | undefined => {
    while (parts[part + 1]?.offset <= offset) part++;
    return parts[part]?.name;
  };
  const take = (piece: string): void => {
    const lines = new LineCounter(
      piece,
      passed === 0 && piece.startsWith("\ufeff") ? { line: 1, column: 0 } : position,
    );
    for (const { start, kind } of pending) {
      const finding = lines.findingAt(start, kind);
      const lineAndColumn = `${finding.position?.line}:${finding.position?.column}`;
      findings.push(input.from === "text" ? finding : { kind, place: partAt(passed + start) ?? lineAndColumn });
    }
    pending = [];
    passed += piece.length;
    position = lines.positionAt(piece.length);
  };
  const report = await job.run(input, options, {
    // Most files of a tree have nothing, and detection takes most of the time.
    part: { observe: (finding) => pending.push(finding), isClean: !job.withFindings.has(input) },
    openOutput: into(textWriter(take)),
    onPlace: (offset, name) => parts.push({ offset, name }),
  });
  return { findings, report };
}

async function inLines(observed: Observed[], input: JobInput, options: PrepareOptions): Promise<CheckFinding[]> {
  const text = await readText(input.open(), WORK, () => {}, options.encoding);
  const source = givesText(input.from) ? text : asRead(text);
  const offsets = await offsetsOf(observed, source, options);
  const inOrder = observed.map((finding, index) => ({ ...finding, offset: offsets[index] }));
  inOrder.sort((a, b) => a.offset - b.offset);
  const lines = new LineCounter(source);
  // A table's key is found in each record, and is written once.
  return inOrder
    .filter(({ isKey, offset }, index) => !isKey || offset !== inOrder[index - 1]?.offset)
    .map(({ offset, kind }) => lines.findingAt(offset, kind));
}

function inCells(job: Job, observed: Observed[], locate: Locator | undefined): CheckFinding[] {
  const hiddenSheets = new Set(observed.flatMap(({ isKey, steps }) => (isKey && steps.length === 1 ? steps : [])));
  const names = new Map<string, string>();
  const headers = new Set<string>();
  return observed.flatMap(({ kind, steps, isKey }) => {
    const sheet = String(steps[0] ?? "");
    const name = names.getOrInsertComputed(sheet, () => (hiddenSheets.has(sheet) ? MASK : job.scrub(sheet)));
    const cell = locate?.(steps)?.slice(sheet.length) ?? "";
    if (!isKey) return { kind, place: name + cell };
    // A key is in its column's header, whose row isn't known.
    const column = cell.replace(/\d+$/, "");
    if (headers.has(sheet + column)) return [];
    headers.add(sheet + column);
    return { kind, place: name + column };
  });
}

/** Gives each finding the steps that it had when it was read. */
async function undoRules(
  observed: Observed[],
  patch: PatchOperation[],
  input: JobInput,
  options: PrepareOptions,
): Promise<void> {
  if (patch.length === 0) return;
  const original = stepsBeforeRules(await documentOf(await readBytes(input.open(), WORK), options, []), patch);
  const byString = new Map<readonly Step[], Step[]>();
  for (const finding of observed)
    finding.steps = byString.getOrInsertComputed(finding.steps, (steps) => [...original(steps)]);
}

async function inDocument(job: Job, input: JobInput, own: PrepareOptions): Promise<InputFindings> {
  const options = { ...job.options, ...own, from: input.from };
  const isText = givesText(input.from);
  const observed: Observed[] = [];
  const patches: PatchOperation[][] = [];
  let locate: Locator | undefined;
  let page = "";
  const addToPage = (piece: string): void => {
    page += piece;
  };
  const observe: Observer = ({ kind, start, end }, text, steps, isKey) => {
    const last = observed.at(-1);
    // A page passes in pieces, and is placed as one string.
    if (isText) {
      observed.push({ kind, start: page.length + start, end: page.length + end, text, isKey, steps: NO_STEPS });
      return;
    }
    const isSameString = last?.text === text && last.start < start && String(last.steps) === String(steps);
    observed.push({ kind, start, end, text, isKey, steps: isSameString ? last.steps : [...steps] });
  };
  const patchFor = (stage: number): ((operation: PatchOperation) => void) => {
    patches[stage] = [];
    return (operation) => patches[stage].push(operation);
  };
  const report = await job.run(input, own, {
    part: { observe },
    openOutput: into(isText ? textWriter(addToPage) : NOWHERE),
    patchFor: isText ? undefined : patchFor,
    onLocator(locator) {
      locate = locator;
    },
  });
  if (observed.length === 0) return { findings: [], report };
  if (isText) for (const finding of observed) finding.text = page;
  try {
    await undoRules(observed, patches.flat(), input, options);
    const hasLines = readFormat(input.from).takes === "text";
    return { findings: hasLines ? await inLines(observed, input, options) : inCells(job, observed, locate), report };
  } catch (error) {
    throw job.errorAbout(input, error);
  }
}

/** @throws An error that names the input, and gives nothing away. */
export function findingsIn(job: Job, input: JobInput, options: PrepareOptions): Promise<InputFindings> {
  const { takes, gives } = readFormat(input.from);
  const isPlacedAsRead = input.from === "text" || (gives === "text" && takes === "bytes");
  return repeating(() => (isPlacedAsRead ? inText : inDocument)(job, input, options));
}
