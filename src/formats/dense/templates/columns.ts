import { type Field, leavesOf, type Table } from "../plan/fields.ts";
import { ABSENT, type Graph, type Node } from "../plan/graph.ts";
import { sampleOf } from "../plan/prices.ts";
import { mayMove } from "../plan/sharing.ts";
import { fitsTemplate } from "../syntax.ts";

/** Fixed text, and the fields whose values go between it. */
export type Template = (string | Field)[];

/** The share of records that a template must fit. The others give the value by name. */
const LEAST_SHARE = 0.5;
/** The share of a column that must be URLs or paths for it to be cut down to the part that differs. */
const PATH_SHARE = 0.75;
/** The tokens that a template must save, in each record and in all, to be worth a reader's effort. */
const LEAST_SAVING_EACH = 3;
const LEAST_SAVING = 10;
/** More than a bare `https://`. */
const SHORTEST_PREFIX = 9;
/** Bounds on the search, which keep it linear. */
const MOST_SOURCES = 24;
const MOST_LENGTH = 500;
const TRIALS = 4;

const SOURCE_NAME = /^[A-Za-z_][\w.-]*$/;
/** A value is never cut between two of these, so that a word, a number or a pseudonym stays whole. */
const WORD_PART = /[\p{L}\p{N}\p{M}\p{Cs}_]/u;
/** A URL or a path. With quotes it is rather JSON in a string, which is hard to read in parts. */
const PATH = /^[^\s/:"]*[/:][^\s"]*$/;

const isText = (cell: Node): boolean => cell.kind === "string" || cell.kind === "number";
const isPath = ({ kind, text }: Node): boolean =>
  kind === "string" && text.length <= MOST_LENGTH && mayMove(text) && PATH.test(text);
const isCut = (text: string, at: number): boolean =>
  !WORD_PART.test(text.charAt(at - 1)) || !WORD_PART.test(text.charAt(at));

export function templateText(template: Template): string {
  return `\`${template.map((part) => (typeof part === "string" ? part : `\${${part.key}}`)).join("")}\``;
}

export function fits(template: Template, row: number, { kind, text }: Node): boolean {
  let at = 0;
  for (const part of template) {
    if (typeof part !== "string" && !isText(part.cells[row])) return false;
    const piece = typeof part === "string" ? part : part.cells[row].text;
    if (!text.startsWith(piece, at) || !isCut(text, at)) return false;
    at += piece.length;
  }
  return kind === "string" && at === text.length;
}

/** The text, with the source wherever its value in this row stands as a whole. */
function splitAt(text: string, source: Field, row: number): Template {
  const piece = source.cells[row].text;
  const parts: Template = [];
  let from = 0;
  for (let at = text.indexOf(piece); at >= 0; at = text.indexOf(piece, Math.max(at + 1, from))) {
    if (!isCut(text, at) || !isCut(text, at + piece.length)) continue;
    parts.push(text.slice(from, at), source);
    from = at + piece.length;
  }
  return [...parts, text.slice(from)];
}

/** What one row suggests: a template of the longest sibling that it holds, of the two longest, and of the three. */
function suggestions(cell: Node, row: number, sources: readonly Field[]): Template[] {
  if (cell.kind !== "string" || cell.text.length > MOST_LENGTH || !mayMove(cell.text)) return [];
  const held = sources
    .filter(({ cells }) => isText(cells[row]) && cells[row].text !== "" && cell.text.includes(cells[row].text))
    .sort((a, b) => b.cells[row].text.length - a.cells[row].text.length);
  const found: Template[] = [];
  let template: Template = [cell.text];
  for (const source of held) {
    const next = template.flatMap((part) => (typeof part === "string" ? splitAt(part, source, row) : part));
    if (next.length === template.length) continue;
    template = next;
    if (found.push(template) === 3) break;
  }
  return found.filter((parts) => parts.every((part) => typeof part !== "string" || fitsTemplate(part)));
}

function fromSiblings(field: Field, sources: readonly Field[], { total, prices }: Table): Template | undefined {
  const { cells } = field;
  const sample = sampleOf(cells.length);
  let best: Template | undefined;
  let most = LEAST_SAVING;
  for (const template of sampleOf(cells.length, TRIALS).flatMap((row) => suggestions(cells[row], row, sources))) {
    const fitting = sample.filter((row) => fits(template, row, cells[row])).map((row) => cells[row]);
    const share = fitting.length / sample.length;
    if (share < LEAST_SHARE) continue;
    const each = share * prices.ofCell(fitting) - (1 - share) * prices.ofKey(field.key);
    const saving = each * total - prices.ofText(templateText(template));
    if (each >= LEAST_SAVING_EACH && saving > most) [best, most] = [template, saving];
  }
  return best;
}

/** What all of some URLs or paths begin and end with, up to a separator. */
function endsOf(texts: readonly string[]): [string, string] {
  const first = texts[0];
  let start = first.length;
  let end = first.length;
  for (const text of texts) {
    let same = 0;
    while (same < start && text[same] === first[same]) same++;
    start = same;
    for (same = 0; same < end && text.at(-1 - same) === first.at(-1 - same); ) same++;
    end = same;
  }
  while (start > 0 && !"/:=#".includes(first[start - 1])) start--;
  for (const text of texts) end = Math.min(end, Math.max(text.length - start - 1, 0));
  while (end > 0 && !"/?&".includes(first[first.length - end])) end--;
  return [first.slice(0, start), first.slice(first.length - end)];
}

/** A template around a new field, which holds just the part that differs. */
function fromOwnPart(field: Field, key: string, graph: Graph, { total, prices }: Table): Template | undefined {
  const paths = field.cells.filter(isPath);
  if (!SOURCE_NAME.test(key) || paths.length < PATH_SHARE * field.cells.length) return undefined;
  const [prefix, suffix] = endsOf(paths.map(({ text }) => text));
  if (prefix.length < SHORTEST_PREFIX || !fitsTemplate(prefix) || !fitsTemplate(suffix)) return undefined;
  const fixed = prices.ofText(prefix + suffix) - 1;
  // A shared value is written once, so that is all that a template saves of it.
  const savingOf = (cell: Node): number =>
    isPath(cell) ? fixed / (cell.isShared ? Math.max(cell.uses, 1) : 1) : -prices.ofKey(field.key) - 1;
  const sample = sampleOf(field.cells.length);
  const each = sample.reduce((sum, row) => sum + savingOf(field.cells[row]), 0) / sample.length;
  if (each < LEAST_SAVING_EACH || each * total - fixed - 2 * prices.ofKey(key) < LEAST_SAVING) return undefined;
  const cells = field.cells.map((cell) => {
    if (!isPath(cell)) return ABSENT;
    const { text } = cell;
    const part = text.slice(prefix.length, text.length - suffix.length);
    return graph.leaf(/^[1-9]\d{0,14}$/.test(part) ? Number(part) : part);
  });
  return [prefix, { key, cells, role: "position" }, suffix];
}

/** Has the shape give each field that a template can, and returns the fields that records still give by position. */
export function applyTemplates(fields: readonly Field[], graph: Graph, table: Table): Field[] {
  const leaves = leavesOf(fields);
  const taken = new Set(leaves.map(({ key }) => key));
  const columns = leaves.filter(({ role }) => role === "position");
  const lengthOf = ({ cells }: Field): number =>
    sampleOf(cells.length).reduce((sum, row) => sum + cells[row].text.length, 0);
  const shortestFirst = columns
    .map((field, index) => ({ field, index, length: lengthOf(field) }))
    .filter(({ field }) => field.cells.some(isText))
    .sort((a, b) => a.length - b.length);
  const remaining: (Field | undefined)[] = [...columns];
  const sources: Field[] = [];
  for (const { field, index } of shortestFirst) {
    const partKey = `${field.key}_part`;
    const ofSiblings = fromSiblings(field, sources, table);
    const template = ofSiblings ?? (taken.has(partKey) ? undefined : fromOwnPart(field, partKey, graph, table));
    if (template) {
      field.given = template;
      field.role = field.cells.every((cell, row) => fits(template, row, cell)) ? "fixed" : "name";
      remaining[index] = ofSiblings ? undefined : (template[1] as Field);
    }
    const source = remaining[index];
    if (source && SOURCE_NAME.test(source.key)) sources.push(source);
    if (sources.length > MOST_SOURCES) sources.shift();
  }
  return remaining.filter((field) => field !== undefined);
}
