import { countsOf } from "../../../value/counts.ts";
import { isKeyPart } from "../syntax.ts";
import type { FieldPlan } from "./fields.ts";
import { type Field, leavesOf, sourcesOf } from "./shape.ts";

/** What can stand in `${…}`. */
const INSERTABLE_NAME = /^[\p{L}_@$][\p{L}\p{N}_.@$-]*$/u;

function namesFor({ key, outerKeys }: Field, isOnly: boolean): string[] {
  const names = [...(isOnly ? [key] : []), ...outerKeys.map((outer) => `${outer}_${key}`), key];
  return [...new Set(names.map((name) => name.slice(-60).replace(/[^\p{L}\p{N}_]+/gu, "_") || "value"))];
}

/** Gives each value by position a name of its own: its key, or else its key after that of the object around it. */
export function nameFields(
  { fields, derived, keyParts }: FieldPlan,
  byPosition: readonly Field[],
  byName: readonly Field[],
): void {
  const taken = new Set([...byName, ...keyParts].map(({ key }) => key));
  const leaves = new Set(leavesOf(fields));
  const outermost = new Set(fields);
  const sources = new Set(derived.flatMap(sourcesOf));
  const counts = countsOf([...byPosition, ...byName].map(({ key }) => key));
  const keepsKey = (field: Field): boolean => {
    const { key } = field;
    if (taken.has(key) || ((sources.has(field) || field.isItem) && !INSERTABLE_NAME.test(key))) return false;
    if (!leaves.has(field) && (isKeyPart(key) || fields.some((other) => other.key === key))) return false;
    return outermost.has(field) || counts.get(key) === 1;
  };
  const renamed = byPosition.filter((field) => !keepsKey(field));
  const isRenamed = new Set(renamed);
  for (const field of byPosition) if (!isRenamed.has(field)) taken.add(field.key);
  const choices = renamed.map((field) => namesFor(field, counts.get(field.key) === 1));
  const wanted = countsOf(choices.flat());
  renamed.forEach((field, index) => {
    const isFree = (name: string): boolean => !taken.has(name) && !isKeyPart(name);
    const free = choices[index].filter(isFree);
    field.name = free.find((name) => wanted.get(name) === 1) ?? free[0] ?? choices[index][0];
    for (let number = taken.size; !isFree(field.name); number++) field.name = `${choices[index][0]}${number}`;
    taken.add(field.name);
  });
}
