/** Tables whose rows are lists, so that only a header tells what their cells are. */
import { isObject, isOwnKey, type Value } from "../../../value/value.ts";
import type { Key, KeyReader, Role } from "../keys.ts";
import { textOfLabel } from "./label.ts";
import { DEPENDENT_PARTS, PART } from "./parts.ts";

/** The role of a table's rows, and of each row. A row's cells are read as the members of an object with these keys. */
export interface TableRole extends Role {
  columns: readonly Key[];
  /** The role that those objects would have. */
  ofRows: Role | undefined;
}

const MAX_HEADER_DEPTH = 3;
/** Some formats wrap a row's cells in an object: `{ "f": [{ "v": 1 }] }`. */
export const CELLS_KEY = /^(?:[fc]|cells|row|values|data)$/;
/** Words, perhaps numbered or with a hint in brackets. */
const COLUMN_NAME =
  /^(?:[\p{L}_#$][\p{L}\p{M}_#$%&/'?*:. -]{0,80}(?:\d{1,2}(?:[_ ][\p{L}_ ]+)?)?(?:[([].{0,40}[)\]])?)?$/u;

export const isTableRole = (role: Role | undefined): role is TableRole => role !== undefined && "columns" in role;

/** Gives nothing if no column could be sensitive. */
function tableRole(keys: KeyReader, names: string[], ofRows: Role | undefined): TableRole | undefined {
  const columns = names.map((name) => keys.read(name));
  const isPlain = ({ role, parts }: Key): boolean =>
    !role?.kind && !role?.member && !(parts & (DEPENDENT_PARTS | PART.namePart));
  if (!ofRows && columns.every(isPlain)) return undefined;
  const member = (key: Key): Role | undefined => (CELLS_KEY.test(key.name) ? role : ofRows?.member?.(key));
  const role: TableRole = { columns, ofRows, member };
  return role;
}

/** The names in a list of columns, which may lie deeper: `{ schema: { fields: [{ name }] } }`. */
function namesIn(keys: KeyReader, header: Value, depth: number): string[] | undefined {
  if (Array.isArray(header)) {
    // A column may be described by a list that starts with its name.
    const names = header.map((column) => textOfLabel(Array.isArray(column) ? column[0] : column));
    return names.some((name) => name !== undefined) ? names.map((name) => name ?? "") : undefined;
  }
  if (!isObject(header) || depth === MAX_HEADER_DEPTH) return undefined;
  for (const name in header) {
    if (!isOwnKey(header, name)) continue;
    const names = keys.read(name).parts & PART.header ? namesIn(keys, header[name], depth + 1) : undefined;
    if (names) return names;
  }
  return undefined;
}

/** The role of the rows beside a member such as `columns`. */
export function roleUnderHeader(keys: KeyReader, header: Value, ofRows: Role | undefined): TableRole | undefined {
  const names = namesIn(keys, header, 0);
  return names && tableRole(keys, names, ofRows);
}

/** Whether each cell of a row could be a column's name. */
export function isRowOfWords(row: Value[]): boolean {
  return row.length > 0 && row.every((cell) => cell === null || (typeof cell === "string" && COLUMN_NAME.test(cell)));
}

/** The role of the rows after this one, if it is a row of names. */
export function roleAfterRow(keys: KeyReader, row: Value[], ofRows: Role | undefined): TableRole | undefined {
  if (!isRowOfWords(row)) return undefined;
  const names = row.map((cell) => String(cell ?? ""));
  return tableRole(keys, names, ofRows);
}
