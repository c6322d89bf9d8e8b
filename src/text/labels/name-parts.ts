/** In a form, a bare "Name:" or "Nom :" next to a line such as "Vorname:" asks for the other part of a person's name. */

import type { Label } from "./label.ts";
import { type LabelSearch, labelWith } from "./search.ts";

const LABEL = String.raw`(\p{L}[\p{L}\p{M} ]{0,30}?) ?:`;
const LABEL_ABOVE = new RegExp(String.raw`(?<=(?:^|\n)${LABEL}[^\n]{0,80}\n)`, "uy");
const LABEL_BELOW = new RegExp(String.raw`[^\n]{0,100}\n${LABEL}`, "uy");
const NAME_PART = /^(?:person|first|given|last|sur)name$/;

/** @param label What the word means by itself, which is given back unless a neighbour says more. */
export function amongNameParts(search: LabelSearch, word: string, start: number, label?: Label): Label | undefined {
  const startsLine = start === 0 || search.text[start - 1] === "\n";
  if (!startsLine || (label?.meaning.name ?? word.toLowerCase()) !== "name") return label;
  for (const pattern of [LABEL_ABOVE, LABEL_BELOW]) {
    const neighbour = search.matchAt(pattern, start)?.[1];
    const meaning = neighbour === undefined ? undefined : search.vocabulary.meaningOf(neighbour);
    if (meaning?.isCertain && NAME_PART.test(meaning.name)) return labelWith(meaning, word, start);
  }
  return label;
}
