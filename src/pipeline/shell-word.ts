/** A text as one word of a POSIX shell's command line, for flags that are shown ready to paste. */
export function shellWord(text: string): string {
  return /^[\w./:=,+-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}
