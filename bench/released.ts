import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const ROOT = join(import.meta.dirname, "..");
const FIRST_RELEASE = "0cf21f9";
const WORD_LISTS = "scripts/build-word-lists.mjs";

/** The command as it was at a commit, to run beside today's. It is built from git's history on first use. */
export function releasedCli(commit = FIRST_RELEASE): string {
  const cwd = join(tmpdir(), `tamis-${commit}`);
  const cli = join(cwd, "dist/cli.cjs");
  if (existsSync(cli)) return cli;
  mkdirSync(cwd, { recursive: true });
  const archive = execFileSync("git", ["archive", commit], { cwd: ROOT, maxBuffer: 1 << 28 });
  execFileSync("tar", ["-x"], { cwd, input: archive });
  if (!existsSync(join(cwd, "node_modules"))) symlinkSync(join(ROOT, "node_modules"), join(cwd, "node_modules"));
  if (existsSync(join(cwd, WORD_LISTS))) execFileSync(process.execPath, [WORD_LISTS], { cwd, stdio: "inherit" });
  execFileSync("npx", ["tsdown", "--logLevel", "error"], { cwd, stdio: "inherit" });
  return cli;
}
