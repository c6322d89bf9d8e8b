/** Finds the fields that mean nothing alone: a number needs what names it and its unit, and a unit needs its number. */
import { EACH, nameOf } from "../survey/column.ts";
import { keysIn, type Profile, textOf } from "./profile.ts";
import { isUnitKey } from "./topics.ts";

/** What names a number has to be in this share of the rows that have the number. */
const MIN_SHARED_ROWS = 0.8;

/** A longer field names a number only where no other can. */
const MAX_SHORT_TOKENS = 24;

const keyOf = (field: Profile): string => keysIn(field).at(-1) ?? "";
const parentOf = ({ path }: Profile): string => nameOf(path.slice(0, -1));
/** The inner array whose items hold the field, or "" for a field of the row itself. */
const holderOf = ({ path }: Profile): string => nameOf(path.slice(0, path.lastIndexOf(EACH) + 1));

const isQuantity = ({ appearance, topic }: Profile): boolean => appearance === "number" && topic !== "id";
const isUnit = (field: Profile): boolean => field.appearance !== "number" && isUnitKey(keyOf(field));
/** Its key doesn't say what it is a value of. */
const isBare = (field: Profile): boolean => /^value$/i.test(keyOf(field));

/** Whether a field says something of a thing, and not which thing that is. */
const isAttribute = (field: Profile): boolean =>
  isQuantity(field) || isBare(field) || field.appearance === "flag" || field.topic === "status";

/** `addresses[].type` and `tags[].key` only say what another field of their item is. */
const isItemLabel = (field: Profile): boolean => field.path.at(-2) === EACH && /^(?:type|key)$/i.test(keyOf(field));

function goesWith(field: Profile, other: Profile): boolean {
  const rows = [...field.cells.keys()].filter((row) => field.cells[row].length > 0);
  return rows.filter((row) => other.cells[row].length > 0).length >= MIN_SHARED_ROWS * rows.length;
}

const differsWithinRows = ({ cells }: Profile): boolean =>
  cells.every((cell) => cell.length < 2 || new Set(cell.map(textOf)).size > 1);

const isShort = ({ tokens, filled, cells }: Profile): boolean =>
  tokens * cells.length <= MAX_SHORT_TOKENS * filled.length;
const isWorded = ({ appearance }: Profile): boolean => /^(?:words?|code|list)$/.test(appearance);

/** @param candidates Those in the same row or inner item, the best first. */
function namerOf<Field extends Profile>(field: Field, candidates: Field[]): Field | undefined {
  const isInner = field.path.includes(EACH);
  if (!(isInner ? isAttribute(field) : isQuantity(field))) return undefined;
  const firstOf = (test: (other: Field) => boolean): Field | undefined =>
    candidates.find((other) => test(other) && goesWith(field, other));
  const isAbout = (topics: RegExp) => (other: Field) =>
    topics.test(other.topic) && isShort(other) && isWorded(other) && differsWithinRows(other);
  // A time or a hash says which reading it is, but not what was read.
  if (isInner)
    return firstOf(isAbout(/name|class|^id$/)) ?? firstOf(isAbout(/./)) ?? firstOf(isShort) ?? firstOf(() => true);
  return (isBare(field) ? firstOf(isAbout(/name|prose/)) : undefined) ?? firstOf(isShort) ?? firstOf(() => true);
}

/** @param numbers Those beside the unit, the best first. */
function numbersOf<Field extends Profile>(unit: Field, numbers: Field[]): Field[] {
  const alike = numbers.filter(({ words }) => unit.words.length > 1 && words[0] === unit.words[0]);
  const amounts = numbers.filter((number) => isBare(number) || number.topic === "money" || number.topic === "value");
  return [alike, amounts, numbers.slice(0, 1)].find((found) => found.length > 0) ?? [];
}

/**
 * For each field, those that have to be shown with it.
 * @param fields The best first.
 */
export function companionsAmong<Field extends Profile>(fields: Field[]): Map<Field, Field[]> {
  const canName = (field: Field): boolean =>
    !isAttribute(field) && !isUnit(field) && field.distinct > 1 && field.appearance !== "records";
  const namers = fields.filter(canName);
  const byHolder = new Map<string, Field[]>();
  const namersIn = (holder: string): Field[] => namers.filter((namer) => holderOf(namer).startsWith(holder));
  const numbers = Map.groupBy(fields.filter(isQuantity), parentOf);
  const companions = new Map<Field, Field[]>();
  for (const field of fields) {
    const namer = namerOf(field, byHolder.getOrInsertComputed(holderOf(field), namersIn));
    companions.set(field, namer ? [namer] : []);
  }
  const byParent = Map.groupBy(fields, parentOf);
  for (const label of fields.filter(isItemLabel)) {
    const labelled = byParent.get(parentOf(label))?.find((other) => !isItemLabel(other) && goesWith(label, other));
    if (labelled) companions.get(label)?.push(labelled);
  }
  for (const unit of fields.filter(isUnit)) {
    const measured = numbersOf(unit, numbers.get(parentOf(unit)) ?? []);
    companions.get(unit)?.push(...measured.slice(0, 1));
    for (const number of measured) companions.get(number)?.push(unit);
  }
  return companions;
}
