import { LIKELIHOOD, secretLikelihood } from "../../../text/value-forms.ts";
import { unmarked } from "../../../value/marked.ts";
import { isContainer, type Value } from "../../../value/value.ts";
import { endsInPassword } from "../../kinds/secret/programs.ts";
import type { KeyReader, Role } from "../keys.ts";
import { isTableRole, roleAfterRow } from "./header.ts";
import { textOfLabel } from "./label.ts";
import { type Member, roleAmong } from "./members.ts";
import { PART } from "./parts.ts";

/** A sheet may have a title and blank rows above its header. */
const MAX_ROWS_ABOVE_HEADER = 4;
/** The role of a header row, whose cells are neither data nor a pair. */
const HEADER: Role = {};
const MAX_COMMAND_WORDS = 32;
const SECRET_HEADER = /(?:key|token|secret|authorization|cookie)$/i;

function roleOfKey(keys: KeyReader, item: Value): Role | undefined {
  const label = textOfLabel(item);
  return label === undefined ? undefined : keys.read(label).role;
}

/** The role of the item after `["--password", …]`, or after `["Authorization", …]` at the start of its list. */
function roleAfter(keys: KeyReader, previous: string, item: string): Role | undefined {
  const role = /[=:@/]/.test(previous) ? undefined : roleOfKey(keys, previous);
  if (role?.kind === undefined) return undefined;
  if (previous.startsWith("-")) return item.startsWith("-") ? undefined : role;
  // A list of field names, such as ["email", "password"], is not a pair.
  const isCredential = role.kind.isSecret && /^(?:Bearer|Basic) |\d$/i.test(item) && !roleOfKey(keys, item);
  return isCredential || !/^[A-Za-z][A-Za-z_ .-]*\d?$/.test(item) ? role : undefined;
}

/** Whether an item within a table is a cell, as opposed to a row. A cell may be wrapped: `{ "stringValue": "a" }`. */
export function isCell(keys: KeyReader, item: Value): boolean {
  if (!isContainer(item)) return item !== null;
  const names = Array.isArray(item) ? [] : Object.keys(item);
  const [first] = Object.values(item);
  return (
    names.length > 0 && names.length <= 2 && (keys.read(names[0]).parts & PART.value) !== 0 && !Array.isArray(first)
  );
}

/** Gives the roles of one list's items, in order. An item may be labelled by the one before it, or by a header. */
export class ItemRoles {
  private index = -1;
  private previous: Value = null;
  private widestRow = 0;
  /** Where the list is one row of a table. */
  private cells: Member[] | undefined;

  /** @param items All of them, or none where the list comes in pieces. */
  constructor(
    private readonly keys: KeyReader,
    private role: Role | undefined,
    private readonly items: readonly Value[],
  ) {
    if (isTableRole(role) && items.some((item) => isCell(keys, item)))
      this.cells = role.columns.map((key, index) => ({ key, value: items[index] ?? null }));
  }

  next(given: Value): Role | undefined {
    const { keys, role, previous } = this;
    if (!this.cells && isTableRole(role) && !isContainer(given) && given !== null)
      this.cells = role.columns.map((key) => ({ key, value: null }));
    const { cells } = this;
    const index = ++this.index;
    const item = unmarked(given);
    this.previous = item;
    if (role === HEADER) return undefined;
    if (role?.kind !== undefined) return role;
    let own = role;
    if (cells && isTableRole(role)) own = index < cells.length ? roleAmong(keys, role.ofRows, cells, index) : undefined;
    else if (Array.isArray(item) && index <= MAX_ROWS_ABOVE_HEADER && this.takesAsHeader(item)) return HEADER;
    if (own?.kind !== undefined || typeof previous !== "string" || typeof item !== "string") return own;
    return this.roleAfterString(previous, item) ?? own;
  }

  private roleAfterString(previous: string, item: string): Role | undefined {
    const { keys, index } = this;
    const followsFlag = previous[0] === "-" && !previous.startsWith("---");
    // Node's `rawHeaders` has names and values in turn.
    const followsHeader =
      index % 2 === 1 && SECRET_HEADER.test(previous) && secretLikelihood(item) >= LIKELIHOOD.password;
    const role = index === 1 || followsFlag || followsHeader ? roleAfter(keys, previous, item) : undefined;
    if (role || !(followsFlag || item[0] === "-") || index >= Math.min(this.items.length, MAX_COMMAND_WORDS))
      return role;
    const words = this.items.slice(0, index + 1).map((word) => textOfLabel(word) ?? "");
    return endsInPassword([...words.slice(0, -1), item]) ? keys.secret : undefined;
  }

  private takesAsHeader(row: Value[]): boolean {
    const { keys, role } = this;
    const isFirstFullRow = row.length > this.widestRow;
    this.widestRow = Math.max(this.widestRow, row.length);
    if (!isFirstFullRow || isTableRole(role)) return false;
    const [first, second] = row;
    const isText = typeof first === "string" && typeof second === "string";
    // `["password", "hunter2"]` starts a list of pairs.
    if (isText && row.length === 2 && /\d|^(?:Bearer|Basic) /.test(second) && roleAfter(keys, first, second))
      return false;
    const table = roleAfterRow(keys, row, role);
    if (table) this.role = table;
    return (table?.columns ?? []).some((key) => key.role?.kind !== undefined);
  }
}
