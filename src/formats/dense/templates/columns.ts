/**
 * Has a shape give the columns that can be made from others. They are taken shortest first, and each may use those
 * before it. In a few rows the values of likely sources are replaced by marks, the rows are aligned, and the outline
 * that saves most becomes the template. What still differs becomes a part, a new column that later ones may use too:
 *
 *     id 71, url /i?pid=71&v=5    id 72, url /i?pid=72&v=9    →    url:`/i?pid=${id}&v=${v}`
 */

import type { Table } from "../plan/fields.ts";
import { ABSENT, isContainer, isText, isTimeOrNumber, mayMove, NONE, type Node } from "../plan/node.ts";
import { REFERENCE_TOKENS, sampleOf } from "../plan/prices.ts";
import { type Field, newField } from "../plan/shape.ts";
import { fitsTemplate, partValue } from "../syntax.ts";
import { align, HOLE, isPath, isPlainText, markOf, mayTemplate, templateOf, timeOutlines } from "./align.ts";
import { indexOfWhole, matchTemplate, type Template, templateText } from "./template.ts";

/** The share of records that a template or a copy must fit. The others give the value by name. */
const MIN_TEMPLATE_SHARE = 0.55;
const MIN_COPY_SHARE = 0.6;
const MAX_ODD_TIMES_SHARE = 0.1;
/** The tokens that a template must save to be worth a reader's effort: in each record, and in all. */
const MIN_ROW_TOKENS = { path: 2, prose: 5, copy: 2 };
const MIN_SAVED_TOKENS = 8;
/** A reader can rebuild a value from this many fields at a glance. */
const MAX_FIELDS = 2;
/** Bounds on the search, which keep it linear. */
const MAX_SOURCES = 64;
const MAX_TRIED_SOURCES = 3;
const MAX_ALIGNMENTS = 6;

interface Candidate {
  template: Template;
  parts: Field[];
  saving: number;
}

/** What the search may do with a column. */
export interface Column {
  field: Field;
  /** Whether a record that the template doesn't fit can give the value by name. */
  mayDiffer: boolean;
  /** Whether it identifies its row, and so has to be readable there. */
  isId: boolean;
}

const bySaving = (a: Candidate, b: Candidate): number => b.saving - a.saving;

function partsIn({ template, parts }: Candidate, { kind, text }: Node, row: number): string[] | undefined {
  if (kind !== "string") return undefined;
  return matchTemplate(template, parts, text, ({ cells }) => (isText(cells[row]) ? cells[row].text : undefined));
}

/** The sources whose values stand in most of these rows' texts, those with the most text first. */
function likelySources(cells: readonly Node[], rows: readonly number[], sources: readonly Field[]): Field[] {
  const scored = sources.map((source) => {
    const held: Node[] = [];
    for (const row of rows) {
      const value = source.cells[row];
      if (isText(value) && value.text !== "" && indexOfWhole(cells[row].text, value.text) >= 0) held.push(value);
    }
    const isLikely = held.length >= MIN_TEMPLATE_SHARE * rows.length && held.some((value) => value !== held[0]);
    return { source, length: isLikely ? held.reduce((sum, { text }) => sum + text.length, 0) : 0 };
  });
  const likely = scored.filter(({ length }) => length > 0).sort((a, b) => b.length - a.length);
  return likely.slice(0, MAX_TRIED_SOURCES).map(({ source }) => source);
}

function withMarks(text: string, row: number, sources: readonly Field[]): string {
  let marked = text;
  sources.forEach(({ cells }, index) => {
    const value = cells[row].text;
    if (!isText(cells[row]) || value === "" || value.includes(markOf(0))) return;
    for (let at = indexOfWhole(marked, value); at >= 0; at = indexOfWhole(marked, value, at + 1)) {
      marked = marked.slice(0, at) + markOf(index) + marked.slice(at + value.length);
    }
  });
  return marked;
}

/** Outlines from the narrowest to the widest: a row itself, and what it has in common with more and more others. */
function outlinesOf(texts: readonly string[], maxHoles: number): Set<string> {
  const outlines = new Set<string>();
  const others = sampleOf(texts.length, 2 * MAX_ALIGNMENTS).map((index) => texts[index]);
  for (const seed of sampleOf(texts.length, 3)) {
    let outline = texts[seed];
    outlines.add(outline);
    for (const text of maxHoles > 0 ? others : []) {
      const wider = align(outline, text, maxHoles);
      if (wider === outline) continue;
      outlines.add(wider);
      // A row of another form would leave next to nothing.
      if (wider.length > outline.length / 2 || !outline.includes(HOLE)) outline = wider.length > 12 ? wider : outline;
    }
  }
  return outlines;
}

/** The tokens that a template saves of one value. A shared value is written once, so there is less to save. */
function savingIn(cell: Node, row: number, { template, parts }: Candidate, { prices }: Table): number {
  if (parts.length === 0) return prices.ofUse(cell);
  let saved = -1.5 * (parts.length - 1);
  for (const piece of template) {
    if (typeof piece === "string") saved += prices.ofText(piece) - 1;
    else if (!parts.includes(piece)) saved += prices.inFull(piece.cells[row]) - 1;
  }
  if (!cell.isShared) return saved;
  const rest = Math.max(prices.inFull(cell) - saved, 2);
  return prices.ofUse(cell) - (rest > 12 ? REFERENCE_TOKENS * parts.length + rest / Math.max(cell.uses, 1) : rest);
}

function candidateFor(outline: string, sources: readonly Field[], column: Column, table: Table): Candidate | undefined {
  const { key, cells } = column.field;
  const { prices, total } = table;
  const parts: Field[] = [];
  const template = templateOf(outline, sources, (parameter) => {
    parts.push(newField(parameter ?? `${key}_${parts.length === 0 ? "part" : "rest"}`, []));
    return parts[parts.length - 1];
  });
  const fields = new Set(template.filter((piece) => typeof piece !== "string"));
  if (fields.size === 0 || fields.size > MAX_FIELDS) return undefined;
  if (!template.every((piece) => typeof piece !== "string" || fitsTemplate(piece))) return undefined;
  const candidate = { template, parts, saving: 0 };
  const sample = sampleOf(cells.length);
  const fitting = sample.filter((row) => partsIn(candidate, cells[row], row));
  const misfits = sample.length - fitting.length;
  if (fitting.length < Math.max(2, MIN_TEMPLATE_SHARE * sample.length) || (misfits > 0 && !column.mayDiffer))
    return undefined;
  const saved = fitting.reduce((sum, row) => sum + savingIn(cells[row], row, candidate, table), 0);
  const each = (saved - misfits * (prices.ofKey(key) + parts.length)) / sample.length;
  // A reader compares and sorts times, so nearly all in a column have to look alike.
  if (
    isTimeOrNumber(cells[fitting[0]].text) &&
    sample.filter((row) => cells[row].kind === "string").length - fitting.length > MAX_ODD_TIMES_SHARE * sample.length
  )
    return undefined;
  const isProse = parts.length > 0 && !isPath(cells[fitting[0]].text) && !isTimeOrNumber(cells[fitting[0]].text);
  if (each < MIN_ROW_TOKENS[isProse ? "prose" : "path"]) return undefined;
  // A part is named in the parentheses too, and a column that has a place there gives it up.
  const declared = prices.ofText(templateText(template)) + (parts.length - 1) * prices.ofKey(key) + 2 * parts.length;
  candidate.saving = each * total - declared;
  return candidate.saving >= MIN_SAVED_TOKENS ? candidate : undefined;
}

/** A timestamp may lose an end that all have in common. Any other short text is made from one source alone: `t3_${id}`. */
function shortCandidatesFor(column: Column, sources: readonly Field[], table: Table): Candidate[] {
  const { cells } = column.field;
  const times = new Set(sampleOf(cells.length, 3).flatMap((row) => timeOutlines(cells[row].text)));
  if (times.size > 0)
    return [...times].flatMap((outline) => candidateFor(outline, [], column, table) ?? []).sort(bySaving);
  const rows = sampleOf(cells.length, 8).filter((row) => cells[row].kind === "string" && isPlainText(cells[row].text));
  const [source] = rows.length > 1 ? likelySources(cells, rows, sources) : [];
  if (!source) return [];
  const outlines = new Set(rows.map((row) => withMarks(cells[row].text, row, [source])));
  return [...outlines].flatMap((outline) => candidateFor(outline, [source], column, table) ?? []);
}

function candidatesFor(column: Column, sources: readonly Field[], table: Table): Candidate[] {
  const { cells } = column.field;
  const sample = sampleOf(cells.length);
  const rows = sample.filter((row) => mayTemplate(cells[row]));
  if (rows.length < MIN_TEMPLATE_SHARE * sample.length)
    return column.isId ? [] : shortCandidatesFor(column, sources, table);
  if (column.isId && !isPath(cells[rows[0]].text)) return [];
  const likely = likelySources(cells, rows, sources);
  const pairs = likely.flatMap((first, index) => likely.slice(index + 1).map((second) => [first, second]));
  // Text with neither a source nor much of a length has nothing to save.
  const hasForm = rows.some((row) => cells[row].text.length >= 40 || isPath(cells[row].text));
  const choices = [...pairs, ...likely.map((source) => [source]), ...(hasForm ? [[]] : [])];
  const candidates = choices.flatMap((chosen) => {
    const texts = rows.map((row) => withMarks(cells[row].text, row, chosen));
    const outlines = [...outlinesOf(texts, MAX_FIELDS - chosen.length)];
    return outlines.flatMap((outline) => candidateFor(outline, chosen, column, table) ?? []);
  });
  return candidates.sort(bySaving);
}

/** Gives the field the template, and each of its parts a column, unless a record would need a name that it can't have. */
function apply(candidate: Candidate, { field, mayDiffer }: Column, { graph }: Table): boolean {
  const values = field.cells.map((cell, row) => partsIn(candidate, cell, row));
  const fitsAll = !values.includes(undefined);
  if (!fitsAll && !mayDiffer) return false;
  candidate.parts.forEach((part, index) => {
    part.cells = values.map((texts) => (texts ? graph.leaf(partValue(texts[index])) : ABSENT));
    part.outerKeys = field.outerKeys;
  });
  field.role = fitsAll ? "fixed" : "name";
  field.template = candidate.template;
  field.parts = candidate.parts;
  return true;
}

/** Makes the field a copy of a source that has the same values, if there is one. */
function applyCopy({ field, mayDiffer }: Column, sources: readonly Field[], { prices, total }: Table): boolean {
  const { cells } = field;
  const sample = sampleOf(cells.length);
  const shareOf = (source: Field): number =>
    sample.filter((row) => source.cells[row] === cells[row]).length / sample.length;
  const source = sources.find(
    (other) => (other.cells[0] === cells[0] || other.cells.at(-1) === cells.at(-1)) && shareOf(other) >= MIN_COPY_SHARE,
  );
  if (!source || source.cells.some(isContainer)) return false;
  const fitsAll = cells.every((cell, row) => cell === source.cells[row]);
  const share = shareOf(source);
  const each = share * prices.ofCell(cells) - (1 - share) * prices.ofKey(field.key);
  if (each < MIN_ROW_TOKENS.copy || each * total < MIN_SAVED_TOKENS || !(fitsAll || mayDiffer)) return false;
  // Columns that are mostly null, or the same few words, agree by chance.
  const agreed = new Set(sample.filter((row) => source.cells[row] === cells[row]).map((row) => cells[row]));
  if (!fitsAll && agreed.size < 3 && !sample.every((row) => mayMove(cells[row]))) return false;
  field.role = fitsAll ? "fixed" : "name";
  field.copyOf = source;
  return true;
}

/** A column with the same values as one that has a template gets that template, and so shares its parts. */
function applyTemplateOfTwin({ field, mayDiffer, isId }: Column, derived: readonly Field[]): boolean {
  const isTwin = ({ template, cells }: Field): boolean =>
    template !== undefined && cells.every((cell, row) => cell === field.cells[row]);
  const twin = isId ? undefined : derived.slice(-MAX_SOURCES).find(isTwin);
  if (!twin || (twin.role === "name" && !mayDiffer)) return false;
  field.role = twin.role;
  field.template = twin.template;
  return true;
}

/** Returns the fields that the shape now gives, each after those that it uses. */
export function deriveColumns(columns: readonly Column[], keyParts: readonly Field[], table: Table): Field[] {
  const lengthOf = ({ field: { cells }, isId }: Column): number =>
    isId ? 0 : sampleOf(cells.length).reduce((sum, row) => sum + cells[row].text.length, 0);
  const shortestFirst = columns
    .filter(({ field }) => field.cells.some(isText))
    .map((column) => ({ column, length: lengthOf(column) }))
    .sort((a, b) => a.length - b.length);
  const derived: Field[] = [];
  const sources: Field[] = [];
  for (const { column } of shortestFirst) {
    const { field, isId } = column;
    const usable = isId ? keyParts : [...keyParts, ...sources];
    const isDerived =
      applyCopy(column, usable, table) ||
      applyTemplateOfTwin(column, derived) ||
      candidatesFor(column, usable, table).some((best) => apply(best, column, table));
    if (isDerived) derived.push(field);
    sources.push(...(isDerived ? (field.parts ?? NONE) : [field]));
    // The first is the row's id, where it has one.
    if (sources.length > MAX_SOURCES) sources.splice(1, sources.length - MAX_SOURCES);
  }
  return derived;
}
