import { execFileSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { join, relative } from "node:path";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { MemorySpool } from "../../src/formats/spool.ts";
import { InputList } from "../../src/node/job/inputs.ts";
import { tree } from "../support/tree.ts";

async function listed(root, ...paths) {
  const list = new InputList({ ownPaths: [] }, () => new MemorySpool());
  for (const path of paths) await list.add(join(root, path));
  return { paths: list.inputs.map(({ path }) => relative(root, path)), notice: list.notice };
}

test("a folder's files are those that git would add, from the root or from within", async () => {
  const patterns = ["*.log", "!b.log", "/a.txt", "d/", "!d/", "e", "!e", "d/*", "!d/a.txt", "**/e/*.txt", "A.TXT", "*"];
  const gitignore = fc.array(fc.constantFrom(...patterns), { maxLength: 3 }).map((lines) => lines.join("\n"));
  const names = ["", "d/", "d/d/", "d/e/", "e/", "e/d/"].flatMap((folder) => [`${folder}a.txt`, `${folder}b.log`]);
  const env = { ...process.env, GIT_CONFIG_GLOBAL: "/dev/null", XDG_CONFIG_HOME: "/dev/null" };
  const property = fc.asyncProperty(gitignore, gitignore, gitignore, async (top, inD, inE) => {
    const files = { ".gitignore": top, "d/.gitignore": inD, "e/.gitignore": inE };
    const cwd = tree({ ...Object.fromEntries(names.map((name) => [name, "x"])), ...files });
    const git = (...args) => execFileSync("git", args, { cwd, env, encoding: "utf8", stdio: "pipe" });
    git("init");
    const expected = git("ls-files", "--others", "--exclude-standard").split("\n").filter(Boolean).sort();
    expect((await listed(cwd, ".")).paths.sort()).toEqual(expected);
    const inFolder = expected.filter((path) => path.startsWith("d/"));
    if (inFolder.length > 0) expect((await listed(cwd, "d")).paths.sort()).toEqual(inFolder);
  });
  await fc.assert(property, { seed: 3, numRuns: 60 });
}, 30_000);

test("a named folder or file is read even if git ignores it", async () => {
  const files = { ".git/HEAD": "x", ".gitignore": "dist/\n*.map\n", "dist/a.js": "x", "dist/a.map": "x", "b.map": "x" };
  expect((await listed(tree(files), "dist", "b.map")).paths).toEqual(["dist/a.js", "b.map"]);
});

test("outside a repository, a .gitignore above the folder doesn't count", async () => {
  expect((await listed(tree({ ".gitignore": "*", "d/a.txt": "x" }), "d")).paths).toEqual(["d/a.txt"]);
});

test("binary files and links are counted, UTF-16 is text, and no file is listed twice", async () => {
  const root = tree({
    "outside.txt": "x",
    "d/a.png": Buffer.from("\x89PNG\r\n", "latin1"),
    "d/b.bin": "ab\0\0c",
    "d/c.txt": Buffer.from("\ufeffhello", "utf16le"),
  });
  symlinkSync("../outside.txt", join(root, "d/file"));
  symlinkSync("..", join(root, "d/up"));
  expect(await listed(root, "d", "d/c.txt")).toEqual({
    paths: ["d/c.txt"],
    notice: "Skipped: 2 binary files; 2 symbolic links.",
  });
});

test("files that hold nothing to read are counted, and fail no job", async () => {
  const root = tree({
    "d/~$letter.docx": "\x05Annie\x05\0A\0n\0\0\0",
    "d/._letter.docx": "\0\x05\x16\x07\0\x02\0\0",
    "d/._notes.txt": "a text after all",
    "d/empty.csv": "",
    "d/empty.txt": "",
    "d/samples.raw": Buffer.from(Int16Array.from({ length: 200 }, (_, at) => 1 + (at % 40)).buffer),
  });
  expect(await listed(root, "d")).toEqual({
    paths: ["d/._notes.txt", "d/empty.txt"],
    notice: "Skipped: 2 helper files of Office or macOS; 1 empty file; 1 binary file.",
  });
});
