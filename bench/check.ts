// Sets `tamis check` beside secretlint on one source tree. `TREE=folder` measures another tree.
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { type Figure, race, ratio } from "./figure.ts";
import { CLI } from "./process.ts";

const PRESET = "@secretlint/secretlint-rule-preset-recommend";
/** An SSH library, which is published with its tests, and so with keys and passwords. */
const PACKAGE = { name: "ssh2", version: "1.17.0" };

/** As `file:line`. */
type Places = Set<string>;

function install(folder: string): string {
  writeFileSync(join(folder, "package.json"), "{}");
  const packages = ["secretlint@13", `${PRESET}@13`, `${PACKAGE.name}@${PACKAGE.version}`];
  execFileSync("npm", ["install", "--ignore-scripts", "--omit=optional", "--silent", ...packages], { cwd: folder });
  writeFileSync(join(folder, ".secretlintrc.json"), JSON.stringify({ rules: [{ id: PRESET }] }));
  const tree = join(folder, "tree");
  cpSync(process.env.TREE ?? join(folder, "node_modules", PACKAGE.name), tree, { recursive: true });
  return tree;
}

/** @param onFindings The status that says so. */
function output(cwd: string, args: string[], onFindings: number): string {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: "utf8", maxBuffer: 1 << 28 });
  if (status !== 0 && status !== onFindings) throw new Error(stderr);
  return stdout;
}

function tamis(tree: string, ...flags: string[]): Places {
  const lines = output(tree, [CLI, "check", ".", "--from", "text", ...flags], 3);
  return new Set(lines.match(/^.*:\d+(?=:\d+ \S+$)/gm));
}

function secretlint(folder: string, tree: string): Places {
  const args = [join(folder, "node_modules/.bin/secretlint"), "**/*", "--format", "json"];
  const files: { filePath: string; messages: { loc: { start: { line: number } } }[] }[] = JSON.parse(
    output(tree, args, 1),
  );
  return new Set(
    files.flatMap(({ filePath, messages }) =>
      messages.map(({ loc }) => `${relative(tree, filePath)}:${loc.start.line}`),
    ),
  );
}

const filesOf = (places: Places): Places => new Set([...places].map((place) => place.replace(/:\d+$/, "")));

function counted(name: string, places: Places): Figure {
  return { name, value: places.size, detail: [...places].slice(0, 3).join(", ") };
}

export async function run(): Promise<Figure[]> {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "tamis-bench-")));
  try {
    const tree = install(folder);
    const files = readdirSync(tree, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
    const tasks = [() => tamis(tree, "--detect", "secret"), () => tamis(tree), () => secretlint(folder, tree)];
    const [ours, allKinds, theirs] = tasks.map((task) => task());
    const [oursMs, allKindsMs, theirsMs] = await race(tasks, Number(process.env.ROUNDS ?? 3));
    const [ourFiles, theirFiles] = [filesOf(ours), filesOf(theirs)];
    return [
      {
        name: "Files in the tree",
        value: files.length,
        detail: process.env.TREE ?? `${PACKAGE.name} ${PACKAGE.version}`,
      },
      ratio("Time for secrets, against secretlint", oursMs, theirsMs),
      ratio("Time for all kinds, against secretlint", allKindsMs, theirsMs),
      { name: "Lines with a secret, by tamis", value: ours.size },
      { name: "Lines with a secret, by secretlint", value: theirs.size },
      // The two start a key of several lines on different ones, so they are compared by file.
      counted("Files with a secret, by both", ourFiles.intersection(theirFiles)),
      counted("Files with a secret, by tamis alone", ourFiles.difference(theirFiles)),
      counted("Files with a secret, by secretlint alone", theirFiles.difference(ourFiles)),
      counted("Lines with only other kinds, by tamis", allKinds.difference(ours)),
    ];
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
