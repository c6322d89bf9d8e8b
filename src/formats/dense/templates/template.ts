import type { Field } from "../plan/shape.ts";

/** Fixed text, and the fields whose values go between it. */
export type Template = (string | Field)[];

/** A value is never cut between two of these, so that a word, a number or a pseudonym stays whole. */
const WORD_PART = /[\p{L}\p{N}\p{M}\p{Cs}_]/u;

/** But a date and the time after it are two things. */
const DATE_AND_TIME = /^\d{4}-\d\d-\d\dT\d\d:/;

export function isCut(text: string, at: number): boolean {
  if (!WORD_PART.test(text.charAt(at - 1)) || !WORD_PART.test(text.charAt(at))) return true;
  return (at === 10 || at === 11) && DATE_AND_TIME.test(text);
}

/** Where a piece next stands in a text without cutting a word, or -1. */
export function indexOfWhole(text: string, piece: string, from = 0): number {
  let at = text.indexOf(piece, from);
  while (at >= 0 && !(isCut(text, at) && isCut(text, at + piece.length))) at = text.indexOf(piece, at + 1);
  return at;
}

export function templateText(template: Template): string {
  return template.map((piece) => (typeof piece === "string" ? piece : `\${${piece.name}}`)).join("");
}

/**
 * What a template's own parts must be for it to give a text, or `undefined` if it can't.
 * With the part `v` and a record whose id is 71, `/i?pid=${id}&v=${v}` gives `/i?pid=71&v=5` for `["5"]`.
 *
 * @param textOf The text of a field that is no part, or `undefined` if it has none.
 */
export function matchTemplate(
  template: Template,
  parts: readonly Field[],
  text: string,
  textOf?: (field: Field) => string | undefined,
): string[] | undefined {
  const values: string[] = [];
  let at = 0;
  let known = "";
  /** Where the pieces of `known` start in it. */
  const seams: number[] = [];
  let followsPart = false;
  for (let i = 0; i <= template.length; i++) {
    const piece = template[i];
    const isEnd = i === template.length;
    if (!isEnd && (typeof piece === "string" || !parts.includes(piece))) {
      const value = typeof piece === "string" ? piece : textOf?.(piece);
      if (value === undefined) return undefined;
      seams.push(known.length);
      known += value;
      continue;
    }
    let start = at;
    if (followsPart) start = isEnd || known === "" ? text.length - known.length : indexOfWhole(text, known, at);
    if (start < at || !text.startsWith(known, start)) return undefined;
    if (followsPart) values.push(text.slice(at, start));
    at = start + known.length;
    if (!isCut(text, at)) return undefined;
    for (const seam of seams) if (!isCut(text, start + seam)) return undefined;
    seams.length = 0;
    known = "";
    followsPart = true;
  }
  return at === text.length ? values : undefined;
}
