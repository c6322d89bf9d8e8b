import { namingItsSubject, TamisError } from "../value/errors.ts";

const CAUSES: Record<string, string> = {
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EISDIR: "it is a folder, not a file",
  ENOTDIR: "a part of its path is not a folder",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "it would be larger than this system allows",
  EROFS: "the file system is read-only",
  ELOOP: "its symbolic links form a loop",
  ENAMETOOLONG: "the name is too long",
};

export function systemCode(error: unknown): string | undefined {
  return error instanceof Error && "syscall" in error ? (error as NodeJS.ErrnoException).code : undefined;
}

/** Explains a failed system call. Any other error passes through. */
export function fileError(error: unknown, action: "read" | "write", name: string, advice = ""): unknown {
  const code = systemCode(error);
  if (code === undefined) return error;
  const missing = action === "read" ? "there is no such file" : "its folder doesn't exist";
  const cause = code === "ENOENT" ? missing : (CAUSES[code] ?? code);
  const message = `Can't ${action} ${name}: ${cause}.${advice && ` ${advice}`}`;
  return namingItsSubject(new TamisError(action === "read" ? "input" : "output", message, { cause: error }));
}

export function withFileError<T>(action: "read" | "write", name: string, call: () => T): T {
  try {
    return call();
  } catch (error) {
    throw fileError(error, action, name);
  }
}

/** Gives `undefined` where the call fails in the one way that is expected. */
export function ignoringCode<T>(code: string, call: () => T): T | undefined {
  try {
    return call();
  } catch (error) {
    if (systemCode(error) === code) return undefined;
    throw error;
  }
}
