/**
 * What the members of an object say about one another. A label that stands beside a value is read as that value's key:
 * `{ name: "password", value: "x" }`, `{ path: "/password", old: "x" }` and `{ columns: ["password"], rows: [["x"]] }`
 * all come to `{ password: "x" }`.
 */

import { detached } from "../../../value/detached.ts";
import { unmarked } from "../../../value/marked.ts";
import { isContainer, type Value } from "../../../value/value.ts";
import { isCertain, type Key, type KeyReader, memberRole, type Role } from "../keys.ts";
import { isCapitalizedPhrase } from "./columns/cells.ts";
import { declaredRole } from "./declared.ts";
import { roleUnderHeader } from "./header.ts";
import { roleOfLabel, textOfLabel } from "./label.ts";
import { DEPENDENT_PARTS, isLabelOf, PART } from "./parts.ts";

/** How many members away a label may be. It bounds the work for one member, and what a stream remembers. */
export const MAX_LABEL_DISTANCE = 32;
/** How many members away a value shows that a `name` is its label. */
const MAX_VALUE_DISTANCE = 4;
/** The same for a street, which shows that coordinates are a home's. */
const MAX_ADDRESS_DISTANCE = 8;
const COUNT = /^-?\d{1,5}(?:\.\d+)?$/;

const PARTS_FOR_CONTENT = PART.header | PART.typeLabel | PART.secretMap;

export interface Member {
  key: Key;
  value: Value;
}

/** Whether a member's role has to be asked of `roleAmong`. For any other, `memberRole` gives the same. */
export function dependsOnNeighbours(key: Key, value: Value): boolean {
  return (key.parts & DEPENDENT_PARTS) !== 0 || (Array.isArray(value) && Array.isArray(value[0]));
}

/** Whether a member's role is that of `memberRole` after all, in an object whose keys have these parts. */
export function isLeftAlone(key: Key, partsAround: number): boolean {
  if (key.parts & PART.name) return (partsAround & PART.value) === 0;
  return (key.parts & DEPENDENT_PARTS & ~PART.content) === 0 && (partsAround & PARTS_FOR_CONTENT) === 0;
}

/** Nearest first. */
function neighboursOf(members: readonly Member[], index: number, reach: number): Member[] {
  const result: Member[] = [];
  const farthest = Math.min(reach, members.length);
  for (let distance = 1; distance <= farthest; distance++) {
    if (distance <= index) result.push(members[index - distance]);
    if (index + distance < members.length) result.push(members[index + distance]);
  }
  return result;
}

function isLabelFor(label: Key, subject: Key): boolean {
  if (subject.parts & PART.change) return (label.parts & PART.fieldLabel) !== 0;
  return (label.parts & (PART.label | PART.typeLabel)) !== 0 || isLabelOf(label.words, subject.words);
}

const lettersOf = (text: string): string => text.replace(/[^\p{L}\p{N}]/gu, "").toLowerCase();

/** Spares a figure about the thing that is named, and an option's code: `{ label: "E-mail", value: "email" }`. */
function sparing(role: Role, written: string, sparesCounts: boolean): Role {
  // The role may be remembered for longer than its record.
  const label = detached(written);
  const rejects = (text: string): boolean =>
    role.rejects?.(text) ||
    (sparesCounts && COUNT.test(text)) ||
    (text.length < 40 && lettersOf(text) === lettersOf(label));
  return { ...role, rejects };
}

function labelledRole(keys: KeyReader, subject: Key, neighbours: readonly Member[]): Role | undefined {
  let possible: Role | undefined;
  let withoutKind: Role | undefined;
  for (const { key, value } of neighbours) {
    const label = isLabelFor(key, subject) ? textOfLabel(value) : undefined;
    const role = label === undefined ? undefined : roleOfLabel(keys, label);
    if (label === undefined || role?.kind === undefined) {
      withoutKind ??= role;
      continue;
    }
    const isRoute = /^(?:\/|http)/.test(label) && !neighbours.some((other) => other.key.name === "op");
    const spared = sparing(role, label, isRoute || role.kind.isLong === true);
    if (isCertain(role)) return spared;
    possible ??= spared;
  }
  return possible ?? withoutKind;
}

function tableRoleAmong(keys: KeyReader, ofRows: Role | undefined, neighbours: readonly Member[]): Role | undefined {
  for (const { key, value } of neighbours) {
    const role = key.parts & PART.header && isContainer(value) ? roleUnderHeader(keys, value, ofRows) : undefined;
    if (role) return role;
  }
  return undefined;
}

/** XML's `<name>` and `<value>` in turns become two lists of one length. */
function roleBesideLabels(keys: KeyReader, values: Value, neighbours: readonly Member[]): Role | undefined {
  if (!Array.isArray(values) || !values.every((item) => typeof unmarked(item) === "string")) return undefined;
  const isOfLabels = ({ key, value }: Member): boolean =>
    (key.parts & PART.label) !== 0 && Array.isArray(value) && value.length === values.length;
  const labels = neighbours.find(isOfLabels);
  return labels && roleUnderHeader(keys, labels.value, undefined);
}

/** Beside a value, a `name` is a label whatever its object is, unless it is written as a full name is. */
function isNameOfValue(members: readonly Member[], index: number): boolean {
  const value = unmarked(members[index].value);
  if (typeof value === "string" && isCapitalizedPhrase(value)) return false;
  const neighbours = neighboursOf(members, index, MAX_VALUE_DISTANCE);
  return neighbours.some(({ key }) => key.parts & PART.value && key.words.some((word) => word.startsWith("value")));
}

/** The role of a member, given the members around it. */
export function roleAmong(
  keys: KeyReader,
  parent: Role | undefined,
  members: readonly Member[],
  index: number,
): Role | undefined {
  const { key, value } = members[index];
  if (!dependsOnNeighbours(key, value)) return memberRole(parent, key);
  const own = memberRole(parent, key);
  if (key.parts & PART.name) return own !== key.role && isNameOfValue(members, index) ? key.role : own;
  if (key.parts & PART.coordinate) {
    const near = neighboursOf(members, index, MAX_ADDRESS_DISTANCE).map((neighbour) => neighbour.key);
    return own?.kind === undefined ? (keys.people.ofCoordinateAmong(near) ?? own) : own;
  }
  const neighbours = neighboursOf(members, index, MAX_LABEL_DISTANCE);
  const declared = declaredRole(keys, key, neighbours);
  if (declared || isCertain(own)) return declared ?? own;
  const isValue = (key.parts & (PART.value | PART.change)) !== 0;
  const labelled = isValue ? labelledRole(keys, key, neighbours) : undefined;
  const paired = isValue && !isCertain(labelled) ? roleBesideLabels(keys, value, neighbours) : undefined;
  if (paired && parent?.kind === undefined) return paired;
  if (labelled?.kind !== undefined) return labelled;
  // In `{ password: { old, new } }`, both are passwords.
  if (isValue && (own?.kind === undefined ? parent?.kind !== undefined : isCertain(parent))) return parent;
  if (own?.kind !== undefined) return own;
  // A flat list of figures beside a list of names is a chart, not a row.
  const mayHoldCells = Array.isArray(value) && value.some((item) => typeof item !== "number");
  return (mayHoldCells ? tableRoleAmong(keys, own, neighbours) : undefined) ?? own ?? labelled;
}
