/** Decides whether the gateway or the MCP proxy has the memory to work on a message, before it is parsed. */

import { TamisError } from "../value/errors.ts";
import { hasRoom, heapLimit, LARGER_HEAP } from "../value/heap.ts";
import { collectGarbage } from "./garbage.ts";

/** The rest of the heap is for what users remember, for their vaults, and for requests that wait for a reply. */
const MAX_WORK_SHARE = 0.6;
const MB = 1024 * 1024;
const ADVICE = `Send less, or start tamis with ${LARGER_HEAP}.`;

/** For the copies of a text that are parsed, protected and written. */
const CHARACTER_BYTES = 12;
/** What a character adds for what it is a sign of: a container, a line, a member, a word, or an address to hide. */
const SIGN_BYTES = { "[": 160, "{": 160, "\n": 160, ",": 40, " ": 60, ".": 60, "@": 300 };
const BYTES_BY_CODE = new Uint16Array(128);
for (const [sign, bytes] of Object.entries(SIGN_BYTES)) BYTES_BY_CODE[sign.charCodeAt(0)] = bytes;
const BACKSLASH = 92;
const LETTER_N = 110;

/** About the most that it takes to protect a JSON message, and to cut the results in its strings. */
function bytesToProtect(message: string | Buffer): number {
  let bytes = message.length * CHARACTER_BYTES;
  for (let at = 0, previous = 0; at < message.length; at++) {
    const code = typeof message === "string" ? message.charCodeAt(at) : message[at];
    if (code === LETTER_N && previous === BACKSLASH) bytes += SIGN_BYTES["\n"];
    else if (code < BYTES_BY_CODE.length) bytes += BYTES_BY_CODE[code];
    previous = code;
  }
  return bytes;
}

/** A longer message never fits, whatever it holds. */
export const maxMessageLength = (): number => (heapLimit() * MAX_WORK_SHARE) / CHARACTER_BYTES;

export function neverFits(): TamisError {
  const limit = Math.round(heapLimit() / MB);
  return new TamisError("limit", `It is too large for Node's memory limit of ${limit} MB. ${ADVICE}`);
}

export const fitsLater = (): TamisError =>
  new TamisError("unavailable", "Other requests take the memory that it needs. Try again in a moment.");

/** What is in use may be garbage, which only a collection tells. */
function findsRoom(bytes: number): boolean {
  if (hasRoom(bytes)) return true;
  collectGarbage();
  return hasRoom(bytes);
}

/**
 * Throws unless the heap has room to work on a message, and gives the bytes that this takes.
 * @param others What other messages under way have been promised. It is absent where there are none.
 */
export function ensureRoomToProtect(message: string | Buffer, others?: number): number {
  const bytes = bytesToProtect(message);
  if (bytes > heapLimit() * MAX_WORK_SHARE) throw neverFits();
  // A small message never waits for a large one.
  if (bytes < MB || findsRoom(bytes + (others ?? 0))) return bytes;
  if (others !== undefined) throw fitsLater();
  throw new TamisError("limit", `What tamis remembers leaves too little memory for it. ${ADVICE}`);
}
