import { randomUUID } from "node:crypto";
import {
  closeSync,
  existsSync,
  lstatSync,
  openSync,
  readFileSync,
  readlinkSync,
  statSync,
  unlinkSync,
  utimes,
  writeFileSync,
  writeSync,
} from "node:fs";
import { hostname } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { threadId } from "node:worker_threads";
import { onExit } from "./cleanup.ts";
import { ignoringCode, systemCode } from "./file-error.ts";

/** A holder touches its lock this often. */
const HEARTBEAT_MS = 10_000;
/** After this long untouched, a lock is free though its process can't be shown to be gone, as on another machine. */
const ABANDONED_MS = 120_000;
/** A file that lives for two system calls has been left behind after this long. */
const MOMENT_MS = 5_000;
const LONGEST_PAUSE_MS = 20;
/** A waiter's mark counts for this long, and a newcomer gives way to it for as long at most. */
const GIVE_WAY_MS = 200;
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

/** The contents of the locks that this thread holds, through the ESM or the CommonJS build. */
const HELD: unique symbol = Symbol.for("tamis.heldLocks");

function heldLocks(): Set<string> {
  const shared = globalThis as { [HELD]?: Set<string> };
  shared[HELD] ??= new Set();
  return shared[HELD];
}

/** When a process started, in Linux's clock ticks. Nothing where the system doesn't say, or speaks of other ids. */
function startOf(pid: number): string | undefined {
  try {
    if (readlinkSync("/proc/self") !== String(process.pid)) return undefined;
    // proc(5): it is field 22, and field 2 is a name in brackets that may hold anything.
    return readFileSync(`/proc/${pid}/stat`, "latin1").split(") ").at(-1)?.split(" ")[19];
  } catch {
    return undefined;
  }
}

let ownStart: string | undefined;

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return systemCode(error) !== "ESRCH";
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

/** An earlier process may have had this one's id, as each start of a container does. */
function isHeldInThisProcess(path: string, content: string, thread: string): boolean {
  if (Number(thread) === threadId) return heldLocks().has(content);
  return ageOf(path) < process.uptime() * 1000;
}

function isStale(path: string): boolean {
  const content = read(path) ?? "";
  const [pid, holderSpace, , thread = "", start] = content.split("\n");
  if (holderSpace === undefined) return ageOf(path) > MOMENT_MS;
  if (ageOf(path) > ABANDONED_MS) return true;
  if (holderSpace !== space) return false;
  // The holder's id may have gone to another process.
  if (start && (startOf(Number(pid)) ?? start) !== start) return true;
  return !(Number(pid) === process.pid ? isHeldInThisProcess(path, content, thread) : isRunning(Number(pid)));
}

/** Two waiters may both find a lock stale. Only one at a time may remove it, or it would remove the other's new one. */
function breakIfStale(path: string, onStale?: () => void): void {
  if (!isStale(path)) return;
  const guard = `${path}.break`;
  if (create(guard, "")) {
    try {
      if (!isStale(path)) return;
      onStale?.();
      remove(path);
    } finally {
      remove(guard);
    }
  } else if (ageOf(guard) > MOMENT_MS) remove(guard);
}

/** Waiters leave a mark, or a process that takes the lock again as soon as it has let go would keep it for ever. */
const markOf = (path: string): string => `${path}.wanted`;
const isWanted = (path: string): boolean => existsSync(markOf(path)) && ageOf(markOf(path)) < GIVE_WAY_MS;

function take(path: string, onStale?: () => void): Lock | undefined {
  space ??= processSpace();
  ownStart ??= startOf(process.pid) ?? "";
  const content = `${process.pid}\n${space}\n${randomUUID()}\n${threadId}\n${ownStart}\n`;
  if (!create(path, content)) {
    breakIfStale(path, onStale);
    if (!create(path, content)) return undefined;
  }
  heldLocks().add(content);
  const isHeld = (): boolean => read(path) === content;
  const heartbeat = setInterval(() => utimes(path, new Date(), new Date(), () => {}), HEARTBEAT_MS).unref();
  const release = (): void => {
    clearInterval(heartbeat);
    cancelCleanup();
    heldLocks().delete(content);
    if (isHeld()) remove(path);
  };
  const cancelCleanup = onExit(release);
  keepingQuiet(() => existsSync(markOf(path)) && remove(markOf(path)));
  return { isHeld, release };
}

/** A mark or a lock may belong to another account. Only fairness and a notice depend on these calls. */
function keepingQuiet<T>(call: () => T): T | undefined {
  try {
    return call();
  } catch (error) {
    if (systemCode(error) === undefined) throw error;
    return undefined;
  }
}

export const lockOf = (path: string): string => `${path}.lock`;

/** Who has a lock, in words for someone who waits. */
export function holderOf(path: string): string {
  const [pid, holderSpace] = (keepingQuiet(() => read(path)) ?? "").split("\n");
  if (!/^\d+$/.test(pid)) return "another process";
  return `process ${pid}${holderSpace === space ? "" : " of another machine or container"}`;
}

/**
 * Takes a lock between processes, by creating the file at `path`, unless another has it or is waiting for it.
 * @param onStale Called before the lock of a process that has gone is removed, and so while no other can have it.
 */
export function tryLock(path: string, onStale?: () => void): Lock | undefined {
  return isWanted(path) ? undefined : take(path, onStale);
}

/**
 * `tryLock`, which waits for its turn.
 * @param onWait Called once if the wait becomes noticeable.
 */
export async function acquireLock(path: string, onWait?: () => void, onStale?: () => void): Promise<Lock> {
  let noticeAt = Date.now() + NOTICE_MS;
  for (const until = Date.now() + GIVE_WAY_MS; isWanted(path) && Date.now() < until;) await sleep(1);
  for (let pause = 2; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MS)) {
    const lock = take(path, onStale);
    if (lock) return lock;
    keepingQuiet(() => writeFileSync(markOf(path), "\n", { mode: 0o600 }));
    if (Date.now() >= noticeAt) {
      noticeAt = Infinity;
      onWait?.();
    }
    await sleep(pause * (0.5 + Math.random()));
  }
}
