/** As many as Excel has. */
export const MAX_COLUMNS = 16_384;

const A = "A".charCodeAt(0);

/** The column of a reference, from 0: `C7` gives 2. It is -1 where the reference has no letters. */
export function columnOf(reference: string): number {
  let number = 0;
  for (let at = 0; at < reference.length; at++) {
    // Without the bit of lower case.
    const letter = (reference.charCodeAt(at) & ~32) - A;
    if (letter < 0 || letter > 25) break;
    number = number * 26 + letter + 1;
  }
  return number - 1;
}

export function referenceTo(column: number, row: number): string {
  let letters = "";
  for (let rest = column + 1; rest > 0; rest = Math.floor((rest - 1) / 26)) {
    letters = String.fromCharCode(A + ((rest - 1) % 26)) + letters;
  }
  return letters + row;
}

/** Columns count from 0, and rows from 1, as a sheet shows them. */
export interface Range {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** Reads `A1:C2`. */
export function rangeOf(text: string): Range | undefined {
  const [, left, top, right, bottom] = /^([A-Z]{1,3})(\d+):([A-Z]{1,3})(\d+)$/i.exec(text) ?? [];
  if (left === undefined) return undefined;
  return { left: columnOf(left), top: Number(top), right: columnOf(right), bottom: Number(bottom) };
}
