import { existsSync, lstatSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import ignore, { type Ignore } from "ignore";
import { withFileError } from "../file-error.ts";

/** The patterns of one file, and the folder that they are relative to. */
interface Level {
  folder: string;
  patterns: Ignore;
}

/** Patterns in the syntax of .gitignore. */
export const patternsOf = (source: string | Ignore): Ignore =>
  ignore({ ignoreCase: false, allowRelativePaths: true }).add(source);

export const withSlashes = (path: string): string => path.replaceAll(sep, "/");

const isRepository = (folder: string): boolean => existsSync(join(folder, ".git"));

/** Git follows no link to such a file either. */
function levelsIn(folder: string, name: string): Level[] {
  const path = join(folder, name);
  if (!existsSync(path) || !lstatSync(path).isFile()) return [];
  const text = withFileError("read", name, () => readFileSync(path, "utf8"));
  return [{ folder, patterns: patternsOf(text.replace(/^\ufeff/, "")) }];
}

/** The package ignores all that an ignored folder holds, even where another file or the user has let that folder in. */
function admitting(level: Level, folder: string): Level {
  const path = `${withSlashes(relative(level.folder, folder))}/`;
  if (!level.patterns.ignores(path)) return level;
  return { ...level, patterns: patternsOf(level.patterns).add(`!/${path.replace(/[\\*?[\]]/g, "\\$&")}`) };
}

/** What git ignores in one folder. All paths are real and absolute. */
export class Gitignore {
  private constructor(
    private readonly folder: string,
    /** The nearest comes first, and wins. */
    private readonly levels: Level[],
  ) {}

  /** For a folder that the user named. The files above it count as far as its repository reaches. */
  static at(folder: string): Gitignore {
    const chain = [folder];
    while (!isRepository(chain[0]) && dirname(chain[0]) !== chain[0]) chain.unshift(dirname(chain[0]));
    const folders = isRepository(chain[0]) ? chain : [folder];
    return folders.reduce((outer, inner) => outer.within(inner), new Gitignore(folder, []));
  }

  /** For a folder directly in this one. */
  within(folder: string): Gitignore {
    const outer = isRepository(folder)
      ? levelsIn(folder, ".git/info/exclude")
      : this.levels.map((level) => admitting(level, folder));
    return new Gitignore(folder, [...levelsIn(folder, ".gitignore"), ...outer]);
  }

  ignores(name: string, isFolder: boolean): boolean {
    for (const { folder, patterns } of this.levels) {
      const path = withSlashes(relative(folder, join(this.folder, name)));
      const { ignored, unignored } = patterns.test(isFolder ? `${path}/` : path);
      if (ignored || unignored) return ignored;
    }
    return false;
  }
}
