import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { CLI, folder, ROOT, tamis } from "./support/cli.ts";

const MANUAL = ["README.md", ...fs.globSync("docs/*.md", { cwd: ROOT })];
const PAGES = [...MANUAL, "CHANGELOG.md"];
const textOf = (page) => fs.readFileSync(join(ROOT, page), "utf8");
const FENCE = /^(`{3,})(\w*)(?: file=(\S+))?\n([\s\S]*?)^\1$/gm;
const blocksOf = (page) =>
  [...textOf(page).matchAll(FENCE)].map(([, , language, file, body]) => ({ language, file, body }));

/** A project that has tamis installed, with the examples beside it. */
function project() {
  const cwd = folder();
  fs.mkdirSync(join(cwd, "node_modules"));
  fs.symlinkSync(ROOT, join(cwd, "node_modules/tamis"));
  fs.cpSync(join(ROOT, "examples"), join(cwd, "examples"), { recursive: true });
  fs.writeFileSync(join(cwd, "tamis"), `#!/bin/sh\nexec node "${CLI}" "$@"\n`, { mode: 0o755 });
  return { cwd, encoding: "utf8", env: { ...process.env, TAMIS_KEY: "", PATH: `${cwd}:${process.env.PATH}` } };
}

/**
 * A block with `file=NAME` is written to that file. In a `console` block, each `$ command` is followed by its stdout. A
 * `js` block is a module, whose `// => text` comments are what it prints.
 */
function check({ language, file, body }, options) {
  const expectRun = (command, args, printed) => {
    const { status, stdout, stderr } = spawnSync(command, args, options);
    expect({ status, stdout }, `${args.at(-1)}\n${stderr}`).toEqual({ status: 0, stdout: printed });
  };
  if (file) fs.writeFileSync(join(options.cwd, file), body);
  else if (language === "js") {
    const printed = [...body.matchAll(/\/\/ => (.*)/g)].map(([, line]) => `${line}\n`);
    expectRun(process.execPath, ["--input-type=module", "-e", body], printed.join(""));
  } else if (language === "console") {
    for (const step of body.split(/^\$ /m).slice(1)) {
      const end = step.indexOf("\n");
      expectRun("bash", ["-c", step.slice(0, end)], step.slice(end + 1));
    }
  }
}

const anchorsOf = (page) =>
  [
    ...textOf(page)
      .replace(FENCE, "")
      .matchAll(/^#+ (.*)/gm),
  ].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

describe("the manual", () => {
  const withExamples = PAGES.filter((page) => blocksOf(page).some(({ language }) => /^(?:js|console)$/.test(language)));

  it.each(withExamples)("%s has true examples", (page) => {
    const options = project();
    for (const block of blocksOf(page)) check(block, options);
  });

  it("has no broken link", () => {
    const broken = PAGES.flatMap((page) =>
      [
        ...textOf(page)
          .replace(FENCE, "")
          .replace(/`[^`\n]*`/g, "")
          .matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g),
      ].flatMap(([link, path, anchor]) => {
        const target = path ? join(dirname(page), path) : page;
        return fs.existsSync(join(ROOT, target)) && (!anchor || anchorsOf(target).includes(anchor))
          ? []
          : `${page}: ${link}`;
      }),
    );
    expect(broken).toEqual([]);
  });

  it("has every page that the code names", () => {
    const files = fs.globSync("{src,playground,scripts,bench}/**/*.{ts,mjs,sh}", { cwd: ROOT });
    const named = new Set(files.flatMap((file) => textOf(file).match(/\bdocs\/[\w-]+\.md/g) ?? []));
    expect(named.size).toBeGreaterThan(0);
    expect([...named.difference(new Set(MANUAL))]).toEqual([]);
  });

  it("names every field of a rules file", () => {
    const manual = MANUAL.map(textOf).join("\n");
    const fields = new Set();
    JSON.parse(textOf("docs/rules.schema.json"), (key, value) => {
      if (key === "properties") for (const field of Object.keys(value)) fields.add(field);
      return value;
    });
    expect(fields.size).toBeGreaterThan(20);
    expect([...fields].filter((field) => !manual.includes(`\`${field}\``) && !manual.includes(`"${field}"`))).toEqual(
      [],
    );
  });

  it("names every flag and every export", async () => {
    const manual = MANUAL.map(textOf).join("\n");
    const commands = ["inspect", "check", "restore", "mcp", "gateway", "run", "ui"].map((command) => [command]);
    const vaultCommands = ["list", "erase", "expire", "rekey"].map((command) => ["vault", command]);
    const help = [[], ...commands, ...vaultCommands].map((command) => tamis([...command, "--help"]).stdout).join("");
    const entries = fs.readdirSync(join(ROOT, "src/entries")).map((name) => import(join(ROOT, "src/entries", name)));
    const names = [
      ...help.match(/(?<=^ {2}(?:-\w, )?)--[\w-]+/gm),
      ...(await Promise.all(entries)).flatMap(Object.keys),
    ];
    expect(names.length).toBeGreaterThan(80);
    expect(names.filter((name) => !manual.includes(name))).toEqual([]);
  });
});
