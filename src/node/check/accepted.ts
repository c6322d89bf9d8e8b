import { relative } from "node:path";
import type { Ignore } from "ignore";
import { patternsOf, withSlashes } from "../job/gitignore.ts";

/**
 * A file of accepted findings. A line is a finding as it is listed, such as `a.csv:2:5 email`; a pattern of .gitignore
 * and a kind, such as `docs/ email`; or a pattern alone, for files that aren't read at all.
 */
export class Accepted {
  private readonly lines: Set<string>;
  private readonly excluded: Ignore;
  private readonly byKind = new Map<string, Ignore>();

  constructor(text: string) {
    const lines = text.split(/\r?\n/).map((line) => line.trim());
    this.lines = new Set(lines);
    // A listed finding is no pattern, and thousands of them would make each match slow.
    const patterns = lines.filter((line) => !/:\d+:\d+ \S+$/.test(line));
    this.excluded = patternsOf(patterns.join("\n"));
    for (const line of patterns) {
      const [, pattern, kind] = /^(.*\S)\s+(\S+)$/.exec(line) ?? [];
      if (kind) this.byKind.getOrInsertComputed(kind, () => patternsOf("")).add(pattern);
    }
  }

  excludes(path: string, isFolder: boolean): boolean {
    return matches(this.excluded, path, isFolder);
  }

  /** @param line The finding as it is listed. */
  accepts(line: string, path: string, kind: string): boolean {
    const patterns = this.byKind.get(kind);
    return this.lines.has(line) || (patterns !== undefined && matches(patterns, path, false));
  }
}

function matches(patterns: Ignore, path: string, isFolder: boolean): boolean {
  const fromHere = withSlashes(relative(".", path));
  return fromHere !== "" && patterns.ignores(isFolder ? `${fromHere}/` : fromHere);
}
