import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const ROOT = join(import.meta.dirname, "..");
/** The first release, which some benchmarks run beside today's code. */
const RELEASED = "0cf21f9";

/** The command of the first release. It is built from git's history on first use. */
export function releasedCli(): string {
  const cwd = join(tmpdir(), `tamis-${RELEASED}`);
  const cli = join(cwd, "dist/cli.cjs");
  if (existsSync(cli)) return cli;
  mkdirSync(cwd, { recursive: true });
  const archive = execFileSync("git", ["archive", RELEASED], { cwd: ROOT, maxBuffer: 1 << 28 });
  execFileSync("tar", ["-x"], { cwd, input: archive });
  if (!existsSync(join(cwd, "node_modules"))) symlinkSync(join(ROOT, "node_modules"), join(cwd, "node_modules"));
  execFileSync("npx", ["tsdown", "--logLevel", "error"], { cwd, stdio: "inherit" });
  return cli;
}
