/** The questions that `tamis_more` answers about a list of rows. Each step takes the rows that the one before gave. */
import { writeJson } from "../../formats/json/write.ts";
import { TamisError } from "../../value/errors.ts";
import { ExactSum, quantityOf } from "../../value/exact-sum.ts";
import { compareNumbers, numberFrom } from "../../value/number.ts";
import { didYouMean } from "../../value/suggest.ts";
import { isContainer, isObject, type JsonObject, setMember, type Value } from "../../value/value.ts";
import { fieldNamesOf, fieldOf, hasField } from "./fields.ts";
import type { Query } from "./request.ts";

const MAX_LISTED_FIELDS = 30;
const MAX_LISTED_FIELD_LENGTH = 80;

/** Whether a value, or one inside it, holds a text. Keys don't count, since every row has them. */
export function holds(value: Value, lowerCase: string): boolean {
  if (isContainer(value)) return Object.values(value).some((member) => holds(member, lowerCase));
  return String(value).toLowerCase().includes(lowerCase);
}

/** A misspelt field would give an answer that looks right, such as one group or a sum of 0. */
function checkFields(rows: Value[], fields: string[]): void {
  const unknown = rows.length > 0 ? fields.find((field) => !hasField(rows, field)) : undefined;
  if (unknown === undefined) return;
  const names = fieldNamesOf(rows);
  const listed = names.filter((name) => name.length <= MAX_LISTED_FIELD_LENGTH).slice(0, MAX_LISTED_FIELDS);
  const count = listed.length < names.length ? ` (${listed.length} of ${names.length})` : "";
  const known = listed.length > 0 ? ` Fields${count}: ${listed.join(", ")}` : "";
  throw new TamisError(
    "option",
    `No row has the field ${JSON.stringify(unknown)}.${didYouMean(unknown, names) || known}`,
  );
}

/** The sum of words or of dates would be 0. */
function checkNumbers(rows: Value[], fields: string[]): void {
  const isQuantity = (value: Value | undefined): boolean => value !== undefined && quantityOf(value) !== undefined;
  const other = fields.find((field) => !rows.some((row) => [fieldOf(row, field)].flat().some(isQuantity)));
  if (other === undefined || rows.length === 0) return;
  throw new TamisError("option", `No row has a number in ${JSON.stringify(other)}. Use groupBy to count, or sort.`);
}

interface Group {
  /** Absent for the rows that lack the field. */
  value?: Value;
  rows: Value[];
}

/** The largest come first. A row whose field is a list counts once for each value in it. */
function groupsOf(rows: Value[], field: string): Group[] {
  const groups = new Map<string, Group>();
  for (const row of rows) {
    const found = fieldOf(row, field);
    const values = Array.isArray(found) && found.length > 0 ? found : [found];
    const distinct = new Map(values.map((value) => [value === undefined ? "" : writeJson(value), value]));
    for (const [json, value] of distinct) {
      const group = groups.get(json) ?? { value, rows: [] };
      group.rows.push(row);
      groups.set(json, group);
    }
  }
  return [...groups.values()].sort((a, b) => b.rows.length - a.rows.length);
}

/** `count` is given where it isn't that of the rows, since some have no number there. */
function totalsOf(rows: Value[], field: string): JsonObject {
  const total = new ExactSum();
  for (const row of rows) for (const value of [fieldOf(row, field)].flat()) total.add(value);
  const exact = (digits: string | undefined): Value => (digits === undefined ? null : numberFrom(digits));
  const figures = {
    sum: exact(total.sum),
    min: exact(total.least),
    max: exact(total.greatest),
    mean: exact(total.mean),
  };
  return total.count === rows.length ? figures : { ...figures, count: total.count };
}

function summaryRows(rows: Value[], { groupBy, totals = [] }: Query): JsonObject[] {
  const groups = groupBy === undefined ? [{ rows }] : groupsOf(rows, groupBy);
  const countKey = groupBy === "count" || totals.includes("count") ? "rows" : "count";
  return groups.map(({ value, rows: members }: Group) => {
    const row: JsonObject = {};
    if (groupBy !== undefined && value !== undefined) setMember(row, groupBy, value);
    row[countKey] = members.length;
    for (const field of totals) setMember(row, field === groupBy ? `${field} totals` : field, totalsOf(members, field));
    return row;
  });
}

/** Numbers, also those in strings, come before text. Rows without the field go last in both directions. */
function sorted(rows: Value[], field: string, direction: 1 | -1): Value[] {
  const keyed = rows.map((row) => {
    const found = fieldOf(row, field) ?? null;
    const value = isObject(found) && found.sum !== undefined ? found.sum : found;
    const text = typeof value === "string" ? value : writeJson(value);
    return { row, isMissing: value === null, quantity: quantityOf(value), text };
  });
  keyed.sort((a, b) => {
    if (a.isMissing || b.isMissing) return Number(a.isMissing) - Number(b.isMissing);
    if (a.quantity === undefined && b.quantity === undefined)
      return direction * (Number(a.text > b.text) - Number(a.text < b.text));
    if (a.quantity === undefined || b.quantity === undefined) return a.quantity === undefined ? 1 : -1;
    return direction * compareNumbers(a.quantity, b.quantity);
  });
  return keyed.map(({ row }) => row);
}

function withFields(row: Value, fields: string[]): JsonObject {
  const picked: JsonObject = {};
  for (const field of fields) {
    const value = fieldOf(row, field);
    if (value !== undefined) setMember(picked, field, value);
  }
  return picked;
}

const sortField = (sort: string): string => sort.replace(/^-/, "");
const summarizes = ({ groupBy, totals }: Query): boolean => groupBy !== undefined || totals !== undefined;

/** The fields that a query reads from the stored rows, and not from groups. */
export function fieldsRead(query: Query): string[] {
  const { groupBy, totals = [], sort, fields = [] } = query;
  if (summarizes(query)) return groupBy === undefined ? totals : [groupBy, ...totals];
  return sort === undefined ? fields : [sortField(sort), ...fields];
}

/** @returns `matched` is how many rows `find` left. */
export function answer(all: Value[], query: Query): { rows: Value[]; matched: number } {
  const { find, sort, fields } = query;
  checkFields(all, fieldsRead(query));
  checkNumbers(all, query.totals ?? []);
  const lowerCase = find?.toLowerCase();
  let rows = lowerCase === undefined ? all : all.filter((row) => holds(row, lowerCase));
  const matched = rows.length;
  if (summarizes(query)) {
    rows = summaryRows(rows, query);
    checkFields(rows, fieldsRead({ sort, fields }));
  }
  if (sort !== undefined) rows = sorted(rows, sortField(sort), sort.startsWith("-") ? -1 : 1);
  return { rows: fields ? rows.map((row) => withFields(row, fields)) : rows, matched };
}
