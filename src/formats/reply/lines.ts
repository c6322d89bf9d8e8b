export const isBlank = (line: string): boolean => !/\S/.test(line);

export const indentOf = (line: string): number => line.search(/[^ ]|$/);

/** A line without as much of a margin as it has. A margin is indentation, and the marks of a quotation. */
export function withoutMargin(line: string, margin: string): string {
  let at = 0;
  while (at < margin.length && line[at] === margin[at]) at++;
  return line.slice(at);
}

/** The lines from `row` up to `end` as a text in which they keep their numbers. */
export function textOfRows(lines: readonly string[], row: number, end: number, margin: string): string {
  const own = lines.slice(row, end).map((line) => withoutMargin(line, margin));
  return "\n".repeat(row) + own.join("\n");
}

/** The index of the first line from `row` on that isn't blank, or the number of lines. */
export function nextFilled(lines: readonly string[], row: number, margin = ""): number {
  let next = row;
  while (next < lines.length && isBlank(withoutMargin(lines[next], margin))) next++;
  return next;
}

/** Whether a line opens or closes a Markdown fence, or at least starts as one does. */
export const startsAsFence = (line: string): boolean => /^[\s>]*(?:```|~~~)/.test(line);
