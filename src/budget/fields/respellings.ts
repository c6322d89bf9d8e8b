import type { Profile } from "./profile.ts";

/** A field is compared with this many of the best. */
const MAX_ORIGINALS = 4;
/** Fewer values may agree by chance. */
const MIN_DISTINCT = 4;

/** Whether a field is another in every row, but for case, separators and one fixed text around it. */
function respells(field: Profile, original: Profile): boolean {
  if (original.distinct < MIN_DISTINCT || !field.isColumn) return false;
  const rests = field.texts.map((text, row) => text.replace(original.texts[row], "\n"));
  return rests.every((rest) => rest === rests[0] && rest.includes("\n"));
}

/**
 * The texts that a reader can tell from a better field, as `oak_hill.png` follows from `Oak Hill`.
 * @param fields The best first.
 */
export function respellingsAmong<Field extends Profile>(fields: Field[]): Field[] {
  const isText = ({ appearance }: Field): boolean => /^(?:words?|code|path|link)$/.test(appearance);
  const originals = (before: number): Field[] => fields.slice(0, Math.min(before, MAX_ORIGINALS));
  return fields.filter((field, at) => isText(field) && originals(at).some((original) => respells(field, original)));
}
