/** A stretch of a text, in UTF-16 units. */
export interface Span {
  start: number;
  end: number;
}

export function coversAll(spans: readonly Span[], text: string): boolean {
  return spans.length === 1 && spans[0].start === 0 && spans[0].end === text.length;
}

export function shifted<T extends Span>(span: T, offset: number): T {
  return { ...span, start: span.start + offset, end: span.end + offset };
}

/**
 * Sorts spans and joins those that overlap, so that no part of either is left out. It changes none of them.
 * @param combine Gives the joined span's other fields. `first` starts first, is longest, or was listed first.
 */
export function joinSpans<T extends Span>(spans: readonly T[], combine: (first: T, other: T) => T): readonly T[] {
  if (spans.length < 2) return spans;
  const result: T[] = [];
  for (const span of [...spans].sort((a, b) => a.start - b.start || b.end - a.end)) {
    const last = result.at(-1);
    if (!last || span.start >= last.end) result.push(span);
    else {
      const joined = combine(last, span);
      if (joined !== last || span.end > last.end)
        result[result.length - 1] = { ...joined, start: last.start, end: Math.max(last.end, span.end) };
    }
  }
  return result;
}

/** A text with each of its sorted spans replaced. */
export function replaced<T extends Span>(text: string, spans: readonly T[], by: (span: T) => string): string {
  let result = "";
  let at = 0;
  for (const span of spans) {
    result += text.slice(at, span.start) + by(span);
    at = span.end;
  }
  return result + text.slice(at);
}
