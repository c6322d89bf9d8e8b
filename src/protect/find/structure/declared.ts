/** Data that says of itself that it is secret. */

import { isContainer, isObject, keysOf, type Value } from "../../../value/value.ts";
import { secret } from "../../kinds/secret.ts";
import type { Key, KeyReader, Role } from "../keys.ts";
import type { Member } from "./members.ts";
import { PART } from "./parts.ts";

/** Whatever is here is a secret, however it looks. */
const SECRET: Role = { kind: secret, member: () => SECRET };
/** The types of parameter stores, build systems and password managers. */
const SECRET_TYPE = /^(?:secure_?string|secret(?:_?(?:text|string))?|sensitive|encrypted|concealed)$/i;
/** The kind and the types of a Kubernetes Secret. In a list of them, the items have only a type. */
const SECRET_OBJECT = /^(?:Secret|Opaque|(?:bootstrap\.)?kubernetes\.io\/[\w-]+|helm\.sh\/release\.v1)$/;

function declares({ key, value }: Member, subject: Key): boolean {
  if (subject.parts & PART.keyMaterial) return key.name === "kty";
  if (subject.parts & PART.value) {
    if (key.parts & PART.secretFlag) return value === true || value === "true";
    return (key.parts & PART.typeLabel) !== 0 && typeof value === "string" && SECRET_TYPE.test(value);
  }
  const isData = subject.words.at(-1) === "data";
  return isData && (key.parts & PART.typeLabel) !== 0 && typeof value === "string" && SECRET_OBJECT.test(value);
}

const holdsTrue = (value: Value): boolean =>
  value === true || (isContainer(value) && Object.values(value).some(holdsTrue));

/** The role of a value beside its map of secrets, such as Terraform's `{ "password": true }`. */
function roleFromMap(keys: KeyReader, map: Value): Role | undefined {
  if (!holdsTrue(map)) return undefined;
  if (map === true) return SECRET;
  const objects = [map].flat().filter(isObject);
  if (objects.length === 0) return SECRET;
  const roles = new Map<string, Role>();
  for (const object of objects) {
    for (const name of keysOf(object)) {
      const role = roleFromMap(keys, object[name]);
      if (role) roles.set(keys.read(name).words.join(), role);
    }
  }
  return { member: ({ words }) => roles.get(words.join()) };
}

/** The role of a member that a neighbour declares secret, in whole or in part. */
export function declaredRole(keys: KeyReader, subject: Key, neighbours: readonly Member[]): Role | undefined {
  for (const neighbour of neighbours) {
    const { key, value } = neighbour;
    const isItsMap = key.parts & PART.secretMap && key.words.includes(subject.name);
    const role = isItsMap ? roleFromMap(keys, value) : declares(neighbour, subject) && SECRET;
    // Secrets may be left out of the kinds to detect.
    if (role) return keys.secret && role;
  }
  return undefined;
}
