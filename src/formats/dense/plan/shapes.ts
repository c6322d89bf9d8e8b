/** Builds the shape for some records, and tells whether it is worth having. */

import { nameFields } from "./field-names.ts";
import { type FieldPlan, namableFields, planFields, type Table } from "./fields.ts";
import { labelledFields } from "./labels.ts";
import { shapeNames } from "./names.ts";
import { declaredTokens, givenTokens } from "./nesting.ts";
import { ABSENT, hasKeys, isContainer, type Node } from "./node.ts";
import { sampleOf } from "./prices.ts";
import { type Field, isFlat, leavesOf, newShape, positional, type Shape, sourcesOf } from "./shape.ts";

/** Up to this many wide records keep their key names. */
const MAX_FEW_RECORDS = 4;
const MIN_WIDE_FIELDS = 9;
/** A shape goes without parentheses if this share of its fields go by position, and listing them costs this much. */
const MIN_BARE_SHARE = 0.7;
const MIN_PARENTHESES_TOKENS = 30;
/** Else its parentheses may cost this share of what it saves by giving the other fields. */
const MAX_PARENTHESES_SHARE = 0.7;
/** What a field's longer name costs, where another has its key. */
const RENAMING_TOKENS = 6;
/** Within a row, an array of up to this many records stays on that row's line. */
export const MAX_INLINE_RECORDS = 3;
/** The tokens that a shape must save to be worth a reader's look-up. */
const MIN_SAVED_TOKENS = 10;

function takesLines(node: Node, depth = 0): boolean {
  if (!isContainer(node) || node.isShared || depth > 4) return false;
  if (node.kind === "array" && node.children.length > MAX_INLINE_RECORDS) return node.children.some(hasKeys);
  return node.children.some((child) => takesLines(child, depth + 1));
}

/**
 * Has records give some values by name, after the others: all of them in a few wide records, and else a long list that
 * would push the rest of its row off the first line. What the shape inserts has to keep a position.
 */
function moveToNames({ fields, derived }: FieldPlan, { total }: Table): void {
  const byPosition = positional(fields);
  const hasLines = ({ cells }: Field): boolean =>
    sampleOf(cells.length, 8).filter((row) => takesLines(cells[row])).length > Math.min(cells.length, 8) / 4;
  const isFewAndWide = total <= MAX_FEW_RECORDS && byPosition.length >= MIN_WIDE_FIELDS && !isFlat(fields);
  const last = byPosition.findLastIndex((field) => !hasLines(field));
  const moved = isFewAndWide ? byPosition : byPosition.slice(0, last + 1).filter(hasLines);
  if (moved.length === 0) return;
  const sources = new Set(derived.flatMap(sourcesOf));
  const namable = namableFields(fields);
  for (const field of moved) {
    if (sources.has(field) || !namable.has(field)) continue;
    field.role = "name";
    field.constant = ABSENT;
  }
}

/**
 * The tokens that a shape would save without parentheses, or 0 if it should have them. Listing many fields twice helps
 * a reader only where the object shows much else, and that has to pay for it.
 */
function needlessTokens(plan: FieldPlan, table: Table): number {
  const { fields } = plan;
  const { prices, total } = table;
  const byPosition = positional(fields);
  const leaves = leavesOf(fields);
  const isBare = fields.length === byPosition.length && fields.every(({ role }) => role === "position");
  if (isBare) return 0;
  const repeatedKeys = leaves.length - new Set(leaves.map(({ key }) => key)).size;
  if (leaves.some(({ isItem, role }) => isItem || (role === "name" && repeatedKeys > 0))) return 0;
  const tokens = byPosition.reduce((sum, { key }) => sum + prices.ofText(key), repeatedKeys * RENAMING_TOKENS);
  if (tokens < MIN_PARENTHESES_TOKENS) return 0;
  if (byPosition.length >= MIN_BARE_SHARE * leaves.length) return tokens;
  const constants = leaves.reduce((sum, { constant }) => sum + (constant ? prices.inFull(constant) : 0), 0);
  const saved = (total - 1) * constants + derivedTokens(plan, table);
  return tokens > MAX_PARENTHESES_SHARE * saved ? tokens : 0;
}

/** What the templates and copies save in all. */
function derivedTokens({ derived }: FieldPlan, { prices, total }: Table): number {
  let tokens = 0;
  for (const field of derived) {
    const left = (field.parts ?? []).reduce((sum, { cells }) => sum + prices.ofCell(cells), 0);
    tokens += total * (prices.ofCell(field.cells) - left) - givenTokens(field, prices);
  }
  return tokens;
}

export function shapeFor(keys: readonly string[], table: Table, mayDerive = true): Shape {
  const plan = planFields(keys, table, mayDerive);
  moveToNames(plan, table);
  const needless = needlessTokens(plan, table);
  const isDeriving = plan.derived.length > 0;
  // Only a field in the parentheses can be inserted, so what is made from others has to pay for those.
  if (isDeriving && needless > 0 && derivedTokens(plan, table) < needless) return shapeFor(keys, table, false);
  const byPosition = positional(plan.fields);
  const byName = leavesOf(plan.fields).filter(({ role }) => role === "name");
  const hasParentheses = isDeriving || needless === 0;
  if (hasParentheses) nameFields(plan, byPosition, byName);
  [...new Set([...byPosition, ...byName, ...plan.keyParts, ...plan.derived])].forEach((field, index) => {
    field.index = index;
  });
  const hasUniqueNames = new Set(byPosition.map(({ name }) => name)).size === byPosition.length;
  const labelled = hasUniqueNames ? labelledFields(byPosition, plan.fields, table) : undefined;
  return Object.assign(newShape(shapeNames(table.records, plan.fields), byPosition), plan, {
    byName,
    labelled,
    hasParentheses,
  });
}

/** Whether a shape's declaration has to show the whole object, and not just its keys. */
export const hasPattern = ({ fields, byPosition }: Shape): boolean =>
  fields.length !== byPosition.length ||
  fields.some((field, index) => field !== byPosition[index] || field.name !== field.key);

/** The tokens that fields take in one record, if that is a plain object. */
function plainTokens(fields: readonly Field[], table: Table): number {
  const { prices } = table;
  let tokens = 0;
  for (const { key, cells, inner, isItem } of fields) {
    const sample = sampleOf(cells.length);
    const present = sample.filter((row) => cells[row] !== ABSENT).length / sample.length;
    if (!isItem) tokens += present * prices.ofKey(key);
    tokens += inner ? plainTokens(inner, table) : prices.ofCell(cells) - (1 - present);
  }
  return tokens;
}

/** The records have their `cells` by now. */
export function isWorthAShape(shape: Shape, table: Table): boolean {
  const { prices, total, records } = table;
  const { name, fields, byPosition, byName } = shape;
  const sample = sampleOf(records.length).map((row) => records[row]);
  let written = 0;
  for (const { cells } of sample) {
    for (const { index } of byPosition) written += cells[index] ? prices.ofUse(cells[index]) : 0;
    for (const { index, key } of byName) written += cells[index] ? prices.ofUse(cells[index]) + prices.ofKey(key) : 0;
  }
  const each = written / sample.length + (records[0].site.isItem ? 0 : prices.ofText(name) - 0.5);
  const parentheses =
    shape.hasParentheses && hasPattern(shape)
      ? byPosition.reduce((sum, field) => sum + prices.ofText(field.name), 0)
      : 0;
  const declared = prices.ofKey(name) + 1 + parentheses + declaredTokens(fields, prices);
  return total * (plainTokens(fields, table) - each) - declared >= MIN_SAVED_TOKENS;
}
