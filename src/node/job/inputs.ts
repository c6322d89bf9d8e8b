import { readdirSync, realpathSync, statSync } from "node:fs";
import { basename, isAbsolute, join, normalize, relative, resolve } from "node:path";
import { piecesOf, type SpoolMaker } from "../../formats/spool.ts";
import { formatOf } from "../../pipeline/extensions.ts";
import { TamisError } from "../../value/errors.ts";
import { fileError } from "../file-error.ts";
import { type ChosenFormat, chooseFormat, type FormatHints, isBinary } from "../input-format.ts";
import { identityOf } from "../overlap.ts";
import { type Origin, Source } from "../source.ts";
import { Gitignore, withSlashes } from "./gitignore.ts";

export interface JobInput extends ChosenFormat {
  /** As the user would type it, with forward slashes. */
  path: string;
  /** Its path with nothing that leads out of the folder that it is joined to. */
  innerPath: string;
  /** In bytes. */
  size: number;
  /** Gives it from its start, as often as is needed. */
  open(): Origin;
  /** Why it can't be read. This is told once it is known what to hide in its name. */
  failure?: TamisError;
}

export interface ListingOptions extends FormatHints {
  /** Files and folders that the command itself uses. They are no inputs where a folder holds them. */
  ownPaths: string[];
  /** Whether even a file that the user named is skipped if it is binary. */
  skipsNamedBinaries?: boolean;
  isExcluded?(path: string, isFolder: boolean): boolean;
}

type Reason = "binary" | "empty" | "companion" | "link" | "special" | "ignored" | "own";
type Names = Pick<JobInput, "path" | "innerPath">;

const REASONS: Record<Reason, [one: string, many: string]> = {
  binary: ["binary file", "binary files"],
  empty: ["empty file", "empty files"],
  companion: ["helper file of Office or macOS", "helper files of Office or macOS"],
  link: ["symbolic link", "symbolic links"],
  special: ["pipe, socket or device", "pipes, sockets or devices"],
  ignored: ["path that git ignores", "paths that git ignores"],
  own: ["path that this command uses", "paths that this command uses"],
};

/** The lock of an open Office document, and a file's attributes from macOS. Both end in that file's extension. */
const COMPANION_NAME = /^(?:~\$|\._)/;

export const STDIN_PATH = "<stdin>";

function innerPathOf(path: string): string {
  const fromHere = withSlashes(relative(".", path));
  return isAbsolute(fromHere) || /^\.\.(?:\/|$)/.test(fromHere) ? basename(resolve(path)) : fromHere;
}

/** The files that some paths stand for, each once, in the order of the paths and then by name. */
export class InputList {
  readonly inputs: JobInput[] = [];
  private readonly skipped = new Map<Reason, number>();
  private readonly seen = new Set<string>();
  private readonly own: Set<string>;

  constructor(
    private readonly options: ListingOptions,
    private readonly makeSpool: SpoolMaker,
  ) {
    this.own = new Set(options.ownPaths.map(identityOf));
  }

  /** Counts what was skipped, if anything was. */
  get notice(): string | undefined {
    const counts = [...this.skipped].map(([reason, count]) => `${count} ${REASONS[reason][count === 1 ? 0 : 1]}`);
    return counts.length > 0 ? `Skipped: ${counts.join("; ")}.` : undefined;
  }

  /** Adds a file, a folder or a stream that the user named. */
  async add(origin: Origin): Promise<void> {
    if (typeof origin !== "string") {
      const names = { path: STDIN_PATH, innerPath: "stdin" };
      return this.noting(names, () => this.addStream(names, origin));
    }
    const names = { path: withSlashes(normalize(origin)), innerPath: innerPathOf(origin) };
    await this.noting(names, async () => {
      const stats = statSync(origin);
      if (this.options.isExcluded?.(names.path, stats.isDirectory())) return;
      if (stats.isFile()) return this.addFile(names, this.options.skipsNamedBinaries === true);
      if (!stats.isDirectory()) return this.addStream(names, origin);
      const real = realpathSync(origin);
      await this.addFolder(names, real, Gitignore.at(real));
    });
  }

  private async addFolder(folder: Names, real: string, gitignore: Gitignore): Promise<void> {
    const entries = readdirSync(real, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
    for (const entry of entries) {
      const { name } = entry;
      const [path, innerPath] = [folder.path, folder.innerPath].map((outer) => withSlashes(join(outer, name)));
      const [names, inner] = [{ path, innerPath }, join(real, name)];
      if (name === ".git" || this.options.isExcluded?.(path, entry.isDirectory())) continue;
      if (gitignore.ignores(name, entry.isDirectory())) this.skip("ignored");
      // A link leads either out of the folder, or to something that is listed under its own name.
      else if (entry.isSymbolicLink()) this.skip("link");
      else if (this.own.has(identityOf(inner))) this.skip("own");
      else if (entry.isFile()) await this.noting(names, () => this.addFile(names, true));
      else if (!entry.isDirectory()) this.skip("special");
      else await this.noting(names, () => this.addFolder(names, inner, gitignore.within(inner)));
    }
  }

  private async addFile(names: Names, maySkip: boolean): Promise<void> {
    const { path } = names;
    if (this.seen.has(resolve(path))) return;
    this.seen.add(resolve(path));
    const source = new Source(path);
    const reason = maySkip ? await this.reasonToSkip(source, path) : undefined;
    if (reason) this.skip(reason);
    else await this.addSource(names, source, source.size as number, () => path);
  }

  /** These files hold nothing to read, and would each fail the whole job. */
  private async reasonToSkip(source: Source, path: string): Promise<Reason | undefined> {
    if (source.size === 0) return (this.options.from ?? formatOf(path) ?? "text") === "text" ? undefined : "empty";
    if (COMPANION_NAME.test(basename(path)) && (await isBinary(source, { from: "text" }, path))) return "companion";
    return (await isBinary(source, this.options, path)) ? "binary" : undefined;
  }

  /** A job reads its inputs more than once, so a stream is set aside. */
  private async addStream(names: Names, origin: Origin): Promise<void> {
    const spool = this.makeSpool(true);
    for await (const chunk of new Source(origin).chunks()) spool.append(chunk);
    async function* open(): AsyncGenerator<Uint8Array> {
      yield* piecesOf(spool);
    }
    await this.addSource(names, new Source(open()), spool.size, open);
  }

  private async addSource(names: Names, source: Source, size: number, open: () => Origin): Promise<void> {
    const format = await chooseFormat(source, { ...this.options, pipeMayBeText: true }, names.path);
    this.inputs.push({ ...names, ...format, size, open });
  }

  private skip(reason: Reason): void {
    this.skipped.set(reason, (this.skipped.get(reason) ?? 0) + 1);
  }

  /** Lists a path that can't be read as an input that fails. */
  private async noting(names: Names, work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      const failure = fileError(error, "read", names.path);
      if (!(failure instanceof TamisError) || failure.code === "option") throw failure;
      this.inputs.push({ ...names, from: "text", size: 0, open: () => names.path, failure });
    }
  }
}
