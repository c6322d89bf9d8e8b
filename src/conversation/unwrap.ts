/**
 * A file reaches a model with line numbers or in a JSON string, and comes back as a patch, a here-document or a string
 * of code. Both go through the same steps here, so that their content can be compared. The steps need not be exact:
 * a file's own `\n` also breaks a line, on both sides alike.
 */

/** A line break, also as an escape at any depth or as the comma in a list of strings. */
const LINE_BREAK = /(?<!\\)\\+n|(?<!\\)\\*["'`],\s*\\*["'`]/g;
const ESCAPE = /(?<!\\)\\+(?:u([\dA-Fa-f]{4})|x([\dA-Fa-f]{2})|([rt]))?/g;
/** As `cat -n`, `grep -n`, `bat` and agents' own tools write them, also behind the sign of a patch. */
const LINE_NUMBER = /^\+? *(?:[\w./-]{1,120}\.[A-Za-z]\w{0,7}[:-]|L)?\d{1,7}(?:#\w{1,4})?(?:[\t→:-]| *[|│]| {2}| ?$) ?/;
/** What stands between two stretches of a patch. Its asterisks are no mask. */
const PATCH_HEADING = /^@@.*\n?|\*\*\* (?:(?:Begin|End) Patch|End of File|(?:\w+ File|Move to):.*)\n?/gm;
const BETWEEN_WORDS = /[^\p{L}\p{N}]+/gu;
const MAX_LINE_CHARACTERS = 200;

function unescaped(text: string): string {
  return text.replace(ESCAPE, (_, unit?: string, byte?: string, control?: string) => {
    if (control) return control === "t" ? "\t" : "";
    return unit || byte ? String.fromCharCode(Number.parseInt(unit ?? byte ?? "", 16)) : "";
  });
}

export const isNumbered = (line: string): boolean => LINE_NUMBER.test(line);

/** The number that a tool has put before a line. */
export function lineNumberOf(line: string): number | undefined {
  const digits = LINE_NUMBER.exec(line)?.[0].replace(/#\w+/, "").match(/\d+/g)?.at(-1);
  return digits === undefined ? undefined : Number(digits);
}

/** A text without its escapes, its line numbers, and the headings and signs of a patch. */
export function contentOf(text: string): string {
  const lines = unescaped(text.replace(/(?<!\\)\\+n/g, "\n"))
    .replace(PATCH_HEADING, "\n")
    .split("\n");
  return lines.map((line) => line.replace(LINE_NUMBER, "").replace(/^\+/, "")).join("\n");
}

/** The lines of a text with its escapes undone, in one list for each stretch of a patch. */
export function stretchesOf(text: string): string[][] {
  const stretches = unescaped(text.replace(LINE_BREAK, "\n")).split(PATCH_HEADING);
  return stretches.map((stretch) => stretch.split("\n"));
}

/**
 * The words of each line that has any, in two readings: as the lines are, and without line numbers. A number at the
 * start of a line may be the file's own.
 */
export function readingsOf(lines: string[]): [string[], string[]] {
  const wordsOf = (line: string): string => line.replace(BETWEEN_WORDS, "").slice(0, MAX_LINE_CHARACTERS);
  const withoutNumber = (line: string): string => wordsOf(line.replace(LINE_NUMBER, ""));
  return [lines.map(wordsOf).filter(Boolean), lines.map(withoutNumber).filter(Boolean)];
}

/** Each two words that are neighbours on a line. Most of them outlast a change to every line, such as a new name. */
export function wordPairsOf(lines: string[]): string[] {
  return lines.flatMap((line) => {
    const words = line.replace(LINE_NUMBER, "").slice(0, MAX_LINE_CHARACTERS).split(BETWEEN_WORDS).filter(Boolean);
    return words.slice(1).map((word, index) => `${words[index]} ${word}`);
  });
}

/** Both readings of each stretch of a text. */
export const wordLinesOf = (text: string): string[][][] => stretchesOf(text).map(readingsOf);
