import { randomUUID } from "node:crypto";
import {
  closeSync,
  lstatSync,
  openSync,
  readFileSync,
  readlinkSync,
  statSync,
  unlinkSync,
  utimes,
  writeSync,
} from "node:fs";
import { hostname } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { onExit } from "./cleanup.ts";
import { systemCode } from "./file-error.ts";

/** A holder touches its lock this often. */
const HEARTBEAT_MS = 10_000;
/** After this long untouched, a lock is free though its process can't be shown to be gone, as on another machine. */
const ABANDONED_MS = 120_000;
/** A file that lives for two system calls has been left behind after this long. */
const MOMENT_MS = 5_000;
const LONGEST_PAUSE_MS = 100;
/** A wait shorter than this isn't worth a notice. */
const NOTICE_MS = 1_000;

export interface Lock {
  /** False if another process has taken the lock for abandoned. */
  isHeld(): boolean;
  release(): void;
}

/** Where a process id means something: containers on one host may share its name, but not its ids. */
function processSpace(): string {
  const namespace = "/proc/self/ns/pid";
  return `${hostname()} ${lstatSync(namespace, { throwIfNoEntry: false })?.isSymbolicLink() ? readlinkSync(namespace) : ""}`;
}

let space: string | undefined;

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return systemCode(error) !== "ESRCH";
  }
}

/** Gives `undefined` where the call fails in the one way that is expected. */
function ignoringCode<T>(code: string, call: () => T): T | undefined {
  try {
    return call();
  } catch (error) {
    if (systemCode(error) === code) return undefined;
    throw error;
  }
}

function create(path: string, content: string): boolean {
  const descriptor = ignoringCode("EEXIST", () => openSync(path, "wx", 0o600));
  if (descriptor === undefined) return false;
  try {
    writeSync(descriptor, content);
  } catch (error) {
    remove(path);
    throw error;
  } finally {
    closeSync(descriptor);
  }
  return true;
}

const read = (path: string): string | undefined => ignoringCode("ENOENT", () => readFileSync(path, "utf8"));
const remove = (path: string): void => ignoringCode("ENOENT", () => unlinkSync(path));
const ageOf = (path: string): number => Date.now() - (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? Date.now());

function isStale(path: string): boolean {
  const [pid, holderSpace] = (read(path) ?? "").split("\n");
  if (holderSpace === undefined) return ageOf(path) > MOMENT_MS;
  return (holderSpace === space && !isRunning(Number(pid))) || ageOf(path) > ABANDONED_MS;
}

/** Two waiters may both find a lock stale. Only one at a time may remove it, or it would remove the other's new one. */
function breakIfStale(path: string): void {
  if (!isStale(path)) return;
  const guard = `${path}.break`;
  if (create(guard, "")) {
    try {
      if (isStale(path)) remove(path);
    } finally {
      remove(guard);
    }
  } else if (ageOf(guard) > MOMENT_MS) remove(guard);
}

/**
 * Takes a lock between processes, by creating the file at `path`.
 * @param onWait Called once if the wait becomes noticeable.
 */
export async function acquireLock(path: string, onWait?: () => void): Promise<Lock> {
  space ??= processSpace();
  const content = `${process.pid}\n${space}\n${randomUUID()}\n`;
  let noticeAt = Date.now() + NOTICE_MS;
  for (let pause = 2; !create(path, content); pause = Math.min(2 * pause, LONGEST_PAUSE_MS)) {
    breakIfStale(path);
    if (Date.now() >= noticeAt) {
      noticeAt = Infinity;
      onWait?.();
    }
    await sleep(pause * (0.5 + Math.random()));
  }
  const isHeld = (): boolean => read(path) === content;
  const heartbeat = setInterval(() => utimes(path, new Date(), new Date(), () => {}), HEARTBEAT_MS).unref();
  const release = (): void => {
    clearInterval(heartbeat);
    cancelCleanup();
    if (isHeld()) remove(path);
  };
  const cancelCleanup = onExit(release);
  return { isHeld, release };
}
