import { createHash } from "node:crypto";
import { chmodSync, existsSync, mkdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, resolve } from "node:path";
import { withFileError } from "./file-error.ts";

/** A folder and those that hold it, the nearest first. */
export function foldersUpFrom(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...foldersUpFrom(dirname(folder))];
}

/** In a linked worktree, `.git` is a file that names `<main checkout>/.git/worktrees/<name>`. */
function mainCheckoutOf(checkout: string): string {
  const mark = join(checkout, ".git");
  if (!statSync(mark).isFile()) return checkout;
  const link = /^gitdir: (.*)[\\/]\.git[\\/]worktrees[\\/][^\\/]+$/.exec(readFileSync(mark, "utf8").trim());
  return link ? resolve(checkout, link[1]) : checkout;
}

/** The main checkout of the git repository that a folder is in, or else the folder itself. */
export function projectOf(folder: string): string {
  return withFileError("read", `the folder ${folder}`, () => {
    const real = realpathSync(folder);
    const checkout = foldersUpFrom(real).find((path) => existsSync(join(path, ".git")));
    return checkout ? mainCheckoutOf(checkout) : real;
  });
}

function stateFolder(env: NodeJS.ProcessEnv, home: string): string {
  const { XDG_STATE_HOME, LOCALAPPDATA } = env;
  // The XDG Base Directory Specification has a relative path ignored.
  if (XDG_STATE_HOME && isAbsolute(XDG_STATE_HOME)) return XDG_STATE_HOME;
  return process.platform === "win32" && LOCALAPPDATA ? LOCALAPPDATA : join(home, ".local", "state");
}

/** Gives the path of a project's vault, and makes its folder, which only the user can open. */
export function projectVault(project: string, env: NodeJS.ProcessEnv, home: string): string {
  const folder = join(stateFolder(env, home), "tamis", "vaults");
  withFileError("write", `the folder of vaults ${folder}`, () => {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    chmodSync(folder, 0o700);
  });
  const label = basename(project).replace(/[^\w-]+/g, "_");
  const digest = createHash("sha256").update(project).digest("hex");
  return join(folder, `${label.slice(0, 40)}-${digest.slice(0, 16)}.vault`);
}
