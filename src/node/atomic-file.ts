import {
  closeSync,
  existsSync,
  fchmodSync,
  fchownSync,
  fstatSync,
  fsyncSync,
  lstatSync,
  openSync,
  readdirSync,
  readlinkSync,
  realpathSync,
  renameSync,
  type Stats,
  statSync,
  unlinkSync,
  writeSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { onExit } from "./cleanup.ts";
import { fileError, systemCode } from "./file-error.ts";

/** The largest prime below 2⁴⁴, which keeps the hash of a name exact in a double. */
const HASH_PRIME = 2 ** 44 - 17;

/** A write may be short, as on a disk that is nearly full. */
export function writeAll(descriptor: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length;) done += writeSync(descriptor, bytes, done);
}

/** The file that a path finally names, even if that file doesn't exist yet. */
export function followLinks(path: string): string {
  try {
    return realpathSync(path);
  } catch (error) {
    if (systemCode(error) !== "ENOENT") throw error;
    const isLink = lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
    return isLink ? followLinks(resolve(dirname(path), readlinkSync(path))) : resolve(path);
  }
}

function keepOwner(descriptor: number, { uid, gid }: Stats): void {
  try {
    fchownSync(descriptor, uid, gid);
  } catch {
    // Only root may give a file away.
  }
}

function setMode(descriptor: number, mode: number): void {
  try {
    fchmodSync(descriptor, mode);
  } catch {
    // FAT and some network file systems have no permissions to set.
  }
}

/** Waits until a file's name is on the disk too. */
export function syncFolderOf(path: string): void {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(dirname(path), "r");
    fsyncSync(descriptor);
  } catch {
    // Windows and some network file systems can't.
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** The start of the names of a file's temporary files. A name may have only 255 bytes. */
function temporaryPrefixOf(target: string): string {
  let hash = 0;
  for (const byte of Buffer.from(basename(target))) hash = (hash * 257 + byte) % HASH_PRIME;
  return `.tamis-${hash.toString(36)}-`;
}

/** Removes the temporary files of a file's writers that were killed. The caller knows that no writer is at work. */
export function removeLeftovers(target: string): void {
  const [folder, prefix] = [dirname(target), temporaryPrefixOf(target)];
  try {
    for (const name of readdirSync(folder)) if (name.startsWith(prefix)) unlinkSync(join(folder, name));
  } catch {
    // A folder may take files and yet not list them.
  }
}

/** A file that is written beside its target and takes its place in one step, or not at all. */
export class AtomicFile {
  private readonly target: string;
  private readonly temporary: string;
  private readonly cancelCleanup: () => void;
  private descriptor: number | undefined;
  /** The final permissions. Until it is complete, the file is private. */
  private mode = 0o600;

  /**
   * @param mode The permissions. By default an existing file keeps its own.
   * @param owner A file whose owner it gets. By default an existing file keeps its own.
   */
  constructor(
    private readonly path: string,
    mode?: number,
    owner?: Stats,
  ) {
    this.target = this.explained(() => followLinks(path));
    const name = `${temporaryPrefixOf(this.target)}${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;
    this.temporary = join(dirname(this.target), name);
    this.cancelCleanup = onExit(() => this.discard());
    this.explained(() => {
      const old = statSync(this.target, { throwIfNoEntry: false });
      if (old) closeSync(openSync(this.target, "r+"));
      this.descriptor = openSync(this.temporary, "wx", mode ?? (old ? 0o600 : 0o666));
      this.mode = mode ?? (old ?? fstatSync(this.descriptor)).mode & 0o7777;
      setMode(this.descriptor, 0o600);
      const owned = owner ?? old;
      if (owned) keepOwner(this.descriptor, owned);
    });
  }

  write(bytes: Uint8Array): void {
    this.explained(() => writeAll(this.descriptor as number, bytes));
  }

  /** Ends the writing before `commit`, for a caller that has more files than it may keep open. */
  end(durable = false): void {
    const { descriptor } = this;
    if (descriptor === undefined) return;
    this.explained(() => {
      setMode(descriptor, this.mode);
      if (durable) fsyncSync(descriptor);
      this.close();
    });
  }

  /** @param durable Waits until the bytes are on the disk, for a file that can't be made again. */
  commit(durable = false): void {
    this.end(durable);
    this.explained(() => renameSync(this.temporary, this.target));
    this.cancelCleanup();
  }

  /** Leaves the target as it was. After `commit`, it does nothing. */
  discard(): void {
    this.cancelCleanup?.();
    this.close();
    if (this.temporary && existsSync(this.temporary)) unlinkSync(this.temporary);
  }

  private close(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined) closeSync(descriptor);
  }

  private explained<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      this.discard();
      throw fileError(error, "write", this.path);
    }
  }
}

/** Replaces a file that only its owner may read, and waits until its bytes are on the disk. */
export function writePrivateFile(path: string, chunks: readonly Uint8Array[], owner?: Stats): void {
  const file = new AtomicFile(path, 0o600, owner);
  for (const chunk of chunks) file.write(chunk);
  file.commit(true);
}
