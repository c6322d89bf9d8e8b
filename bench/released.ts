import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const ROOT = join(import.meta.dirname, "..");
const FIRST_RELEASE = "0cf21f9";
/** They write the source's generated files. Early commits lack them. */
const GENERATORS = ["scripts/build-word-lists.mjs", "scripts/build-wasm.mjs"];

/** The command as it was at a commit, to run beside today's. It is built from git's history on first use. */
export function releasedCli(commit = FIRST_RELEASE): string {
  const cwd = join(tmpdir(), `tamis-${commit}`);
  const cli = join(cwd, "dist/cli.cjs");
  if (existsSync(cli)) return cli;
  mkdirSync(cwd, { recursive: true });
  const archive = execFileSync("git", ["archive", commit], { cwd: ROOT, maxBuffer: 1 << 28 });
  execFileSync("tar", ["-x"], { cwd, input: archive });
  if (!existsSync(join(cwd, "node_modules"))) symlinkSync(join(ROOT, "node_modules"), join(cwd, "node_modules"));
  for (const script of GENERATORS)
    if (existsSync(join(cwd, script))) execFileSync(process.execPath, [script], { cwd, stdio: "inherit" });
  execFileSync("npx", ["tsdown", "--logLevel", "error"], { cwd, stdio: "inherit" });
  return cli;
}
