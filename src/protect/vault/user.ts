import { TamisError } from "../../value/errors.ts";

/** An id is stored with its user's entries. An email address has at most 254 characters. */
const MAX_ID_CHARACTERS = 256;
const ID = new RegExp(`^.{1,${MAX_ID_CHARACTERS}}$`, "su");

/**
 * Checks a user's id. A missing one is refused, since it would silently join the unnamed users.
 * @param subject What gave it, such as "--user". The message doesn't quote the id, which may be personal.
 */
export function checkUser(id: unknown, subject: string): string {
  if (typeof id === "string" && ID.test(id)) return id;
  throw new TamisError("option", `${subject} takes a user's id: a string of 1 to ${MAX_ID_CHARACTERS} characters.`);
}

export function otherUser(subject: string): TamisError {
  return new TamisError("option", `${subject} names a second user, though one was named already. Name a user once.`);
}
