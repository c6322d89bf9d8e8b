// In prose a comma parts two names, so the tagger judges each half of `name="Brown, Mary"` alone, and may miss either.

import type { LabelSearch } from "../../../text/labels/search.ts";
import { eachMatch } from "../../../text/patterns.ts";
import { nameLikelihood } from "./name-likelihood.ts";

const HALF = String.raw`\p{Lu}[\p{L}\p{M}’. -]{1,38}`;
const QUOTED_HALVES = new RegExp(`[=:] ?(["'])(?=(${HALF}, ${HALF})\\1)`, "gu");
const MAY_HAVE_HALVES = /[=:] ?["'][^"',]{2,78}, /;
const MIN_LIKELIHOOD = 0.8;

/** Judges a label's quoted value as a whole, as it would be in a record. */
export function findInvertedNames(search: LabelSearch): void {
  if (!MAY_HAVE_HALVES.test(search.text)) return;
  eachMatch(QUOTED_HALVES, search.text, ({ 2: name }, start) => {
    if (nameLikelihood(name) >= MIN_LIKELIHOOD) search.report("name", { start, end: start + name.length });
  });
}
