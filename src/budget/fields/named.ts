/** Finds the fields that a focus names. */
import type { Column as PathValues } from "../../tokens/column.ts";
import type { Focus } from "../focus.ts";
import { wordsOf } from "../vocabulary.ts";
import { keysIn, type Profile } from "./profile.ts";

const MAX_INNER_DEPTH = 4;

const sizeOfSet = (set: number): number => set.toString(2).replaceAll("0", "").length;

/** The words of the focus in the keys inside a cell, such as a long array of records. */
function wordsInside(column: PathValues | undefined, focus: Focus, depth = MAX_INNER_DEPTH): number {
  if (!column || depth === 0) return 0;
  const { fields, items } = column.children;
  let set = wordsInside(items, focus, depth - 1);
  for (const [key, inner] of fields) set |= focus.wordsInKey(key) | wordsInside(inner, focus, depth - 1);
  return set;
}

function matchOf<Field extends Profile>(field: Field, focus: Focus) {
  const keys = keysIn(field);
  const key = keys.at(-1) ?? "";
  const own = focus.wordsInKey(key);
  // The focus may give the whole path, as in `audits.id`.
  const all = [...keys, keys.join(".")].reduce(
    (set, each) => set | focus.wordsInKey(each),
    wordsInside(field.column, focus),
  );
  const words = wordsOf(key).split(" ");
  const namedShare = own === 0 ? 0 : Math.max(1, words.filter((word) => focus.wordsIn(word)).length) / words.length;
  return { field, own, all, namedShare };
}

/**
 * `named` has, for each word of the focus that stands in a key, the field that answers it best. `related` has the
 * other fields with such a word in their path.
 * @param fields The best first.
 */
export function fieldsIn<Field extends Profile>(focus: Focus | undefined, fields: Field[]) {
  const matches = focus ? fields.map((field) => matchOf(field, focus)).filter(({ all }) => all !== 0) : [];
  const filled = matches.filter(({ field }) => field.presence > 0);
  filled.sort((a, b) => sizeOfSet(b.all) - sizeOfSet(a.all) || b.namedShare - a.namedShare);
  const named = new Set<Field>();
  let answered = 0;
  // A word in a field's own key is answered by that field, before it is by one that only lies under such a key.
  for (const where of ["own", "all"] as const) {
    for (const match of filled) {
      if ((match[where] & ~answered) === 0) continue;
      named.add(match.field);
      answered |= match[where];
    }
  }
  return { named: [...named], related: filled.map(({ field }) => field).filter((field) => !named.has(field)) };
}
