import type { Value } from "../../value/value.ts";
import { isCertain, type Key, type KeyReader, memberRole, type Role } from "./keys.ts";
import { isPersonalName } from "./people/name.ts";

/** How many members away a neighbour may be. It bounds what a stream holds back. */
export const REACH = 4;

/** An object's member. Where the value is a container, any container will do. */
export interface Member {
  key: Key;
  value: Value;
  /** It was passed on before all its neighbours were known, because a stream can't wait for a large container's end. */
  isEarly?: boolean;
}

/** Nearest first. */
function neighboursOf(members: readonly Member[], index: number): Member[] {
  const result: Member[] = [];
  for (let distance = 1; distance <= REACH; distance++) {
    if (distance <= index) result.push(members[index - distance]);
    if (index + distance < members.length) result.push(members[index + distance]);
  }
  return result;
}

function labelRole(keys: KeyReader, label: Value | undefined): Role | undefined {
  return typeof label === "string" && label.length <= 80 ? keys.read(label).role : undefined;
}

/**
 * The role of a member whose key is `inPair`. In `{ name: "Authorization", value }` the name acts as the value's key,
 * and in `{ name: "Ann Lee", email }` it is a person's.
 */
export function roleAmong(
  keys: KeyReader,
  parent: Role | undefined,
  members: readonly Member[],
  index: number,
): Role | undefined {
  const { key, value } = members[index];
  const role = memberRole(parent, key);
  const isValue = key.inPair === "value";
  if (!isValue && key.name !== "name") return role;
  const neighbours = neighboursOf(members, index);
  if (isValue) {
    if (isCertain(role)) return role;
    const labels = neighbours.filter((neighbour) => neighbour.key.inPair === "label");
    const roles = labels.map((label) => labelRole(keys, label.value));
    return roles.find((named) => named?.kind !== undefined) ?? role ?? roles.find((named) => named?.spares);
  }
  const isPersonal = typeof value === "string" && isPersonalName(value);
  if (!isPersonal) return neighbours.some((neighbour) => neighbour.key.inPair === "value") ? key.role : role;
  if (role?.kind !== undefined) return role;
  return (
    keys.people.ofNameAmong(
      parent,
      neighbours.map((neighbour) => neighbour.key),
    ) ?? role
  );
}

/**
 * The role of an array's item after `["--password", …]`, or after `["Authorization", …]` at the start.
 * @param previous The item before it.
 */
export function itemRole(
  keys: KeyReader,
  parent: Role | undefined,
  previous: Value | undefined,
  item: Value,
  index: number,
): Role | undefined {
  if (typeof previous !== "string" || typeof item !== "string" || parent?.kind !== undefined) return parent;
  const isFlag = previous.charCodeAt(0) === 45;
  if (!isFlag && index !== 1) return parent;
  const role = labelRole(keys, previous);
  if (role?.kind === undefined || /[=:@/]/.test(previous)) return parent;
  // A list of field names, such as ["email", "password"], is not a pair.
  const isCredential = role.kind === "secret" && /^(?:Bearer|Basic) |\d$/i.test(item) && !labelRole(keys, item);
  const isAnotherName = isFlag ? item.startsWith("-") : /^[A-Za-z][A-Za-z_ .-]*\d?$/.test(item) && !isCredential;
  return isAnotherName ? parent : role;
}
